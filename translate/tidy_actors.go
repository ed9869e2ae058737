package translate

import (
	"errors"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// tidyActors translates λch into λact in one pass, with a call of a helper for each primitive.
type tidyActors struct {
	*pass
	*channelSurvey
	carried *types.Type // without wait, the one type that channels carry
	wrapped *wrapping   // if that is a variant of the types that the source carries

	common  *common // the coordinator of shared channels, or else the lots for the paper's choose
	buffers int     // how many the configuration has declared so far
}

// A channelSurvey is what a program needs of its channels.
type channelSurvey struct {
	kit      channelKit
	channels *families
	once     map[syntax.Node]bool // see takenOnce
}

func toTidyActors(r *program) (*program, error) {
	r, survey, err := surveyChannels(r)
	if err != nil {
		return nil, err
	}
	plan, err := planCoalescing(r)
	if err != nil {
		return nil, err
	}
	if only, ok := plan.onlyType(); ok {
		// This can still fail: a channel that is only closed, say, may have another type.
		if out, err := survey.encode(r, only); !errors.Is(err, errIllTyped) {
			return out, err
		}
	}
	return survey.encodeWrapped(plan)
}

func toTidyActorsWithWait(r *program) (*program, error) {
	r, survey, err := surveyChannels(r)
	if err != nil {
		return nil, err
	}
	survey.kit.Wait = true
	out, err := survey.encode(r, nil)
	if survey.kit.Coordinated && errors.Is(err, errIllTyped) {
		survey.kit.Tickets = true
		return survey.encode(r, nil)
	}
	return out, err
}

// surveyChannels picks the helpers for a program, which it returns with nothing hiding what they call.
func surveyChannels(r *program) (*program, *channelSurvey, error) {
	s := &channelSurvey{kit: channelKit{Bounded: hasGoChannels(r)}}
	s.kit.Chooses = r.uses(isPrim(syntax.Choose))
	s.kit.Coordinated = isTimed(r) || r.uses(is[*syntax.Choice]) || s.kit.Chooses && s.kit.Bounded
	r, err := then(unhide("fail", "sleep"), then(readyToShare, readyToRecover))(r)
	if err == nil && !s.kit.Bounded && !s.kit.Coordinated {
		s.once = takenOnce(r)
	}
	if err != nil || !s.kit.Coordinated {
		return r, s, err
	}
	s.channels = sortChannels(r, true)
	for _, pair := range s.channels.pairs {
		pair[0].shared, pair[1].shared = true, true
	}
	s.kit.Timed, s.kit.Lingering = s.channels.timed, s.channels.lingering()
	for _, f := range s.channels.byPool {
		s.kit.Meets = s.kit.Meets || f.mayMeet
		s.kit.Declared = s.kit.Declared || f.declared
		s.kit.Boxed = s.kit.Boxed || f.declared || f.shown
	}
	return r, s, nil
}

func (s *channelSurvey) makesShared(n syntax.Node) bool {
	return s.kit.Coordinated && (isPrim(syntax.NewCh)(n) || isPrim(syntax.NewChOf)(n)) && s.channels.family(n).shared
}

func (s *channelSurvey) start(p *pass, carried *types.Type) *tidyActors {
	p.helpers.library = s.kit.library()
	t := &tidyActors{pass: p, channelSurvey: s, carried: carried}
	if s.kit.Coordinated {
		t.common = p.newCommon("coordinator", "newCoordinator", s.makesShared)
	} else {
		t.common = p.newLots()
	}
	return t
}

// encode translates a program whose channels keep their types.
func (s *channelSurvey) encode(r *program, carried *types.Type) (*program, error) {
	t := s.start(newPass(r, library{}), carried)
	return t.run(syntax.Actors, t.node)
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
			return from(n, seq(from(fork, prim(syntax.Spawn, t.expr(fork.Args[0]))), t.expr(n.Rest)))
		}
		return t.sequence(n, t.expr(n.First), t.expr(n.Rest))
	case *syntax.Binary:
		if t.wrapped != nil && isEquality(n) && t.wrapped.revealsFunction(t.facts().TypeOf(n.X)) {
			return from(n, t.invoke(t.helpers.name(comparisonNames[n.Op]), n.X, n.Y))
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
		return from(n, &syntax.Actor{Name: clone(n.Name), Body: t.buffer(n)})
	case *syntax.Thread:
		return t.threadAsActor(n)
	}
	return syntax.Rewrite(n, t.node)
}

func (t *tidyActors) writtenType(n syntax.Type) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ChanRef" && len(n.Args) > 0 {
			return from(n, named(t.helpers.name("Channel"), t.carriedType(n.Args[0])))
		}
	case *syntax.TypeVar:
		if t.wrapped != nil {
			if ground, ok := t.wrapped.node(n).(syntax.Type); ok && !is[*syntax.TypeVar](ground) {
				return from(n, t.typ(ground))
			}
		}
	case *syntax.TypeArrow:
		arrow := syntax.Rewrite(n, t.node)
		if t.inDeclaration() || t.wrapped != nil && t.wrapped.declaring {
			arrow.Mailbox = t.threadMailbox()
		}
		return arrow
	}
	return syntax.Rewrite(n, t.node)
}

func (t *tidyActors) carriedType(written syntax.Type) syntax.Type {
	if t.wrapped != nil {
		return t.wrapped.anyType()
	}
	return t.typ(written)
}

// threadMailbox is the mailbox of the actors that stand for threads.
func (t *tidyActors) threadMailbox() syntax.Type {
	if t.kit.Wait {
		return named("Unit")
	}
	heard := spell(t.carried)
	if t.wrapped != nil {
		heard = t.wrapped.anyType()
	}
	if t.kit.Bounded || t.kit.Coordinated || t.kit.Chooses {
		return named(t.helpers.name("Reply"), heard)
	}
	return heard
}

func (t *tidyActors) definition(n *syntax.Def) *syntax.Def {
	def := syntax.Rewrite(n, t.node)
	if t.wrapped != nil {
		def.Name.Name = t.wrapped.nameIn(t.wrapped.current, n.Name.Name)
	}
	return t.supply(t.common, def)
}

func (t *tidyActors) reference(v *syntax.Var) syntax.Expr {
	switch {
	case t.scoping().binder[v] != nil:
		return clone(v)
	case t.isBuiltin(v, syntax.Recover):
		return from(v, variable(t.helpers.name("attempt")))
	case t.isBuiltin(v, syntax.Close):
		return from(v, variable(t.helpers.name("closeChannel")))
	}
	name := v.Name
	if t.wrapped != nil {
		name = t.wrapped.reference(v)
	}
	if t.common.neededBy[v.Name] {
		return from(v, call(from(v, variable(name)), variable(t.common.name)))
	}
	return from(v, variable(name))
}

// invoke calls a helper with the translations of some operands.
func (t *tidyActors) invoke(helper string, operands ...syntax.Expr) *syntax.Apply {
	return callWith(helper, t.operands(operands)...)
}

func (t *tidyActors) operands(source []syntax.Expr) (translated []syntax.Expr) {
	for _, e := range source {
		translated = append(translated, syntax.Unparen(t.expr(e)))
	}
	return translated
}

func callWith(name string, args ...syntax.Expr) *syntax.Apply {
	if len(args) == 1 {
		return call(variable(name), args[0])
	}
	return call(variable(name), tuple(args...))
}

func (t *tidyActors) primitive(n *syntax.Prim) syntax.Expr {
	switch n.Op {
	case syntax.Fork:
		return from(n, let(wildcard(), prim(syntax.Spawn, t.expr(n.Args[0])), unit()))
	case syntax.NewCh, syntax.NewChOf:
		return from(n, t.newChannel(n))
	case syntax.Give:
		if isUnit(n.Args[0]) {
			return from(n, t.invoke(t.operation("signal", n), n.Args[1]))
		}
		return from(n, t.invoke(t.operation("giveTo", n), n.Args...))
	case syntax.Take:
		return from(n, t.invoke(t.operation("takeFrom", n), n.Args...))
	case syntax.Choose:
		operands := t.operands(n.Args)
		if !t.kit.Coordinated {
			operands = slices.Insert(operands, 0, variable(t.common.name))
		}
		return from(n, callWith(t.operation("takeEither", n), operands...))
	}
	if n.Op.Does(syntax.Communicates) {
		panic(unhandled(n))
	}
	return syntax.Rewrite(n, t.node)
}

func (t *tidyActors) newChannel(n *syntax.Prim) syntax.Expr {
	own, shared := "newChannel", "newShared"
	if n.Op == syntax.NewChOf {
		own, shared = "newBounded", "newSharedBounded"
	} else if t.once[n] {
		own = "newOneShot"
	}
	if t.makesShared(n) {
		return callWith(t.helpers.name(shared), append(t.operands(n.Args), variable(t.common.name))...)
	}
	return t.invoke(t.helpers.name(own), n.Args...)
}

// armHelpers make the arms of select.
var armHelpers = map[syntax.Op]string{
	syntax.Take: "onTake", syntax.Give: "onGive", syntax.Closed: "onClosed", syntax.After: "onTimeout", syntax.Else: "otherwise",
}

// choice is ⟦choose { take c as x -> M | … }⟧ = select([onTake(c, fun x -> ⟦M⟧), …]).
func (t *tidyActors) choice(n *syntax.Choice) syntax.Expr {
	if only := n.Offers[0]; len(n.Offers) == 1 && only.Op == syntax.Else {
		return from(n, &syntax.Paren{X: t.expr(only.Body)})
	} else if len(n.Offers) == 1 && only.Op == syntax.After {
		return from(n, seq(t.invoke("sleep", only.Args...), t.expr(only.Body)))
	}
	arms := make([]syntax.Expr, len(n.Offers))
	for i, o := range n.Offers {
		helper, operands := t.operation(armHelpers[o.Op], o), t.operands(o.Args)
		var param syntax.Pattern = bindTuple()
		if o.Pattern != nil {
			param = apply(t.node, o.Pattern)
		} else if o.Op == syntax.Take {
			param = wildcard()
		}
		arms[i] = from(o, callWith(helper, append(operands, t.shortened(fun(param, t.expr(o.Body))))...))
	}
	selection := t.helpers.call("select", list(arms...))
	selection.Style = syntax.Spaced // so that a long list opens on the same line
	return from(n, selection)
}
