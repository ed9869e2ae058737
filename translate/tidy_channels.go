package translate

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// tidyChannels translates λact into the λch that a person would write. References are those of
// [channels], but only the functions that need a mailbox take one, and selective receive stays a "case".
type tidyChannels struct {
	*channels
	needs   *needs
	queued  bool                           // some receive can pass over a message, so a mailbox has a save queue
	retries map[*syntax.Select]*syntax.Def // the receives that try again by calling their definition
	guards  int                            // how many guards that are written twice enclose the node at hand
	err     error
}

func toTidyChannels(r *program) (*program, error) {
	var builtins []string
	if r.mentions("watch") {
		builtins = append(builtins, "recover", "fail", "Ending")
	}
	if r.uses(r.passesOver) {
		builtins = append(builtins, "fail")
	}
	return then(unhide(builtins...), passMailboxes)(r)
}

func passMailboxes(r *program) (*program, error) {
	t := &tidyChannels{needs: findNeeds(r), queued: r.uses(r.passesOver), retries: map[*syntax.Select]*syntax.Def{}}
	t.channels = &channels{shape: shapeFor(r), report: reportFor(r), restricted: map[syntax.Node]bool{}, exposedBy: map[int]map[int]bool{}}
	t.pass = newPass(r, mailboxLibrary(mailboxForm{t.shape, t.report, t.queued}))
	out, err := t.run(syntax.Channels, t.node)
	if t.err != nil {
		return nil, t.err
	}
	return out, err
}

func (t *tidyChannels) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ActorRef" && (len(n.Args) > 0 || t.facts().TypeOf(n).Kind == types.Actor) {
			return from(n, t.actorRef(n.Args...))
		}
	case *syntax.TypeArrow:
		return t.arrow(n)
	case *syntax.Def:
		return t.definition(n)
	case *syntax.Fun:
		f := *n
		f.Params, f.Body = t.abstraction(t.needs.of(n), n.Params, nil, t.later(n.Body))
		return &f
	case *syntax.Rec:
		params, body := t.abstraction(t.needs.of(n), []syntax.Pattern{n.Param}, nil, t.later(n.Body))
		return &syntax.Rec{Span: n.Span, Name: clone(n.Name), Param: params[0], Arrow: n.Arrow, Body: body}
	case *syntax.Var, *syntax.Ctor:
		return t.name(n.(syntax.Expr))
	case *syntax.Seq:
		return t.dropping(n)
	case *syntax.Apply:
		applied := t.apply(t.needs.of(n.Fn), t.expr(n.Fn), t.expr(n.Arg), n.Style)
		return from(n, applied)
	case *syntax.Paren:
		if isPrim(syntax.Spawn)(n.X) || isPrim(syntax.Wait)(n.X) {
			return t.node(n.X) // it becomes a call, which needs none
		}
	case *syntax.Prim:
		return t.primitive(n)
	case *syntax.Select:
		return t.selective(n)
	case *syntax.New:
		t.restricted[n.Name] = true
		return from(n, t.restriction(n, t.typ(n.Type), apply(t.node, n.Body)))
	case *syntax.Par:
		return from(n, parallel(apply(t.node, n.Left), apply(t.node, n.Right)))
	case *syntax.Actor:
		return t.actor(n)
	}
	return syntax.Rewrite(n, t.node)
}

// dropping translates "M; N". Only λact lets that drop the reference to a new actor without a warning.
func (t *tidyChannels) dropping(n *syntax.Seq) syntax.Node {
	if first, ok := syntax.Unparen(n.First).(*syntax.Prim); ok && first.Op == syntax.Spawn {
		return from(n, seq(t.spawning("forkActor", first), t.expr(n.Rest)))
	}
	if t.facts().TypeOf(n.First).Kind == types.Actor {
		return from(n, let(wildcard(), t.expr(n.First), t.expr(n.Rest)))
	}
	return syntax.Rewrite(n, t.node)
}

func (t *tidyChannels) spawning(helper string, n *syntax.Prim) syntax.Expr {
	return from(n, t.helpers.call(helper, t.shortened(fun(t.withOwn(t.later(syntax.Unparen(n.Args[0])))))))
}

func (t *tidyChannels) later(m syntax.Expr) func() syntax.Expr {
	return func() syntax.Expr { return t.expr(m) }
}

// ownName is what an actor calls its mailbox: by a name that the declaration does not have, if there is one.
func (t *tidyChannels) ownName() string {
	choices := []string{"me", "this"}
	if t.shape == single && !t.queued {
		choices = []string{"inbox", "me"}
	}
	return t.fresh(choices[max(0, slices.IndexFunc(choices, func(name string) bool { return !t.local[name] }))])
}

// withOwn builds code that has a mailbox of its own. It returns the pattern that must bind that: "_" if it is not used.
func (t *tidyChannels) withOwn(build func() syntax.Expr) (syntax.Pattern, syntax.Expr) {
	outer := t.own
	defer func() { t.own = outer }()
	t.own = &mailbox{name: t.ownName()}
	built := build()
	if !t.own.used {
		return wildcard(), built
	}
	return bind(t.own.name), built
}

// ownType is the type of the mailbox of an actor with this C and R, either of which may be missing.
func (t *tidyChannels) ownType(effects ...syntax.Type) syntax.Type {
	own := t.actorRef(effects...).(*syntax.TypeName)
	if t.queued {
		own.Name = ident(t.helpers.name("Mailbox"))
	}
	return own
}

func (t *tidyChannels) arrow(n *syntax.TypeArrow) syntax.Type {
	arrow := &syntax.TypeArrow{Span: n.Span, From: t.typ(n.From), Arrow: n.Arrow, To: t.typ(n.To)}
	switch k := t.needs.kind(t.needs.of(n)); {
	case k.withMailbox && k.withArgument:
		arrow.From = &syntax.TypeBinary{Op: syntax.Mul, X: t.ownType(n.Mailbox, n.Result), Y: syntax.Unparen(arrow.From)}
	case k.withMailbox:
		arrow.From = t.ownType(n.Mailbox, n.Result)
	}
	return arrow
}

func (t *tidyChannels) definition(n *syntax.Def) *syntax.Def {
	def := *n
	def.Name, def.Result, def.Receives = clone(n.Name), t.typ(n.Result), nil
	switch {
	case len(n.Params) > 0:
		if receive, ok := syntax.Unparen(n.Body).(*syntax.Select); ok {
			t.retries[receive] = n
		}
		def.Params, def.Body = t.abstraction(t.needs.named(n.Name.Name, false), n.Params, n.Receives, t.later(n.Body))
	case t.isMain():
		def.Body = t.program(n)
	default:
		def.Body = t.expr(n.Body)
	}
	return &def
}

// program gives main a mailbox, if it needs one.
func (t *tidyChannels) program(main *syntax.Def) syntax.Expr {
	if name := selfName(main); name != "" && t.shape == single && !t.queued {
		defer func(outer *mailbox) { t.own = outer }(t.own)
		t.own = &mailbox{name: name}
		first := t.expr(main.Body).(*syntax.Let)
		first.Value = from(first.Value, prim(syntax.NewCh))
		return first
	}
	own, body := t.withOwn(t.later(main.Body))
	if is[*syntax.PatWild](own) {
		return body
	}
	if own = t.annotated(own, main.Receives); t.shape != single {
		return t.helpers.call("asMainActor", fun(own, syntax.Unparen(body)))
	}
	return let(own, t.ownOf(prim(syntax.NewCh)), body)
}

// selfName returns x if main starts with "let x = self", and x can stand for its mailbox throughout.
func selfName(main *syntax.Def) string {
	if first, ok := main.Body.(*syntax.Let); ok && main.Receives == nil && isPrim(syntax.Self)(first.Value) {
		if x, ok := first.Pattern.(*syntax.PatVar); ok && !rebinds(first.Body, x.Name) {
			return x.Name
		}
	}
	return ""
}

func rebinds(e syntax.Expr, variable string) (found bool) {
	check.Resolve(e, func(name check.Name) { found = found || name.Declares && !name.IsType && name.Text == variable })
	return found
}

func (t *tidyChannels) annotated(own syntax.Pattern, receives syntax.Type) syntax.Pattern {
	if receives == nil {
		return own
	}
	return typed(own, t.ownType(receives))
}

// ownOf makes the mailbox of the actor that a new reference refers to.
func (t *tidyChannels) ownOf(reference syntax.Expr) syntax.Expr {
	if !t.queued {
		return reference
	}
	return t.helpers.call("withSaveQueue", reference)
}

// abstraction translates the parameters and the body of a curried function. A body whose function
// takes no mailbox may still use that of the code around it.
func (t *tidyChannels) abstraction(functions *pool, params []syntax.Pattern, receives syntax.Type, build func() syntax.Expr) (_ []syntax.Pattern, body syntax.Expr) {
	params = applyAll(t.node, params)
	for i, param := range params {
		k, own := t.needs.kind(functions), wildcard()
		switch functions = functions.part(partResult); {
		case i == len(params)-1 && k.withMailbox:
			own, body = t.withOwn(build)
			own = t.annotated(own, receives)
		case i == len(params)-1:
			body = build()
		}
		if k.withMailbox {
			params[i] = withMailboxFirst(k.convention, own, param)
		}
	}
	return params, body
}

func withMailboxFirst(c convention, own, param syntax.Pattern) syntax.Pattern {
	if !c.withArgument {
		return from(param, own)
	}
	if all, ok := syntax.Unparen(param).(*syntax.PatTuple); ok && len(all.Items) > 0 {
		return from(param, bindTuple(append([]syntax.Pattern{own}, all.Items...)...))
	}
	both := bindTuple(own, syntax.Unparen(param))
	both.Span = syntax.Span{Start: param.Pos().Start, End: param.Pos().Start} // the checker finds duplicates by place
	return both
}

// apply calls fn, which is one of these functions.
func (t *tidyChannels) apply(functions *pool, fn, arg syntax.Expr, style syntax.Style) *syntax.Apply {
	k := t.needs.kind(functions)
	switch all, isTuple := syntax.Unparen(arg).(*syntax.Tuple); {
	case !k.withMailbox:
		return &syntax.Apply{Fn: fn, Arg: arg, Style: style}
	case !k.withArgument:
		return call(fn, from(arg, t.ch()))
	case isTuple && len(all.Items) > 0:
		return call(fn, from(all, tuple(append([]syntax.Expr{t.ch()}, all.Items...)...)))
	}
	return call(fn, tuple(t.ch(), syntax.Unparen(arg)))
}

// name wraps a function in a "fun" where it is passed on to be called in another way than its own.
func (t *tidyChannels) name(n syntax.Expr) syntax.Expr {
	name, own, takesUnit := clone(n), &pool{}, false
	switch v, _ := n.(*syntax.Var); {
	case t.isBuiltin(n, syntax.Watch):
		name = from(n, variable(t.helpers.name("awaitEnding")))
	case t.isPrimitiveFunction(n):
	case v == nil || t.scoping().binder[n] != nil:
		return t.channels.name(n)
	default:
		params := definitionOf(t.source, v.Name).Params
		own, takesUnit = t.needs.named(v.Name, false), len(params) == 1 && isUnit(params[0])
	}
	has, wanted := t.needs.kind(own).convention, t.needs.kind(t.needs.of(n)).convention
	if has == wanted || !has.withMailbox && !wanted.withMailbox {
		return name
	}
	param, arg := bind(t.fresh("x")), variable(t.fresh("x"))
	if takesUnit {
		param, arg = bindTuple(), unit()
	}
	params, body := t.abstraction(t.needs.of(n), []syntax.Pattern{from(n, param)}, nil, func() syntax.Expr {
		return t.apply(own, name, arg, syntax.Call)
	})
	return from(n, fun(params[0], body))
}

func (t *tidyChannels) primitive(n *syntax.Prim) syntax.Expr {
	switch n.Op {
	case syntax.Self:
		if t.queued {
			return from(n, t.helpers.call("address", t.ch()))
		}
		return from(n, t.ch())
	case syntax.Receive:
		return from(n, t.nextMessage())
	case syntax.Send:
		message, to := t.expr(n.Args[0]), t.expr(n.Args[1])
		if t.shape != single {
			to = t.mailboxOf(syntax.Unparen(to))
		}
		return from(n, prim(syntax.Give, message, to))
	case syntax.Spawn:
		return t.spawning("spawnActor", n)
	case syntax.Wait:
		return from(n, t.helpers.call("await", t.expr(syntax.Unparen(n.Args[0]))))
	}
	return syntax.Rewrite(n, t.node)
}

// shortened is f for "fun x -> f(x)", if naming f computes nothing, as naming a constant would.
func (p *pass) shortened(f *syntax.Fun) syntax.Expr {
	param, isName := f.Params[0].(*syntax.PatVar)
	applied, isCall := f.Body.(*syntax.Apply)
	if !isName || !isCall {
		return f
	}
	if arg, ok := syntax.Unparen(applied.Arg).(*syntax.Var); !ok || arg.Name != param.Name {
		return f
	}
	switch fn := applied.Fn.(type) {
	case *syntax.Ctor:
		return fn
	case *syntax.Var:
		isValue := p.local[fn.Name]
		if _, topLevel := p.source.Value(fn.Name); topLevel {
			def := definitionOf(p.source, fn.Name)
			isValue = def != nil && len(def.Params) > 0
		}
		if isValue && fn.Name != param.Name {
			return fn
		}
	}
	return f
}

// actor is a configuration's actor: its buffers, and a thread.
func (t *tidyChannels) actor(n *syntax.Actor) syntax.Process {
	a, reference := n.Name.Name, n.Name.Name
	if t.shape == pair || rebinds(n.Body, a) {
		reference = t.fresh("pid")
	}
	own := reference
	if t.queued {
		own = t.ownName()
	}
	body, used := t.term(n.Body, own)
	if n.Main {
		body = t.endMain(n.Body, body, reference)
	} else {
		body = t.end(n.Body, body, reference)
	}
	if used && t.queued {
		body = let(bind(own), t.ownOf(variable(reference)), body)
	}
	if reference != a && (used || t.shape != single) {
		body = let(bind(reference), t.referenceTo(a), body)
	}
	return parallel(t.buffers(n, applyAll(t.node, n.Values)), from(n, &syntax.Thread{Main: n.Main, Body: body}))
}
