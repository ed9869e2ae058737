// Package typing says which typing rule concludes a term, and what its premises are there.
//
// It infers nothing: every type is read from the checker's facts. A hover shows one such rule,
// and a derivation follows the premises to the leaves.
package typing

import (
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A Rule is a typing rule, with one place's terms and types in it.
type Rule struct {
	Name     string
	Ours     bool // the paper does not have it
	Sync     bool // it is a rule of section 7.1, whose judgements have an R after the mailbox
	Premises []Judgement
	Move     *Move // if the term moves an end along its protocol
}

// A Judgement is "Γ, Bound | Mailbox, Result ⊢ Term : Type".
type Judgement struct {
	Bound           []check.Symbol // what it adds to the Γ of the conclusion
	Mailbox, Result *types.Type    // nil for a value, and in λch
	Term            syntax.Node    // an expression, an arm or a pattern
	Type            *types.Type    // nil if the checker did not get as far

	Operand bool   // the paper has a value in this place, where the language allows a computation too
	Pure    bool   // it is a guard
	Letter  string // what the paper calls the term
	Arm     int    // the number, from 1, of the arm or alternative that it belongs to; else 0
}

// A Move is "End: Before ▷ End: After".
type Move struct {
	End           string
	Before, After *types.Type
}

// Rules finds the rules for the terms of one declaration.
type Rules struct {
	checked *check.Result
	decl    *resolved.Decl
	facts   *check.Facts
}

// In returns the rules for an item of a file, which may have errors.
func In(r *check.Result, item int) Rules {
	return Rules{checked: r, decl: resolved.Of(r).Decl(item), facts: r.Facts(item)}
}

// Judge returns the judgement about a term by itself: as a value if it is one, else as a computation.
func (rs Rules) Judge(term syntax.Node) Judgement {
	switch term := term.(type) {
	case *syntax.Def:
		return rs.definition(term)
	case *syntax.Arm:
		return rs.arm(term, term.Body)
	case *syntax.Offer:
		return rs.arm(term, term.Body)
	case syntax.Expr:
		return rs.operand(term, "V")
	}
	return Judgement{Term: term, Type: rs.facts.TypeOf(term), Letter: "P"}
}

// computation is the premise about a place where the paper has a computation.
func (rs Rules) computation(e syntax.Expr, letter string) Judgement {
	j := Judgement{Term: e, Type: rs.facts.TypeOf(e), Letter: letter}
	j.Mailbox, j.Result = rs.facts.Actor(e)
	return j
}

// operand is the premise about a place where the paper has a value. The paper would bind a
// computation with EffLet first. In its place, it is typed in the actor that runs it.
func (rs Rules) operand(e syntax.Expr, letter string) Judgement {
	j := Judgement{Term: e, Type: rs.facts.TypeOf(e), Letter: letter}
	if !IsValue(e) {
		j = rs.computation(e, letter)
	}
	j.Operand = true
	return j
}

func (rs Rules) operands(all ...syntax.Expr) (premises []Judgement) {
	const letters = "VW"
	for i, e := range all {
		premises = append(premises, rs.operand(e, string(letters[i%len(letters)])))
	}
	return premises
}

// under is the premise about a computation that sees the names of a pattern.
func (rs Rules) under(p syntax.Pattern, body syntax.Expr, letter string) Judgement {
	j := rs.computation(body, letter)
	j.Bound = rs.boundBy(p)
	return j
}

func (rs Rules) boundBy(p syntax.Pattern) (bound []check.Symbol) {
	if p == nil {
		return nil
	}
	check.Resolve(syntax.Alternatives(p)[0], func(name check.Name) {
		if name.Declares && !name.IsType {
			bound = append(bound, check.Symbol{Name: name.Text, Type: rs.facts.TypeOf(name.Node)})
		}
	})
	return bound
}

// IsValue reports whether a term is a value in the paper's sense: it takes no step.
func IsValue(term syntax.Node) bool {
	isValue := true
	syntax.Inspect(term, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Fun, *syntax.Rec, syntax.Type:
			return false
		case *syntax.Var, *syntax.Ctor, *syntax.Int, *syntax.String, *syntax.Bool, *syntax.Hole, *syntax.Ident:
		case *syntax.Paren, *syntax.Annotated, *syntax.Tuple, *syntax.List:
		case *syntax.Apply:
			isValue = isValue && constructs(n)
		case *syntax.Record:
			isValue = isValue && n.Base == nil
		case *syntax.Prim:
			isValue = isValue && n.Op != syntax.Return && !n.Op.Does(syntax.Computes)
		case *syntax.Binary:
			isValue = isValue && n.Op == syntax.Cons
		default:
			isValue = false
		}
		return isValue
	})
	return isValue
}

// constructs reports whether an application gives a constructor its payload, and so is no call.
func constructs(e *syntax.Apply) bool {
	_, isCtor := syntax.Unparen(e.Fn).(*syntax.Ctor)
	return isCtor
}

func titled(op syntax.Op) string { return strings.ToUpper(op.String()[:1]) + op.String()[1:] }

// part returns an argument of t, or an invalid type if an error has left t without that kind.
func part(t *types.Type, kind types.Kind, index int) *types.Type {
	if t == nil || t.Kind != kind {
		return types.InvalidType
	}
	return t.Args[index]
}
