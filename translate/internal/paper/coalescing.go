package paper

import (
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// Coalescing gives all channels one type (Appendix A): a variant with a case for each type carried.
type Coalescing struct {
	*pass.Pass
	Copies  *specialisation
	Any     *types.Type            // the coalesced type
	Tokens  map[*types.Type]*Token // the paper's σ
	numbers pass.Series
	Copy    *instance // the copy of a definition that is being translated
	needAny bool      // the output names the coalesced type
}

// A Token is a carried type's case in the coalesced type, and the helper that removes it again.
type Token struct{ Constructor, projection string }

// OneChannelType translates λch into λch, so that all channels carry one type.
func OneChannelType(program *pass.Program) (*pass.Program, error) {
	plan, err := PlanCoalescing(program)
	if err != nil {
		return nil, err
	}
	return plan.apply()
}

// PlanCoalescing finds the types that channels carry, and the copies of polymorphic definitions that they need.
func PlanCoalescing(program *pass.Program) (*Coalescing, error) {
	t := &Coalescing{
		Pass:    pass.New(program, pass.LoadLibrary(nil, "comparisons.lch")),
		Tokens:  map[*types.Type]*Token{},
		numbers: pass.Series{},
	}
	t.Any = types.Named(types.Data, t.Global.Claim("Any"), 0)
	var err error
	t.Copies, err = specialise(program, newGroundTypes(t.Any))
	return t, err
}

func (t *Coalescing) apply() (*pass.Program, error) {
	if err := t.TranslateCopies(t.Node); err != nil {
		return nil, err
	}
	t.AddText(t.HelperText(), syntax.Channels)
	return t.Finish(syntax.Channels)
}

// Node is the rule of the translation.
func (t *Coalescing) Node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ChanRef" && len(n.Args) > 0 {
			return From(n, Named("ChanRef", t.AnyType()))
		}
	case *syntax.TypeVar:
		return t.typeVariable(n)
	case *syntax.Def:
		def := syntax.Rewrite(n, t.Node)
		def.Name.Name = t.NameIn(t.Copy, n.Name.Name)
		return def
	case *syntax.Var:
		return From(n, Variable(t.Reference(n)))
	case *syntax.Paren:
		if IsPrim(syntax.Take)(n.X) { // it becomes a call, which needs none
			return t.Node(n.X)
		}
	case *syntax.Seq:
		return t.Sequence(n, t.Expr(n.First), t.Expr(n.Rest))
	case *syntax.Prim:
		return t.primitive(n)
	case *syntax.Offer:
		return t.offer(n)
	case *syntax.Binary:
		if IsEquality(n) && t.RevealsFunction(t.Facts().TypeOf(n.X)) {
			return From(n, t.Helpers.Call(ComparisonNames[n.Op], Tuple(t.Expr(n.X), t.Expr(n.Y))))
		}
	case *syntax.New:
		restriction := syntax.Rewrite(n, t.Node)
		if n.Type != nil {
			restriction.Type = From(n.Type, t.AnyType())
		}
		return restriction
	case *syntax.Buffer:
		coalesced := syntax.Rewrite(n, t.Node)
		for i, v := range coalesced.Values {
			coalesced.Values[i] = t.Inject(CarriedBy(t.Facts(), n)[0], v)
		}
		return coalesced
	}
	return syntax.Rewrite(n, t.Node)
}

// AnyType returns the name of the coalesced type.
func (t *Coalescing) AnyType() syntax.Type {
	t.needAny = true
	return Named(t.Any.Name)
}

func (t *Coalescing) primitive(n *syntax.Prim) syntax.Expr {
	coalesced := syntax.Rewrite(n, t.Node)
	carried := CarriedBy(t.Facts(), n)
	switch n.Op {
	case syntax.Give: // Give: give V W ⇝ give ⟨σ(A) = V'⟩ W'
		coalesced.Args[0] = t.Inject(carried[0], coalesced.Args[0])
	case syntax.Take: // Take: take V ⇝ case take V' { ⟨σ(A) = y⟩ -> y | _ -> error }
		return From(n, t.project(carried[0], coalesced))
	case syntax.Choose:
		side := func(op syntax.Op, a *types.Type) *syntax.Arm {
			y := t.Fresh("y")
			return Arm(BindInjection(op, Bind(y)), Prim(op, t.project(a, Variable(y))))
		}
		return From(n, CaseOf(coalesced, side(syntax.Inl, carried[0]), side(syntax.Inr, carried[1])))
	}
	return coalesced
}

func (t *Coalescing) offer(n *syntax.Offer) *syntax.Offer {
	coalesced := syntax.Rewrite(n, t.Node)
	carried := CarriedBy(t.Facts(), n)
	if n.Op == syntax.Give {
		coalesced.Args[0] = t.Inject(carried[0], coalesced.Args[0])
	} else if n.Pattern != nil {
		y := t.Fresh("y")
		coalesced.Body = Let(coalesced.Pattern, t.project(carried[0], Variable(y)), coalesced.Body)
		coalesced.Pattern = Bind(y)
	}
	return coalesced
}

// Inject is ⟨σ(A) = V⟩.
func (t *Coalescing) Inject(a *types.Type, v syntax.Expr) syntax.Expr {
	return Call(Constructor(t.Tokens[t.Copy.Of(a)].Constructor), syntax.Unparen(v))
}

// project is case V { ⟨σ(A) = y⟩ -> y | _ -> error }, as a call of a helper.
func (t *Coalescing) project(a *types.Type, v syntax.Expr) syntax.Expr {
	token := t.Tokens[t.Copy.Of(a)]
	if token.projection == "" {
		token.projection = t.Global.Claim("as" + strings.TrimPrefix(token.Constructor, "Of"))
	}
	return Call(Variable(token.projection), v)
}
