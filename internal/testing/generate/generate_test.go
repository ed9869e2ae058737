package generate

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

var programs = flag.Int("programs", 400, "how many programs to generate")

// parsed returns the program of a seed, of the calculus and kind that package theorems gives it.
// Every ninth has protocols instead.
func parsed(seed int) *syntax.File {
	if seed%9 == 8 {
		return syntax.Parse(Sessions(uint64(seed)), syntax.Channels)
	}
	c := syntax.Calculus(seed % 2)
	if seed%4 >= 2 {
		return syntax.Parse(Extended(uint64(seed), c), c)
	}
	return syntax.Parse(Program(uint64(seed), c), c)
}

func TestTheSameSeedGivesTheSameProgram(t *testing.T) {
	for seed := range 20 {
		if first, second := parsed(seed), parsed(seed); first.Text != second.Text {
			t.Errorf("seed %d gives two programs", seed)
		}
	}
}

func TestProgramsCheck(t *testing.T) {
	failures, warned := 0, 0
	for seed := 0; seed < *programs && failures < 3; seed++ {
		f := parsed(seed)
		r := check.File(f, nil)
		if i := slices.IndexFunc(r.Diagnostics, func(d syntax.Diagnostic) bool { return !d.Warning }); i >= 0 {
			d := r.Diagnostics[i]
			t.Errorf("seed %d, at %q: %s: %s\n%s", seed, f.Text[d.Start:d.End], d.Code, d.Message, f.Text)
			failures++
		} else if len(r.Diagnostics) > 0 {
			warned++
		}
	}
	// A warning in a program would hide a new one of its kind in a translation.
	if t.Logf("%d of %d programs have warnings", warned, *programs); warned > *programs/4 {
		t.Error("too many programs have warnings")
	}
}

// constructs is everything that a program without errors can hold. It is read from the table of
// primitives and the declarations of the nodes, so a new form fails here until programs have it.
func constructs(t *testing.T) []string {
	all := strings.Fields("guard receives curried constant -{}-> case-guard newCh(n) receive-after buffer(n) closed-buffer")
	all = append(all, strings.Fields("when Record copy Access PatFields")...)
	for _, notation := range []syntax.Notation{syntax.Keyword, syntax.Operator, syntax.Function, syntax.Value, syntax.ArmHead} {
		for p := range syntax.Primitives(notation) {
			all = append(all, p.Spelling)
		}
	}
	nodes, err := os.ReadFile("../../../syntax/internal/ast/nodes.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, node := range regexp.MustCompile(`(\w+) struct ?{\s*Span`).FindAllStringSubmatch(string(nodes), -1) {
		if !slices.Contains([]string{"Bad", "Hole", "Prim", "Binary"}, node[1]) {
			all = append(all, node[1])
		}
	}
	return all
}

func constructsOf(n syntax.Node) []string {
	found := []string{strings.TrimPrefix(fmt.Sprintf("%T", n), "*ast.")}
	also := func(name string, present bool) {
		if present {
			found = append(found, name)
		}
	}
	switch n := n.(type) {
	case *syntax.Prim:
		found[0] = n.Op.String()
		also("newCh(n)", n.Op == syntax.NewChOf)
	case *syntax.Offer:
		also(n.Op.String(), true)
	case *syntax.If:
		also("when", n.When)
	case *syntax.Record:
		also("copy", n.Base != nil)
	case *syntax.Select:
		also("receive-after", n.After != nil)
	case *syntax.Case:
		also("case-guard", n.Arms[0].Guard != nil)
	case *syntax.Buffer:
		also("buffer(n)", n.Capacity != nil)
		also("closed-buffer", n.Closed)
	case *syntax.Binary:
		found[0] = n.Op.String()
	case *syntax.Var:
		_, builtIn := syntax.Spelt(syntax.Function, n.Name)
		also(n.Name, builtIn || n.Name == syntax.NewSession.String())
	case *syntax.Arm:
		also("guard", n.Guard != nil)
	case *syntax.TypeArrow:
		also("-{}->", n.Mailbox != nil)
	case *syntax.Def:
		also("receives", n.Receives != nil)
		also("curried", len(n.Params) > 1)
		also("constant", len(n.Params) == 0 && n.Name.Name != "main")
	}
	return found
}

func TestProgramsReachEveryConstruct(t *testing.T) {
	counts := map[string]int{}
	for seed := range *programs {
		present := map[string]bool{}
		for _, item := range parsed(seed).Items {
			syntax.Inspect(item.Decl, func(n syntax.Node) bool {
				for _, name := range constructsOf(n) {
					present[name] = true
				}
				return true
			})
		}
		for name := range present {
			counts[name]++
		}
	}
	var report strings.Builder
	for i, name := range slices.Sorted(maps.Keys(counts)) {
		if i%5 == 0 {
			report.WriteString("\n")
		}
		fmt.Fprintf(&report, "%6d %-13s", counts[name], name)
	}
	t.Logf("of %d programs, so many have each construct:%s", *programs, &report)
	for _, name := range constructs(t) {
		if counts[name] == 0 {
			t.Errorf("no program has %s", name)
		}
	}
}

func TestBusyAndOverflowingProgramsCheck(t *testing.T) {
	for seed := range uint64(*programs / 4) {
		c := syntax.Calculus(seed % 2)
		for _, f := range []*syntax.File{syntax.Parse(Busy(seed), syntax.Channels), syntax.Parse(Overflowing(seed, c), c)} {
			for _, d := range check.File(f, nil).Diagnostics {
				t.Fatalf("at %q: %s: %s\n%s", f.Text[d.Start:d.End], d.Code, d.Message, f.Text)
			}
		}
	}
}

// Each position is tried by itself, since a few seeds would not reach them all.
func TestAnEndCanBeUsedInEveryPosition(t *testing.T) {
	programs := EveryPosition()
	if len(programs) != len(plainPositions)+len(choosingPositions) {
		t.Errorf("there are only %d programs", len(programs))
	}
	for _, text := range programs {
		for _, d := range check.File(syntax.Parse(text, syntax.Channels), nil).Diagnostics {
			t.Errorf("at %q: %s: %s\n%s", text[d.Start:d.End], d.Code, d.Message, text)
		}
	}
}

func TestSessionsReturnEndsAndRepeatLabels(t *testing.T) {
	returning, repeating := 0, 0
	for seed := range uint64(25) { // the fewest that the theorems take
		r := check.File(syntax.Parse(Sessions(seed), syntax.Channels), nil)
		for i, item := range r.File.Items {
			switch decl := item.Decl.(type) {
			case *syntax.Def:
				if decl.Result != nil { // no other def of these programs writes its result
					returning++
				}
			case *syntax.TypeDecl:
				repeating += len(decl.Labels()) - len(r.Declared(i)[1:])
			}
		}
	}
	if returning < 5 || repeating < 5 {
		t.Errorf("%d defs return an end, and %d labels are declared again", returning, repeating)
	}
}
