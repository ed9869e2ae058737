package translate

import (
	"fmt"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A pass is what every translation needs as it goes through a file, one declaration at a time.
type pass struct {
	source  *program
	global  names // all names in the file: new declarations must avoid them
	helpers helpers
	rule    func(syntax.Node) syntax.Node
	output  []syntax.Item

	item   int   // the declaration at hand
	local  names // the names in it: new variables must avoid them
	temps  series
	known  *check.Facts
	scoped *scoping
}

// scoping is what [check.Resolve] says of a declaration's local variables.
type scoping struct {
	binder map[syntax.Node]syntax.Node // by use
	uses   map[syntax.Node]int         // by binder
}

func newPass(source *program, lib library) *pass {
	global := names{}
	for _, decl := range source.declarations() {
		global.collect(decl)
	}
	return &pass{source: source, global: global, helpers: helpers{lib, global, map[int]*syntax.Chunk{}, map[string]string{}}}
}

// run applies rule to each declaration, and checks the file that results.
func (p *pass) run(to syntax.Calculus, rule func(syntax.Node) syntax.Node) (*program, error) {
	p.rule = rule
	for i := range p.source.File.Items {
		p.translateItem(i)
	}
	return p.finish(to)
}

// translateItem adds the translation of one item to the output, and returns its chunk.
func (p *pass) translateItem(i int) *syntax.Chunk {
	p.source.checkpoint()
	item := p.source.File.Items[i]
	chunk := &syntax.Chunk{Text: item.Text, Comments: item.Comments}
	if item.Decl != nil {
		p.item, p.local, p.temps, p.known, p.scoped = i, names{}, series{}, nil, nil
		p.local.collect(item.Decl)
		chunk.Decl = apply(p.rule, item.Decl)
	}
	p.output = append(p.output, syntax.Item{Offset: item.Offset, Chunk: chunk})
	return chunk
}

// finish adds the helpers that were used, and checks the output.
func (p *pass) finish(to syntax.Calculus) (*program, error) {
	p.output, p.known, p.scoped = append(p.output, p.helpers.items()...), nil, nil
	ctx := p.source.ctx
	checked, err := check.FileContext(ctx, &syntax.File{Calculus: to, Text: p.source.File.Text, Items: p.output}, nil)
	if err != nil {
		return nil, err
	}
	return &program{checked, ctx}, firstError(checked.Diagnostics)
}

func (p *pass) expr(e syntax.Expr) syntax.Expr { return apply(p.rule, e) }

func (p *pass) typ(a syntax.Type) syntax.Type { return apply(p.rule, a) }

// facts describes the declaration at hand.
func (p *pass) facts() *check.Facts {
	if p.known == nil {
		p.known = p.source.Facts(p.item)
	}
	return p.known
}

func (p *pass) scoping() *scoping {
	if p.scoped == nil {
		p.scoped = &scoping{map[syntax.Node]syntax.Node{}, map[syntax.Node]int{}}
		check.Resolve(p.decl(), func(name check.Name) {
			if name.Binder != nil && is[*syntax.Var](name.Node) {
				p.scoped.binder[name.Node] = name.Binder
				p.scoped.uses[name.Binder]++
			}
		})
	}
	return p.scoped
}

// fresh returns a name for a new variable that captures nothing. The same base gives the same name.
func (p *pass) fresh(base string) string { return p.local.primed(base) }

// temp returns a name for an intermediate result, different each time.
func (p *pass) temp() string { return p.temps.next(p.local, "x") }

// inDeclaration reports whether the declaration at hand is a type or an alias, where nothing is inferred.
func (p *pass) inDeclaration() bool {
	return is[*syntax.TypeDecl](p.decl()) || is[*syntax.Alias](p.decl())
}

func (p *pass) decl() syntax.Decl { return p.source.File.Items[p.item].Decl }

// isMain reports whether the declaration at hand is the program.
func (p *pass) isMain() bool {
	main, ok := p.source.Main()
	return ok && main == p.item
}

// isPrimitiveFunction reports whether e is a built-in function or a constructor with a payload.
// They have no mailbox, so they take no parameter for one.
func (p *pass) isPrimitiveFunction(e syntax.Expr) bool {
	switch e := syntax.Unparen(e).(type) {
	case *syntax.Ctor:
		s, _ := p.source.Value(e.Name)
		return s.Type.Kind == types.Func
	case *syntax.Var:
		s, ok := p.source.Value(e.Name)
		return ok && s.Item < 0 && p.scoping().binder[e] == nil
	}
	return false
}

// asFunction wraps a built-in function or constructor that is used as a value: "fun x -> f(x)".
func asFunction(f syntax.Expr) *syntax.Fun {
	return from(f, fun(bind("x"), call(f, variable("x"))))
}

// sequence puts together the translation of "M; N". If M could have any type, the translation
// may settle on one that is not Unit, so it drops M's value in the way that draws no warning.
func (p *pass) sequence(n *syntax.Seq, first, rest syntax.Expr) syntax.Expr {
	if !isPrim(syntax.Give)(n.First) && p.facts().TypeOf(n.First).Kind == types.Var {
		return from(n, let(wildcard(), first, rest))
	}
	return from(n, seq(first, rest))
}

// unhandled is the panic for a form that a translation has no rule for.
func unhandled(n syntax.Node) string {
	return fmt.Sprintf("translate: no rule for the %T %s", n, syntax.PrintNode(n, 0))
}

// apply is rule(n), for a rule that keeps a node's sort. A missing node stays missing.
func apply[N syntax.Node](rule func(syntax.Node) syntax.Node, n N) N {
	if syntax.Node(n) == nil {
		return n
	}
	return rule(n).(N)
}

func applyAll[N syntax.Node](rule func(syntax.Node) syntax.Node, nodes []N) []N {
	results := make([]N, len(nodes))
	for i, n := range nodes {
		results[i] = apply(rule, n)
	}
	return results
}
