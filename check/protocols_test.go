package check_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

func errorCodes(r *check.Result) (codes []string) {
	for _, d := range r.Diagnostics {
		if !d.Warning {
			codes = append(codes, d.Code)
		}
	}
	return codes
}

func TestAnEndHasWhatIsLeftOfItsProtocol(t *testing.T) {
	r := checked(`type Shop(a) = !{ Buy(a). ?Int. Shop(a) | Leave. end }
def serve(s: Dual(Shop(Bool))) = case take s { Buy(_) -> give 5 s; serve(s) | Leave -> () }`, syntax.Channels)
	var uses, scopes []string
	facts := r.Facts(1)
	syntax.Inspect(r.File.Items[1].Decl, func(n syntax.Node) bool {
		if v, ok := n.(*syntax.Var); ok && v.Name == "s" {
			uses = append(uses, facts.TypeOf(v).String())
		} else if e, ok := n.(*syntax.Int); ok {
			scopes = append(scopes, facts.Scope(e)[0].Type.String())
		}
		return true
	})
	want := []string{"Dual(Shop(Bool))", "!Int. Dual(Shop(Bool))", "Dual(Shop(Bool))"}
	if !slices.Equal(uses, want) || !slices.Equal(scopes, want[1:2]) {
		t.Errorf("got %q, and in scope %q", uses, scopes)
	}
	serve, _ := r.Value("serve")
	if got := r.Unfold(serve.Type.Args[0]).String(); got != "?{ Buy(Bool). !Int. Dual(Shop(Bool)) | Leave. end }" {
		t.Errorf("it unfolds to %s", got)
	}
	for name, want := range map[string]bool{"Buy": true, "Leave": true, "Some": false, "serve": false} {
		if s, _ := r.Value(name); s.IsLabel() != want {
			t.Errorf("IsLabel of %s is not %v", name, want)
		}
	}
}

// Work is bounded by the checker's budget, so a slow comparison would end in a "limit" error.
func TestLargeProtocolsAreCompared(t *testing.T) {
	cycles := func(last string) string {
		return "type A = " + strings.Repeat("!Int. ", 1009) + "A\ntype B = " + strings.Repeat("!Int. ", 1012) + last + "B\n" +
			"def a(c: A) = b(c)\ndef b(c: B) = give 1 c; fail(\"\")"
	}
	var doubling strings.Builder
	for i := range 100 {
		fmt.Fprintf(&doubling, "type A%d(a) = !A%d(a). A%[2]d(a)\ntype B%[1]d(a) = !B%[2]d(a). B%[2]d(a)\n", i, i+1)
	}
	doubling.WriteString("type A100(a) = !a. end\ntype B100(a) = !a. end\ndef a(c: A0(Int)) = b(c)\ndef b(_: B0(a)) = fail(\"\")")
	for text, want := range map[string][]string{cycles("!Int. "): nil, cycles("!Bool. "): {"protocol-mismatch"}, doubling.String(): nil} {
		if got := errorCodes(checked(text, syntax.Channels)); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q, for %.60s", got, want, text)
		}
	}
}

var shopProject = map[string]string{
	"steps.lch": "type Price = ?Int. end\n",
	"shop.lch": `import steps
type Shop = !{ Buy(String). steps.Price | Leave. end }
def serve(s: Dual(Shop)) = case take s { Buy(_) -> give 5 s | Leave -> () }
def visit(c: !{ Leave. end | Buy(String). steps.Price }) = give Leave c
`,
	"main.lch": `import shop (Leave)
type Dual = Buy
def leave(c: !{ Leave. end | shop.Buy(String). ?Int. end }) = shop.visit(c)
def other(c: shop.Shop) = give shop.Leave c
def main =
  let (c: shop.Shop, s) = newSession in
  let (d: shop.Shop, t) = newSession in
  fork shop.serve(s); fork shop.serve(t);
  leave(d);
  give shop.Buy("tea") c;
  (Buy, take c + 1)
`,
}

func TestProtocolsCrossModules(t *testing.T) {
	p := newProject(shopProject, nil)
	r := p.check("main.lch")
	if len(r.Diagnostics) > 0 {
		t.Fatal(r.Diagnostics)
	}
	linked, err := check.Link(context.Background(), r)
	if err != nil {
		t.Fatal(err)
	}
	if text, _ := syntax.Print(linked.File, 0); !checked(text, syntax.Channels).OK() {
		t.Errorf("the linked program does not check:\n%s", text)
	}

	// Only the body of a protocol changes, which main reaches without importing it.
	edited := with(shopProject, "steps.lch", "type Price = ?Int. !Int. end\n")
	edited["shop.lch"] = strings.Replace(edited["shop.lch"], "give 5 s", "give 5 s; let _ = take s in ()", 1)
	q := newProject(edited, p.results)
	again, fresh := q.check("main.lch"), newProject(edited, nil).check("main.lch")
	if diff := cmp.Diff(fresh.Diagnostics, again.Diagnostics); diff != "" || len(errorCodes(fresh)) != 3 {
		t.Errorf("got %q\n%s", errorCodes(again), diff)
	}
	if q.results["shop.lch"].SameExports(p.results["shop.lch"]) {
		t.Error("the exports of shop count as unchanged")
	}
}

func TestAnEditAmongProtocolsRechecksOnlyWhatItAffects(t *testing.T) {
	var text strings.Builder
	for i := range 500 {
		fmt.Fprintf(&text, "type P%d = !Int. Q%[1]d\ntype Q%[1]d = ?Int. end\ndef f%[1]d(c: P%[1]d) = give %[1]d c; take c + 1\n", i)
	}
	r := checked(text.String(), syntax.Channels)
	f := r.File.Reparse(strings.Replace(text.String(), "Q7 = ?Int", "Q7 = ?Bool", 1))
	if got := errorCodes(check.File(f, r)); !slices.Equal(got, []string{"protocol-mismatch"}) {
		t.Errorf("got %q", got)
	}
	if allocations := testing.AllocsPerRun(1, func() { check.File(f, r) }); allocations > 400 {
		t.Errorf("%.0f allocations for %d items", allocations, len(f.Items))
	}
}
