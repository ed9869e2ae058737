package derivation

import (
	"slices"
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/syntax"
)

// This file writes the judgements of a finished tree, with one name for each type variable and each Γ.

// typeNodes is how much of a type a judgement quotes.
const typeNodes = 200

type speller struct {
	printer     *types.Printer
	withResults bool
	contexts    int
}

// spell fills in the texts of a tree, and returns the lines of [Derivation.Globals].
func spell(root *Node, r *check.Result, item int) []string {
	var s speller
	root.walk(func(n *Node) { s.withResults = s.withResults || n.rule.Sync })
	var shown []*types.Type
	root.walk(func(n *Node) {
		shown = append(shown, n.judgement.Type, n.judgement.Mailbox)
		if s.withResults {
			shown = append(shown, n.judgement.Result)
		}
	})
	s.printer = newPrinter(shown...)
	s.node(root, "Γ")
	return s.globals(root, r, item)
}

func newPrinter(all ...*types.Type) *types.Printer {
	p := types.NewPrinter(all...)
	p.Written = true
	p.Limit = typeNodes
	return p
}

func (s *speller) typ(t *types.Type) string {
	if t == nil {
		return "_"
	}
	return s.printer.String(t)
}

func (s *speller) node(n *Node, context string) {
	j := n.judgement
	n.Type = s.typ(j.Type)
	n.Term = abbreviated(j.Term)
	if j.Mailbox != nil && !j.Pure {
		n.Mailbox = s.typ(j.Mailbox)
		if s.withResults {
			n.Result = s.typ(j.Result)
		}
	}
	if move := n.rule.Move; move != nil {
		n.Move = move.End + ": " + s.typ(move.Before) + " ▷ " + move.End + ": " + s.typ(move.After)
	}
	added := ""
	for _, bound := range j.Bound {
		if bound.Type == nil || !bound.Type.IsProtocol() { // an end is not in Γ
			added += ", " + bound.Name + " : " + s.typ(bound.Type)
		}
	}
	n.Context = context
	if added != "" {
		s.contexts++
		n.Context = "Γ" + subscript(s.contexts)
		n.Definition = n.Context + " = " + context + added
	}
	for _, premise := range n.Premises {
		s.node(premise, n.Context)
	}
}

func subscript(number int) string {
	return strings.Map(func(digit rune) rune { return '₀' + digit - '0' }, strconv.Itoa(number))
}

// globals lists the definitions that Var looks up. One is polymorphic outside its own recursive group.
func (s *speller) globals(root *Node, r *check.Result, item int) (lines []string) {
	var listed []string
	if rec, isRec := root.judgement.Term.(*syntax.Rec); isRec {
		listed = append(listed, rec.Name.Name)
	}
	root.walk(func(n *Node) {
		name, isVar := n.judgement.Term.(*syntax.Var)
		if !isVar || slices.Contains(listed, name.Name) {
			return
		}
		symbol, isKnown := r.Facts(item).Symbol(name)
		if !isKnown || symbol.Kind != check.Definition || symbol.Type == nil {
			return
		}
		listed = append(listed, name.Name)
		if symbol.Module == nil && slices.Contains(r.Group(item), symbol.Item) {
			lines = append(lines, name.Name+" : "+n.Type)
		} else {
			lines = append(lines, name.Name+" : "+quantified(symbol.Type))
		}
	})
	return lines
}

func quantified(t *types.Type) string {
	p := newPrinter(t)
	var variables []string
	syntax.Inspect(p.Syntax(t), func(n syntax.Node) bool {
		if v, ok := n.(*syntax.TypeVar); ok && !slices.Contains(variables, v.Name) {
			variables = append(variables, v.Name)
		}
		return true
	})
	if len(variables) == 0 {
		return p.String(t)
	}
	return "∀" + strings.Join(variables, " ") + ". " + p.String(t)
}

// Judgement writes what the node concludes, as "Γ | C ⊢ M : A".
func (n *Node) Judgement() string {
	text := n.Context
	if n.Mailbox != "" {
		text += " | " + n.Mailbox
	}
	if n.Result != "" {
		text += ", " + n.Result
	}
	text += " ⊢"
	if n.judgement.Pure {
		text += "ₚ"
	}
	text += " " + n.Term + " : " + n.Type
	if n.Move != "" {
		text += " | " + n.Move
	}
	return render.SafeLine(text)
}
