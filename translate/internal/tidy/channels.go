package tidy

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// tidyChannels translates λact into the λch that a person would write. References are those of
// [channels], but only the functions that need a mailbox take one, and selective receive stays a "case".
type tidyChannels struct {
	*paper.Mailboxes
	needs   *needs
	queued  bool                           // some receive can pass over a message, so a mailbox has a save queue
	retries map[*syntax.Select]*syntax.Def // the receives that try again by calling their definition
	guards  int                            // how many guards that are written twice enclose the node at hand
	err     error
}

func Channels(program *pass.Program) (*pass.Program, error) {
	var builtins []string
	if program.UsesBuiltin("watch") {
		builtins = append(builtins, "recover", "fail", "Ending")
	}
	if needsSaveQueue(program) {
		builtins = append(builtins, "fail")
	}
	return pass.Then(prepare.Unhide(builtins...), passMailboxes)(program)
}

func passMailboxes(program *pass.Program) (*pass.Program, error) {
	t := &tidyChannels{needs: findNeeds(program), queued: needsSaveQueue(program), retries: map[*syntax.Select]*syntax.Def{}}
	t.Mailboxes = paper.NewMailboxes(program)
	t.Pass = pass.New(program, t.library())
	out, err := t.Run(syntax.Channels, t.node)
	if t.err != nil {
		return nil, t.err
	}
	return out, err
}

// library builds on the references of the paper's translation.
func (t *tidyChannels) library() *pass.Library {
	flags := t.HelperFlags()
	flags["queued"] = t.queued
	if t.Representation == paper.Single {
		return pass.LoadLibrary(flags, "tidy_spawn.lch", "tidy_mailbox.lch")
	}
	return pass.LoadLibrary(flags, "tidy_spawn.lch", "channels_references.lch", "channels_results.lch", "tidy_mailbox.lch")
}

func (t *tidyChannels) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ActorRef" && (len(n.Args) > 0 || t.Facts().TypeOf(n).Kind == types.Actor) {
			return From(n, t.ActorRef(n.Args...))
		}
	case *syntax.TypeArrow:
		return t.arrow(n)
	case *syntax.Def:
		return t.definition(n)
	case *syntax.Fun:
		f := *n
		f.Params, f.Body = t.abstraction(t.needs.Of(n), n.Params, nil, t.later(n.Body))
		return &f
	case *syntax.Rec:
		params, body := t.abstraction(t.needs.Of(n), []syntax.Pattern{n.Param}, nil, t.later(n.Body))
		return &syntax.Rec{Span: n.Span, Name: Clone(n.Name), Param: params[0], Arrow: n.Arrow, Body: body}
	case *syntax.Var, *syntax.Ctor:
		return t.name(n.(syntax.Expr))
	case *syntax.Seq:
		return t.dropping(n)
	case *syntax.Apply:
		applied := t.apply(t.needs.Of(n.Fn), t.Expr(n.Fn), t.Expr(n.Arg), n.Style)
		return From(n, applied)
	case *syntax.Paren:
		if IsPrim(syntax.Spawn)(n.X) || IsPrim(syntax.Wait)(n.X) {
			return t.node(n.X) // it becomes a call, which needs none
		}
	case *syntax.Prim:
		return t.primitive(n)
	case *syntax.Select:
		return t.selective(n)
	case *syntax.New:
		t.Restricted[n.Name] = true
		return From(n, t.Restriction(n, t.Type(n.Type), Translated(t.node, n.Body)))
	case *syntax.Par:
		return From(n, Parallel(Translated(t.node, n.Left), Translated(t.node, n.Right)))
	case *syntax.Actor:
		return t.actor(n)
	}
	return syntax.Rewrite(n, t.node)
}

// dropping translates "M; N". Only λact lets that drop the reference to a new actor without a warning.
func (t *tidyChannels) dropping(n *syntax.Seq) syntax.Node {
	if first, ok := syntax.Unparen(n.First).(*syntax.Prim); ok && first.Op == syntax.Spawn {
		return From(n, Seq(t.spawning("forkActor", first), t.Expr(n.Rest)))
	}
	if t.Facts().TypeOf(n.First).Kind == types.Actor {
		return From(n, Let(Wildcard(), t.Expr(n.First), t.Expr(n.Rest)))
	}
	return syntax.Rewrite(n, t.node)
}

func (t *tidyChannels) spawning(helper string, n *syntax.Prim) syntax.Expr {
	return From(n, t.Helpers.Call(helper, shortened(t.Pass, Fun(t.withOwn(t.later(syntax.Unparen(n.Args[0])))))))
}

func (t *tidyChannels) later(m syntax.Expr) func() syntax.Expr {
	return func() syntax.Expr { return t.Expr(m) }
}

// ownName is what an actor calls its mailbox: by a name that the declaration does not have, if there is one.
func (t *tidyChannels) ownName() string {
	choices := []string{"me", "this"}
	if t.Representation == paper.Single && !t.queued {
		choices = []string{"inbox", "me"}
	}
	return t.Fresh(choices[max(0, slices.IndexFunc(choices, func(name string) bool { return !t.Local[name] }))])
}

// withOwn builds code that has a mailbox of its own. It returns the pattern that must bind that: "_" if it is not used.
func (t *tidyChannels) withOwn(build func() syntax.Expr) (syntax.Pattern, syntax.Expr) {
	outer := t.Own
	defer func() { t.Own = outer }()
	t.Own = &paper.Mailbox{Name: t.ownName()}
	built := build()
	if !t.Own.Used {
		return Wildcard(), built
	}
	return Bind(t.Own.Name), built
}

// ownType is the type of the mailbox of an actor with this C and R, either of which may be missing.
func (t *tidyChannels) ownType(effects ...syntax.Type) syntax.Type {
	own := t.ActorRef(effects...).(*syntax.TypeName)
	if t.queued {
		own.Name = Ident(t.Helpers.Name("Mailbox"))
	}
	return own
}

func (t *tidyChannels) arrow(n *syntax.TypeArrow) syntax.Type {
	arrow := &syntax.TypeArrow{Span: n.Span, From: t.Type(n.From), Arrow: n.Arrow, To: t.Type(n.To)}
	k := t.needs.kind(t.needs.Of(n))
	switch {
	case k.withMailbox && k.withArgument:
		arrow.From = &syntax.TypeBinary{Op: syntax.Mul, X: t.ownType(n.Mailbox, n.Result), Y: syntax.Unparen(arrow.From)}
	case k.withMailbox:
		arrow.From = t.ownType(n.Mailbox, n.Result)
	}
	return arrow
}

func (t *tidyChannels) definition(n *syntax.Def) *syntax.Def {
	def := *n
	def.Name = Clone(n.Name)
	def.Result = t.Type(n.Result)
	def.Receives = nil
	switch {
	case len(n.Params) > 0:
		if receive, ok := syntax.Unparen(n.Body).(*syntax.Select); ok {
			t.retries[receive] = n
		}
		def.Params, def.Body = t.abstraction(t.needs.TopLevel(n.Name.Name, false), n.Params, n.Receives, t.later(n.Body))
	case t.IsMain():
		def.Body = t.program(n)
	default:
		def.Body = t.Expr(n.Body)
	}
	return &def
}

// program gives main a mailbox, if it needs one.
func (t *tidyChannels) program(main *syntax.Def) syntax.Expr {
	if name := selfName(main); name != "" && t.Representation == paper.Single && !t.queued {
		defer func(outer *paper.Mailbox) { t.Own = outer }(t.Own)
		t.Own = &paper.Mailbox{Name: name}
		first := t.Expr(main.Body).(*syntax.Let)
		first.Value = From(first.Value, Prim(syntax.NewCh))
		return first
	}
	own, body := t.withOwn(t.later(main.Body))
	if Is[*syntax.PatWild](own) {
		return body
	}
	own = t.annotated(own, main.Receives)
	if t.Representation != paper.Single {
		return t.Helpers.Call("asMainActor", Fun(own, syntax.Unparen(body)))
	}
	return Let(own, t.ownOf(Prim(syntax.NewCh)), body)
}

// selfName returns x if main starts with "let x = self", and x can stand for its mailbox throughout.
func selfName(main *syntax.Def) string {
	if first, ok := main.Body.(*syntax.Let); ok && main.Receives == nil && IsPrim(syntax.Self)(first.Value) {
		if x, ok := first.Pattern.(*syntax.PatVar); ok && !Rebinds(first.Body, x.Name) {
			return x.Name
		}
	}
	return ""
}

func (t *tidyChannels) annotated(own syntax.Pattern, receives syntax.Type) syntax.Pattern {
	if receives == nil {
		return own
	}
	return Typed(own, t.ownType(receives))
}

// ownOf makes the mailbox of the actor that a new reference refers to.
func (t *tidyChannels) ownOf(reference syntax.Expr) syntax.Expr {
	if !t.queued {
		return reference
	}
	return t.Helpers.Call("withSaveQueue", reference)
}

// abstraction translates the parameters and the body of a curried function. A body whose function
// takes no mailbox may still use that of the code around it.
func (t *tidyChannels) abstraction(functions *flow.Class, params []syntax.Pattern, receives syntax.Type, build func() syntax.Expr) (_ []syntax.Pattern, body syntax.Expr) {
	params = TranslatedAll(t.node, params)
	for i, param := range params {
		k := t.needs.kind(functions)
		own := Wildcard()
		functions = functions.Part(flow.PartResult)
		switch {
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
		return From(param, own)
	}
	if all, ok := syntax.Unparen(param).(*syntax.PatTuple); ok && len(all.Items) > 0 {
		return From(param, BindTuple(append([]syntax.Pattern{own}, all.Items...)...))
	}
	both := BindTuple(own, syntax.Unparen(param))
	both.Span = syntax.Span{Start: param.Pos().Start, End: param.Pos().Start} // the checker finds duplicates by place
	return both
}

// apply calls fn, which is one of these functions.
func (t *tidyChannels) apply(functions *flow.Class, fn, arg syntax.Expr, style syntax.Style) *syntax.Apply {
	k := t.needs.kind(functions)
	all, isTuple := syntax.Unparen(arg).(*syntax.Tuple)
	switch {
	case !k.withMailbox:
		return &syntax.Apply{Fn: fn, Arg: arg, Style: style}
	case !k.withArgument:
		return Call(fn, From(arg, t.Ch()))
	case isTuple && len(all.Items) > 0:
		return Call(fn, From(all, Tuple(append([]syntax.Expr{t.Ch()}, all.Items...)...)))
	}
	return Call(fn, Tuple(t.Ch(), syntax.Unparen(arg)))
}

// name wraps a function in a "fun" where it is passed on to be called in another way than its own.
func (t *tidyChannels) name(n syntax.Expr) syntax.Expr {
	name := Clone(n)
	own := &flow.Class{}
	takesUnit := false
	v, _ := n.(*syntax.Var)
	switch {
	case t.Current.IsBuiltin(n, syntax.Watch):
		name = From(n, Variable(t.Helpers.Name("awaitEnding")))
	case t.IsPrimitiveFunction(n):
	case v == nil || t.Current.Binder(n) != nil:
		return t.Mailboxes.Name(n)
	default:
		params := pass.DefinitionOf(t.Source, v.Name).Params
		own = t.needs.TopLevel(v.Name, false)
		takesUnit = len(params) == 1 && IsUnit(params[0])
	}
	has := t.needs.kind(own).convention
	wanted := t.needs.kind(t.needs.Of(n)).convention
	if has == wanted || !has.withMailbox && !wanted.withMailbox {
		return name
	}
	param := Bind(t.Fresh("x"))
	arg := Variable(t.Fresh("x"))
	if takesUnit {
		param = BindTuple()
		arg = Unit()
	}
	params, body := t.abstraction(t.needs.Of(n), []syntax.Pattern{From(n, param)}, nil, func() syntax.Expr {
		return t.apply(own, name, arg, syntax.Call)
	})
	return From(n, Fun(params[0], body))
}

func (t *tidyChannels) primitive(n *syntax.Prim) syntax.Expr {
	switch n.Op {
	case syntax.Self:
		if t.queued {
			return From(n, t.Helpers.Call("address", t.Ch()))
		}
		return From(n, t.Ch())
	case syntax.Receive:
		return From(n, t.nextMessage())
	case syntax.Send:
		message := t.Expr(n.Args[0])
		to := t.Expr(n.Args[1])
		if t.Representation != paper.Single {
			to = t.MailboxOf(syntax.Unparen(to))
		}
		return From(n, Prim(syntax.Give, message, to))
	case syntax.Spawn:
		return t.spawning("spawnActor", n)
	case syntax.Wait:
		return From(n, t.Helpers.Call("await", t.Expr(syntax.Unparen(n.Args[0]))))
	}
	return syntax.Rewrite(n, t.node)
}

// actor is a configuration's actor: its buffers, and a thread.
func (t *tidyChannels) actor(n *syntax.Actor) syntax.Process {
	a := n.Name.Name
	reference := n.Name.Name
	if t.Representation == paper.Pair || Rebinds(n.Body, a) {
		reference = t.Fresh("pid")
	}
	own := reference
	if t.queued {
		own = t.ownName()
	}
	body, used := t.Term(n.Body, own)
	if n.Main {
		body = t.EndMain(n.Body, body, reference)
	} else {
		body = t.End(n.Body, body, reference)
	}
	if used && t.queued {
		body = Let(Bind(own), t.ownOf(Variable(reference)), body)
	}
	if reference != a && (used || t.Representation != paper.Single) {
		body = Let(Bind(reference), t.ReferenceTo(a), body)
	}
	return Parallel(t.Buffers(n, TranslatedAll(t.node, n.Values)), From(n, &syntax.Thread{Main: n.Main, Body: body}))
}
