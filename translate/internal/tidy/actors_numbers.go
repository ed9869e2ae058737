package tidy

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/plain"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// pilingUp returns the newCh's that may leave any number of closed channels with the common coordinator, which cannot
// tell when nothing refers to one. It numbers those, so as to find each quickly. It numbers no others, since a loop
// that counts never comes back to a state that a search has seen.
func pilingUp(program *pass.Program, channels *plain.Families) map[syntax.Node]bool {
	repeated := repeatedDefinitions(program)
	found := map[syntax.Node]bool{}
	var visit func(n syntax.Node, repeats bool)
	visit = func(n syntax.Node, repeats bool) {
		if repeats && (IsPrim(syntax.NewCh)(n) || IsPrim(syntax.NewChOf)(n)) {
			if family := channels.FamilyAt(n); family.Shared && family.Closed {
				found[n] = true
			}
		}
		syntax.Children(n, func(child syntax.Node) { visit(child, repeats || IsFunction(n)) })
	}
	for _, decl := range program.Declarations() {
		def, isDef := decl.(*syntax.Def)
		visit(decl, isDef && repeated[def.Name.Name])
	}
	return found
}

// repeatedDefinitions finds those that may be called any number of times: from a recursion,
// from a function value or as one, or from outside a program that has no main.
func repeatedDefinitions(program *pass.Program) map[string]bool {
	_, hasMain := program.Main()
	var roots []string
	mentions := map[string][]string{}
	for i, declaration := range program.Declarations() {
		decl := program.Decl(i)
		own := ""
		if def, ok := declaration.(*syntax.Def); ok {
			own = def.Name.Name
		}
		if !hasMain {
			roots = append(roots, own)
		}
		var visit func(n syntax.Node, arguments int, inFunction bool)
		visit = func(n syntax.Node, arguments int, inFunction bool) {
			switch n := n.(type) {
			case *syntax.Apply:
				visit(n.Fn, arguments+1, inFunction)
				visit(n.Arg, 0, inFunction)
			case *syntax.Var:
				def := decl.Def(n)
				if def == nil {
					return
				}
				mentions[own] = append(mentions[own], n.Name)
				symbol, _ := program.Value(n.Name)
				isRecursive := program.Group(symbol.Item)[0] == program.Group(i)[0]
				if inFunction || isRecursive || arguments < len(def.Params) {
					roots = append(roots, n.Name)
				}
			default:
				syntax.Children(n, func(child syntax.Node) { visit(child, 0, inFunction || IsFunction(n)) })
			}
		}
		visit(declaration, 0, false)
	}
	return pass.Reachable(roots, func(name string) []string { return mentions[name] })
}
