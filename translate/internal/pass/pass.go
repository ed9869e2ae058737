package pass

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A Pass is what every translation needs as it goes through a file, one declaration at a time.
type Pass struct {
	Source  *Program
	Global  Names // all names in the file: new declarations must avoid them
	Helpers usedHelpers
	Rule    func(syntax.Node) syntax.Node
	Output  []syntax.Item

	// About the declaration at hand:
	Current *resolved.Decl
	Local   Names // the names in it: new variables must avoid them
	Temps   Series
	State   *State // if it is no declaration of the program's, but a state of a run
	facts   *check.Facts
}

// New starts a pass over a program. The library may be nil.
func New(source *Program, lib *Library) *Pass {
	if lib == nil {
		lib = &Library{}
	}
	global := Names{}
	for _, decl := range source.Declarations() {
		global.Collect(decl)
	}
	used := usedHelpers{Library: lib, taken: global, used: map[int]*syntax.Chunk{}, named: map[string]string{}}
	return &Pass{Source: source, Global: global, Helpers: used}
}

// Run applies rule to each declaration, and checks the file that results.
func (p *Pass) Run(to syntax.Calculus, rule func(syntax.Node) syntax.Node) (*Program, error) {
	p.TranslateAll(rule)
	return p.Finish(to)
}

// TranslateAll adds to the output what rule makes of each declaration.
func (p *Pass) TranslateAll(rule func(syntax.Node) syntax.Node) {
	p.Rule = rule
	for i := range p.Source.File.Items {
		p.TranslateItem(i)
	}
}

// TranslateItem adds the translation of one item to the output, and returns its chunk.
func (p *Pass) TranslateItem(i int) *syntax.Chunk {
	cancel.Check(p.Source.Context)
	item := p.Source.File.Items[i]
	chunk := &syntax.Chunk{Text: item.Text, Comments: item.Comments}
	if item.Decl != nil {
		p.Local = Names{}
		p.Temps = Series{}
		p.enter(p.Source.Decl(i))
		chunk.Decl = Translated(p.Rule, item.Decl)
	}
	p.Output = append(p.Output, syntax.Item{Offset: item.Offset, Chunk: chunk})
	return chunk
}

// Finish adds the helpers that were used, and checks the output.
func (p *Pass) Finish(to syntax.Calculus) (*Program, error) {
	p.Output = append(p.Output, p.Helpers.items()...)
	p.facts = nil // so that they can be collected while the output is checked
	ctx := p.Source.Context
	checked, err := check.Module{}.File(ctx, &syntax.File{Calculus: to, Text: p.Source.File.Text, Items: p.Output}, nil)
	if err != nil {
		return nil, err
	}
	out := NewProgram(ctx, checked)
	out.Linked = p.Source.Linked
	out.HelperNames = p.Helpers.named
	if p.Source.KeepsPass {
		out.KeepsPass = true
		out.Pass = p
	}
	out.Bookkeeping = p.Source.Bookkeeping.with(p.Helpers.named)
	return out, FirstError(checked.Diagnostics)
}

// Expr applies the rule to an expression, which may be missing.
func (p *Pass) Expr(e syntax.Expr) syntax.Expr { return Translated(p.Rule, e) }

// Type applies the rule to a type, which may be missing.
func (p *Pass) Type(a syntax.Type) syntax.Type { return Translated(p.Rule, a) }

// Facts describes the declaration at hand.
func (p *Pass) Facts() *check.Facts {
	if p.facts == nil {
		p.facts = p.Current.Facts()
	}
	return p.facts
}

// Within calls translate with another item as the declaration at hand, for code that is copied from there into this one.
func (p *Pass) Within(item int, translate func() syntax.Expr) syntax.Expr {
	outer := p.Current
	facts := p.facts
	p.enter(p.Source.Decl(item))
	translated := translate()
	p.Current = outer
	p.facts = facts
	return translated
}

func (p *Pass) enter(decl *resolved.Decl) {
	p.Current = decl
	p.facts = nil
	p.Local.Collect(decl.Decl)
}

// Fresh returns a name for a new variable that captures nothing. The same base gives the same name.
func (p *Pass) Fresh(base string) string { return p.Local.Primed(base) }

// Temp returns a name for an intermediate result, different each time.
func (p *Pass) Temp() string { return p.Temps.Next(p.Local, "x") }

// InDeclaration reports whether the declaration at hand is a type or an alias, where nothing is inferred.
func (p *Pass) InDeclaration() bool {
	return Is[*syntax.TypeDecl](p.Decl()) || Is[*syntax.Alias](p.Decl())
}

// Decl returns the declaration at hand.
func (p *Pass) Decl() syntax.Decl { return p.Current.Decl }

// IsMain reports whether the declaration at hand is the program.
func (p *Pass) IsMain() bool {
	main, ok := p.Source.Main()
	return ok && main == p.Current.Index
}

// Sequence puts together the translation of "M; N". If M could have any type, the translation
// may settle on one that is not Unit, so it drops M's value in the way that draws no warning.
func (p *Pass) Sequence(n *syntax.Seq, first, rest syntax.Expr) syntax.Expr {
	if p.State == nil && !IsPrim(syntax.Give)(n.First) && p.Facts().TypeOf(n.First).Kind == types.Var {
		return From(n, Let(Wildcard(), first, rest))
	}
	return From(n, Seq(first, rest))
}

// RunMapped is [Pass.Run] within one calculus, for a rule that is given each node and its copy, from the leaves up.
func (p *Pass) RunMapped(rule func(source, copied syntax.Node) syntax.Node) (*Program, error) {
	return p.Run(p.Source.File.Calculus, func(decl syntax.Node) syntax.Node { return Mapped(decl, rule) })
}
