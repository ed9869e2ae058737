package tidy

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// tidyActors translates λch into λact in one pass, with a call of a helper for each primitive.
type tidyActors struct {
	*pass.Pass
	*actorsPlan
	carried *types.Type // without wait, the one type that channels carry
	wrapped *wrapping   // if that is a variant of the types that the source carries

	shared  *pass.Shared            // the coordinator of shared channels, or else the lots for the paper's choose
	endless map[*syntax.Choice]bool // see endlessChoices
	buffers int                     // how many the configuration has declared so far
}

// Actors translates λch into λact without wait.
func Actors(program *pass.Program) (*pass.Program, error) {
	program, plan, err := planActors(program)
	if err != nil {
		return nil, err
	}
	coalescing, err := paper.PlanCoalescing(program)
	if err != nil {
		return nil, err
	}
	only := coalescing.OnlyType(plan.heardTypes)
	if only == nil {
		return plan.encodeWrapped(coalescing)
	}
	return plan.encode(program, only)
}

// ActorsWait translates λch into λact with wait.
func ActorsWait(program *pass.Program) (*pass.Program, error) {
	program, plan, err := planActors(program)
	if err != nil {
		return nil, err
	}
	plan.features.wait = true
	plan.features.tickets = plan.features.coordinated && !paper.HaveOneType(program, plan.sharedTypes)
	return plan.encode(program, nil)
}

func (s *actorsPlan) start(p *pass.Pass, carried *types.Type) *tidyActors {
	p.Helpers.Library = s.library()
	t := &tidyActors{Pass: p, actorsPlan: s, carried: carried}
	if s.features.coordinated {
		t.shared = p.NewShared("coordinator", "newCoordinator", s.makesShared)
		t.endless = endlessChoices(p.Source)
	} else {
		t.shared = p.NewLots()
	}
	return t
}

// encode translates a program whose channels keep their types.
func (s *actorsPlan) encode(program *pass.Program, carried *types.Type) (*pass.Program, error) {
	t := s.start(pass.New(program, nil), carried)
	t.TranslateAll(t.node)
	return t.finish()
}

func (t *tidyActors) finish() (*pass.Program, error) {
	out, err := t.Finish(syntax.Actors)
	if err != nil {
		return nil, err
	}
	out.Requests = t.NamedRequests()
	return out, nil
}

func (t *tidyActors) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case syntax.Type:
		return t.writtenType(n)
	case *syntax.Def:
		return t.definition(n)
	case *syntax.Var:
		return t.reference(n)
	case *syntax.Paren:
		if inner, ok := n.X.(*syntax.Prim); ok && inner.Op != syntax.Fork && inner.Op.Does(syntax.Communicates) {
			return t.node(inner) // it becomes a call, which needs none
		}
	case *syntax.Seq:
		if fork, ok := syntax.Unparen(n.First).(*syntax.Prim); ok && fork.Op == syntax.Fork {
			return From(n, Seq(From(fork, Prim(syntax.Spawn, t.Expr(fork.Args[0]))), t.Expr(n.Rest)))
		}
		return t.Sequence(n, t.Expr(n.First), t.Expr(n.Rest))
	case *syntax.Binary:
		if t.wrapped != nil && IsEquality(n) && t.wrapped.RevealsFunction(t.Facts().TypeOf(n.X)) {
			return From(n, t.invoke(t.Helpers.Name(paper.ComparisonNames[n.Op]), n.X, n.Y))
		}
	case *syntax.Prim:
		return t.primitive(n)
	case *syntax.Choice:
		return t.choice(n)
	case *syntax.Config:
		return t.configuration(n)
	case *syntax.New:
		return t.restriction(n)
	case *syntax.Buffer:
		return From(n, &syntax.Actor{Name: Clone(n.Name), Body: t.buffer(n)})
	case *syntax.Thread:
		return paper.ThreadAsActor(t.Pass, n)
	}
	return syntax.Rewrite(n, t.node)
}

func (t *tidyActors) writtenType(n syntax.Type) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ChanRef" && len(n.Args) > 0 {
			return From(n, Named(t.Helpers.Name("Channel"), t.carriedType(n.Args[0])))
		}
	case *syntax.TypeVar:
		if t.wrapped != nil {
			if ground, ok := t.wrapped.Node(n).(syntax.Type); ok && !Is[*syntax.TypeVar](ground) {
				return From(n, t.Type(ground))
			}
		}
	case *syntax.TypeArrow:
		arrow := syntax.Rewrite(n, t.node)
		if t.InDeclaration() || t.wrapped != nil && t.wrapped.declaring {
			arrow.Mailbox = t.threadMailbox()
		}
		return arrow
	}
	return syntax.Rewrite(n, t.node)
}

func (t *tidyActors) carriedType(written syntax.Type) syntax.Type {
	if t.wrapped != nil {
		return t.wrapped.AnyType()
	}
	return t.Type(written)
}

// threadMailbox is the mailbox of the actors that stand for threads.
func (t *tidyActors) threadMailbox() syntax.Type {
	if t.features.wait {
		return Named("Unit")
	}
	heard := Spell(t.carried)
	if t.wrapped != nil {
		heard = t.wrapped.AnyType()
	}
	if t.features.bounded || t.features.coordinated || t.features.chooses {
		return Named(t.Helpers.Name("Reply"), heard)
	}
	return heard
}

func (t *tidyActors) definition(n *syntax.Def) *syntax.Def {
	def := syntax.Rewrite(n, t.node)
	if t.wrapped != nil {
		def.Name.Name = t.wrapped.NameIn(t.wrapped.Copy, n.Name.Name)
	}
	return t.Supply(t.shared, def)
}

func (t *tidyActors) reference(v *syntax.Var) syntax.Expr {
	switch {
	case t.Current.Binder(v) != nil:
		return Clone(v)
	case t.Current.IsBuiltin(v, syntax.Recover):
		return From(v, Variable(t.Helpers.Name("attempt")))
	case t.Current.IsBuiltin(v, syntax.Close):
		return From(v, Variable(t.Helpers.Name("closeChannel")))
	}
	name := v.Name
	if t.wrapped != nil {
		name = t.wrapped.Reference(v)
	}
	if t.shared.NeededBy[v.Name] {
		return From(v, Call(From(v, Variable(name)), Variable(t.shared.Name)))
	}
	return From(v, Variable(name))
}

// invoke calls a helper with the translations of some operands.
func (t *tidyActors) invoke(helper string, operands ...syntax.Expr) *syntax.Apply {
	return CallWith(helper, t.operands(operands)...)
}

func (t *tidyActors) operands(source []syntax.Expr) (translated []syntax.Expr) {
	for _, e := range source {
		translated = append(translated, syntax.Unparen(t.Expr(e)))
	}
	return translated
}

func (t *tidyActors) primitive(n *syntax.Prim) syntax.Expr {
	switch n.Op {
	case syntax.Fork:
		return From(n, Let(Wildcard(), Prim(syntax.Spawn, t.Expr(n.Args[0])), Unit()))
	case syntax.NewCh, syntax.NewChOf:
		return From(n, t.newChannel(n))
	case syntax.Give:
		if IsUnit(n.Args[0]) {
			return From(n, t.invoke(t.operation("signal", n), n.Args[1]))
		}
		return From(n, t.invoke(t.operation("giveTo", n), n.Args...))
	case syntax.Take:
		return From(n, t.invoke(t.operation("takeFrom", n), n.Args...))
	case syntax.Choose:
		operands := t.operands(n.Args)
		if !t.features.coordinated {
			operands = slices.Insert(operands, 0, Variable(t.shared.Name))
		}
		return From(n, CallWith(t.operation("takeEither", n), operands...))
	}
	if n.Op.Does(syntax.Communicates) {
		panic(Unhandled(n))
	}
	return syntax.Rewrite(n, t.node)
}

func (t *tidyActors) newChannel(n *syntax.Prim) syntax.Expr {
	own := "newChannel"
	shared := "newShared"
	if n.Op == syntax.NewChOf {
		own = "newBounded"
		shared = "newSharedBounded"
	} else if t.once[n] {
		own = "newOneShot"
	}
	if t.numbered[n] {
		room := t.operands(n.Args)
		if n.Op == syntax.NewCh {
			room = []syntax.Expr{Variable(t.Helpers.Name("unlimited"))}
		}
		return CallWith(t.Helpers.Name("newNumbered"), room[0], Variable(t.shared.Name))
	}
	if t.makesShared(n) {
		coordinator := Variable(t.shared.Name)
		if t.channels.FamilyAt(n).BorrowsLots() {
			coordinator = t.Helpers.Call("newCoordinatorFrom", coordinator)
		}
		return CallWith(t.Helpers.Name(shared), append(t.operands(n.Args), coordinator)...)
	}
	return t.invoke(t.Helpers.Name(own), n.Args...)
}

// armHelpers make the arms of select.
var armHelpers = map[syntax.Op]string{
	syntax.Take: "onTake", syntax.Give: "onGive", syntax.Closed: "onClosed", syntax.After: "onTimeout", syntax.Else: "otherwise",
}

// choice is ⟦choose { take c as x -> M | … }⟧ = select([onTake(c, fun x -> ⟦M⟧), …]).
func (t *tidyActors) choice(n *syntax.Choice) syntax.Expr {
	if only := n.Offers[0]; len(n.Offers) == 1 && only.Op == syntax.Else {
		return From(n, &syntax.Paren{X: t.Expr(only.Body)})
	} else if len(n.Offers) == 1 && only.Op == syntax.After {
		return From(n, Seq(t.invoke("sleep", only.Args...), t.Expr(only.Body)))
	}
	if t.endless[n] {
		return t.endlessChoice(n)
	}
	arms := make([]syntax.Expr, len(n.Offers))
	for i, o := range n.Offers {
		helper := t.operation(armHelpers[o.Op], o)
		operands := t.operands(o.Args)
		param := t.armParameter(o)
		arms[i] = From(o, CallWith(helper, append(operands, shortened(t.Pass, Fun(param, t.Expr(o.Body))))...))
	}
	return From(n, t.selection(arms))
}

// armParameter is the pattern for what select passes to an arm.
func (t *tidyActors) armParameter(o *syntax.Offer) syntax.Pattern {
	switch {
	case o.Pattern != nil:
		return Translated(t.node, o.Pattern)
	case o.Op == syntax.Take:
		return Wildcard()
	}
	return BindTuple()
}

func (t *tidyActors) selection(arms []syntax.Expr) syntax.Expr {
	selection := t.Helpers.Call("select", List(arms...))
	selection.Style = syntax.Spaced // so that a long list opens on the same line
	return selection
}
