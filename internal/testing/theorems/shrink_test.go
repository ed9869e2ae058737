//go:build !race

package theorems

import (
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

// maxTrials bounds how many smaller programs that check are tried against the property.
const maxTrials = 600

// shrink returns a smaller program that violates the same claim, by replacing one part at a time.
func shrink(s *subject, p property, v *violation) (*subject, *violation) {
	if !s.OK() {
		return s, v
	}
	// Shrinking drops the layout and the comments, which may be the cause.
	plain := load(reprint(s.File, nil, nil), s.File.Calculus)
	if found := p.try(plain, tally{}); found != nil && found.claim == v.claim {
		s, v = plain, found
	}
	trials := 0
	shrinkAt := func(old syntax.Node) bool {
		for _, replacement := range smallerThan(old) {
			text := reprint(s.File, old, replacement)
			if len(text) >= len(s.File.Text) {
				continue
			}
			if smaller := load(text, s.File.Calculus); smaller.OK() && hasMain(smaller) {
				trials++
				if found := p.try(smaller, tally{}); found != nil && found.claim == v.claim {
					s, v = smaller, found
					return true
				}
			}
		}
		return false
	}
	for progress := true; progress; {
		progress = false
		for i, parts := 0, nodes(s.File); i < len(parts) && trials < maxTrials; {
			if shrinkAt(parts[i]) {
				progress, parts = true, nodes(s.File)
			} else {
				i++
			}
		}
	}
	return s, v
}

func hasMain(s *subject) bool {
	_, ok := s.Main()
	return ok
}

// nodes returns every node of a file. Later declarations come first, since they use the earlier ones.
func nodes(f *syntax.File) (all []syntax.Node) {
	for _, item := range slices.Backward(f.Items) {
		if item.Decl != nil {
			syntax.Inspect(item.Decl, func(n syntax.Node) bool {
				all = append(all, n)
				return true
			})
		}
	}
	return all
}

// smallerThan returns what might stand in for n. For a declaration that is nothing.
func smallerThan(n syntax.Node) (candidates []syntax.Node) {
	switch n := n.(type) {
	case syntax.Decl:
		return []syntax.Node{nil}
	case *syntax.PatTyped:
		return []syntax.Node{n.X}
	case *syntax.Par:
		return []syntax.Node{n.Left, n.Right}
	case *syntax.New:
		return []syntax.Node{n.Body}
	case *syntax.Var, *syntax.Ctor, *syntax.Int, *syntax.String, *syntax.Bool:
		return nil
	case syntax.Expr:
		candidates = []syntax.Node{&syntax.Tuple{}, &syntax.Int{}, &syntax.String{}, &syntax.Bool{}, &syntax.List{}}
		syntax.Children(n, func(child syntax.Node) {
			switch child := child.(type) {
			case syntax.Expr:
				candidates = append(candidates, child)
			case *syntax.Arm:
				candidates = append(candidates, child.Body)
			case *syntax.Offer:
				candidates = append(candidates, child.Body)
			}
		})
		candidates = append(candidates, withFewerArms(n)...)
	}
	return candidates
}

func withFewerArms(e syntax.Expr) (candidates []syntax.Node) {
	switch e := e.(type) {
	case *syntax.Choice:
		for i := range e.Offers {
			candidates = append(candidates, &syntax.Choice{Offers: without(e.Offers, i)})
		}
	case *syntax.Select:
		for i := range e.Arms {
			candidates = append(candidates, &syntax.Select{Arms: without(e.Arms, i), After: e.After})
		}
	case *syntax.Case:
		for i := range e.Arms {
			candidates = append(candidates, &syntax.Case{Subject: e.Subject, Arms: without(e.Arms, i)})
		}
	}
	return candidates
}

func without[T any](items []T, i int) []T { return slices.Concat(items[:i], items[i+1:]) }

// reprint writes a file without its comments, and with one node replaced.
func reprint(f *syntax.File, old, replacement syntax.Node) string {
	return rewrite(f, func(n syntax.Node) syntax.Node {
		if n == old {
			return replacement
		}
		return n
	})
}

// rewrite writes a file in which each node is changed, from the top down. A declaration may become nil.
func rewrite(f *syntax.File, change func(syntax.Node) syntax.Node) string {
	var descend func(syntax.Node) syntax.Node
	descend = func(n syntax.Node) syntax.Node {
		if changed := change(n); changed != n {
			return changed
		}
		return syntax.Rewrite(n, descend)
	}
	var text strings.Builder
	for _, item := range f.Items {
		if item.Decl == nil {
			continue
		}
		if decl := descend(item.Decl); decl != nil {
			text.WriteString(syntax.PrintNode(decl, 100) + "\n")
		}
	}
	return text.String()
}

func TestShrinkingLeavesOnlyTheCause(t *testing.T) {
	var neverFaults property = func(s *subject, _ tally) error {
		if s.outcomes().mentions("fault") {
			return violated("faults", "")
		}
		return nil
	}
	s := load(`
def unused(x) = [x]
def main =
  let c = newCh in
  fork (print("a"); give 2 c);
  if take c > 1 then (3, 7 / 0) else (4, 5)`, syntax.Channels)
	s, _ = shrink(s, neverFaults, neverFaults.try(s, tally{}))
	if want := "def main = 7 / 0\n"; s.File.Text != want {
		t.Errorf("got %q, want %q", s.File.Text, want)
	}
}
