// Package derivation builds the whole derivation of a term's type from the rules of package typing,
// and sets it out for a terminal, a page or another program.
package derivation

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/typing"
	"github.com/metaphor/metaphor/syntax"
)

// The largest term that is derived. Every rule repeats its part of the term, so the whole is quadratic.
const (
	maxRules = 5000
	maxBytes = 32 << 10
)

// ErrTooLarge refuses a term past those limits.
var ErrTooLarge = fmt.Errorf("the term is too large to derive: the limit is %d rules, and %d KiB of source", maxRules, maxBytes>>10)

// ErrSyntax refuses a declaration that did not parse.
var ErrSyntax = errors.New("the declaration has a syntax error, so it has no derivation")

// A Derivation is a tree of rules.
type Derivation struct {
	Root    *Node
	Globals []string // what Γ has for each top-level definition that the term uses, as "name : type"
}

// A Node is one use of a rule. Its texts are filled in once the tree is whole.
type Node struct {
	Rule     string
	Ours     bool // the paper does not have the rule
	Premises []*Node
	Span     syntax.Span // of the term, from the start of the file
	Errors   []string    // why the judgement does not hold, or cannot be used where it stands

	Context    string // the name of its Γ
	Definition string // such as "Γ₂ = Γ₁, x : Int", if that Γ is new here
	Mailbox    string // empty for a value, for a guard, and in λch
	Result     string // the actor's R, in a derivation that needs the rules of section 7.1
	Term       string // with "…" for the parts that do not fit
	Type       string
	Move       string // such as "c: !Int. end ▷ c: end"

	judgement typing.Judgement
	rule      typing.Rule
}

// OfDefinition derives the type of one of a file's own definitions.
func OfDefinition(r *check.Result, name string) (*Derivation, error) {
	var names []string
	for i, item := range r.File.Items {
		def, isDef := item.Decl.(*syntax.Def)
		if isDef && def.Name.Name == name {
			return derive(r, i, def)
		}
		if isDef && def.Name.Name != "" {
			names = append(names, def.Name.Name)
		}
	}
	return nil, unknownDefinition(name, names)
}

func unknownDefinition(name string, names []string) error {
	const most = 12
	if len(names) == 0 {
		return fmt.Errorf("there is no `def` called %q, nor any other", name)
	}
	if len(names) > most {
		names = append(names[:most], "…")
	}
	return fmt.Errorf("there is no `def` called %q; the file has %s", name, strings.Join(names, ", "))
}

// Subject returns the smallest expression around a span of the file, or else the def that it is in, or nil.
func Subject(f *syntax.File, around syntax.Span) (item int, term syntax.Node) {
	item = f.ItemAt(around.Start)
	if item < 0 || f.Items[item].Decl == nil {
		return item, nil
	}
	around = around.Shift(-f.Items[item].Offset)
	syntax.Inspect(f.Items[item].Decl, func(n syntax.Node) bool {
		if !n.Pos().Contains(around) {
			return false
		}
		switch n.(type) {
		case syntax.Pattern:
			return false
		case syntax.Expr, *syntax.Def:
			term = n
		}
		return true
	})
	return item, term
}

// At derives the type of the [Subject] of a span.
func At(r *check.Result, around syntax.Span) (*Derivation, error) {
	item, term := Subject(r.File, around)
	if term == nil {
		return nil, errors.New("there is no expression or definition here")
	}
	return derive(r, item, term)
}

func derive(r *check.Result, item int, term syntax.Node) (*Derivation, error) {
	declaration := r.File.Items[item]
	if len(declaration.Errors) > 0 {
		return nil, ErrSyntax
	}
	if term.Pos().End-term.Pos().Start > maxBytes {
		return nil, ErrTooLarge
	}
	b := builder{rules: typing.In(r, item), item: declaration}
	conclusion := b.rules.Judge(term)
	if e, isExpr := term.(syntax.Expr); isExpr {
		conclusion.Bound = r.Facts(item).Scope(e)
		slices.Reverse(conclusion.Bound)
	}
	root := b.node(conclusion)
	if b.count > maxRules {
		return nil, ErrTooLarge
	}
	for _, d := range r.Diagnostics {
		if !d.Warning && declaration.Place(term).Contains(d.Span) {
			root.blame(d)
		}
	}
	return &Derivation{Root: root, Globals: spell(root, r, item)}, nil
}

type builder struct {
	rules typing.Rules
	item  syntax.Item
	count int
}

// node derives a judgement.
func (b *builder) node(j typing.Judgement) *Node {
	b.count++
	j.Term = syntax.Unparen(j.Term)
	n := &Node{Span: b.item.Place(j.Term)}
	if e, isExpr := j.Term.(syntax.Expr); isExpr && !j.Operand && typing.IsValue(e) {
		// The language lets a program leave out the "return" that the paper needs here.
		n.rule = typing.Return(j, typing.Judgement{Term: e, Type: j.Type, Operand: true})
		j.Term = &syntax.Prim{Op: syntax.Return, Args: []syntax.Expr{e}}
	} else {
		n.rule = b.rules.For(j)
	}
	n.judgement = j
	n.Rule = n.rule.Name
	n.Ours = n.rule.Ours
	for _, premise := range n.rule.Premises {
		// A premise has no type if an error kept the checker from it.
		if premise.Type != nil && b.count <= maxRules {
			premise.Pure = premise.Pure || j.Pure
			n.Premises = append(n.Premises, b.node(premise))
		}
	}
	return n
}

// blame gives an error to the judgement about the smallest term around it.
func (n *Node) blame(d syntax.Diagnostic) {
	for _, premise := range n.Premises {
		if premise.Span.Contains(d.Span) {
			premise.blame(d)
			return
		}
	}
	n.Errors = append(n.Errors, d.Message)
}

// walk visits n, and then the derivation of each premise.
func (n *Node) walk(visit func(*Node)) {
	visit(n)
	for _, premise := range n.Premises {
		premise.walk(visit)
	}
}
