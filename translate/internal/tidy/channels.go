package tidy

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// tidyChannels translates λact into the λch that a person would write. Only the functions that need a mailbox take one,
// only a reference that is waited for has a channel for the result, and selective receive stays a "case".
type tidyChannels struct {
	*paper.Mailboxes
	needs        *needs
	values       *pass.Values
	queued       bool                           // some receive can pass over a message, so a mailbox has a save queue
	allAwaitable bool                           // every reference has a channel for the result, an actor's own included
	keepsCalls   bool                           // a spawned call stays a call, and does not become a function and its arguments
	variables    variables                      // of the declaration at hand
	absorbed     map[*syntax.Let]bool           // each "let x = self" whose x is the name of the mailbox itself
	retries      map[*syntax.Select]*syntax.Def // the receives that try again by calling their definition
	guards       int                            // how many guards that are written twice enclose the node at hand
	err          error
}

// Channels translates λact into λch.
func Channels(program *pass.Program) (*pass.Program, error) { return toChannels(program, forPeople) }

// ChannelsForGo is [Channels] without spawnWith. Go cannot pass on the arguments of any function, unless each takes them as one pair.
func ChannelsForGo(program *pass.Program) (*pass.Program, error) { return toChannels(program, forGo) }

// ChannelsForGoCallers is [ChannelsForGo] for a program that other code calls. That may pass any reference to any
// function, so all have one form, and it needs a helper to start an actor with.
func ChannelsForGoCallers(program *pass.Program) (*pass.Program, error) {
	return toChannels(program, forGoCallers)
}

// A reader is who a translation is for.
type reader uint8

const (
	forPeople reader = iota
	forGo
	forGoCallers
)

func toChannels(program *pass.Program, meant reader) (*pass.Program, error) {
	var builtins []string
	if program.UsesBuiltin("watch") {
		builtins = append(builtins, "recover", "fail", "Ending")
	}
	if needsSaveQueue(program) {
		builtins = append(builtins, "fail")
	}
	return pass.Then(prepare.Unhide(builtins...), func(program *pass.Program) (*pass.Program, error) {
		return passMailboxes(program, meant)
	})(program)
}

func passMailboxes(program *pass.Program, meant reader) (*pass.Program, error) {
	t := &tidyChannels{
		Mailboxes:  paper.NewMailboxes(program),
		needs:      findNeeds(program),
		values:     pass.NewValues(program),
		queued:     needsSaveQueue(program),
		keepsCalls: meant != forPeople,
		absorbed:   map[*syntax.Let]bool{},
		retries:    map[*syntax.Select]*syntax.Def{},
	}
	isOpen := meant == forGoCallers
	t.allAwaitable = t.Representation != paper.Single && (isOpen || t.needs.selfAwaited || program.Uses(Is[*syntax.Config]))
	t.Pass = pass.New(program, t.library())
	if isOpen && t.allAwaitable {
		t.Helpers.Name("spawnAwaitable")
		t.Helpers.Name("await")
	} else if isOpen && (program.Uses(IsPrim(syntax.Receive)) || program.Uses(Is[*syntax.Select]) || program.Uses(IsPrim(syntax.Self))) {
		t.Helpers.Name("spawnActor")
	}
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
	flags["allAwaitable"] = t.allAwaitable
	return pass.LoadLibrary(flags, "tidy_spawn.lch", "channels_references.lch", "channels_results.lch", "tidy_mailbox.lch")
}

func (t *tidyChannels) node(n syntax.Node) syntax.Node {
	if n == syntax.Node(t.Decl()) {
		t.variables = variablesOf(t.Source, t.Decl())
	}
	switch n := n.(type) {
	case *syntax.TypeName:
		if t.NamesActorRef(n) {
			return From(n, t.referenceType(t.isAwaitable(n), n.Args...))
		}
	case *syntax.TypeArrow:
		return t.arrow(n)
	case *syntax.Def:
		return t.definition(n)
	case *syntax.Fun:
		f := *n
		f.Params, f.Body = t.abstraction(t.needs.Of(n), n.Params, nil, n.Body, t.later(n.Body))
		return &f
	case *syntax.Rec:
		params, body := t.abstraction(t.needs.Of(n), []syntax.Pattern{n.Param}, nil, n.Body, t.later(n.Body))
		return &syntax.Rec{Span: n.Span, Name: Clone(n.Name), Param: params[0], Arrow: n.Arrow, Body: body}
	case *syntax.Var, *syntax.Ctor:
		return t.reference(n.(syntax.Expr))
	case *syntax.Seq:
		return t.dropping(n)
	case *syntax.Let:
		return t.binding(n)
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
	if spawn := spawnIn(n.First); spawn != nil {
		return From(n, t.forkingBefore(spawn, n.Rest))
	}
	first := t.Expr(n.First)
	if t.Facts().TypeOf(n.First).Kind == types.Actor {
		return From(n, Let(Wildcard(), first, t.Expr(n.Rest)))
	}
	if steps, ok := first.(*syntax.Seq); ok && !Is[*syntax.Seq](n.First) && !isLong(steps.Rest) {
		return From(n, Seq(steps.First, From(steps.Rest, Seq(steps.Rest, t.Expr(n.Rest)))))
	}
	return From(n, Seq(first, t.Expr(n.Rest)))
}

// binding translates "let P = M in N".
func (t *tidyChannels) binding(n *syntax.Let) syntax.Node {
	if t.absorbed[n] {
		t.Ch() // the variable's uses are uses of the mailbox
		return t.Expr(n.Body)
	}
	if spawn := spawnIn(n.Value); spawn != nil {
		if forked := t.forkingNamed(n, spawn); forked != nil {
			return forked
		}
	}
	return syntax.Rewrite(n, t.node)
}

// later puts off the translation of m until its mailbox is known.
func (t *tidyChannels) later(m syntax.Expr) func() syntax.Expr {
	return func() syntax.Expr { return t.Expr(m) }
}

// isAwaitable reports whether a reference, or the type of one, comes with a channel for the actor's result.
func (t *tidyChannels) isAwaitable(reference syntax.Node) bool {
	return t.allAwaitable || t.needs.awaited[t.needs.Of(reference)]
}

// referenceType is ⟦ActorRef(C, R)⟧. Either of the two may be missing.
func (t *tidyChannels) referenceType(awaitable bool, effects ...syntax.Type) *syntax.TypeName {
	switch {
	case awaitable:
		return t.ActorRef(effects...).(*syntax.TypeName)
	case len(effects) == 0 || effects[0] == nil:
		return Named("ChanRef", Inferred())
	}
	return Named("ChanRef", t.Type(effects[0]))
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
		if t.isAwaitable(n.Args[1]) {
			to = t.MailboxOf(syntax.Unparen(to))
		}
		return From(n, Prim(syntax.Give, message, to))
	case syntax.Spawn:
		return t.spawning(n)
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
		body = Let(Bind(own), t.Helpers.Call("withSaveQueue", Variable(reference)), body)
	}
	if reference != a && (used || t.Representation != paper.Single) {
		body = Let(Bind(reference), t.ReferenceTo(a), body)
	}
	return Parallel(t.Buffers(n, TranslatedAll(t.node, n.Values)), From(n, &syntax.Thread{Main: n.Main, Body: body}))
}
