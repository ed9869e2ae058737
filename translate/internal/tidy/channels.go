package tidy

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// tidyChannels translates λact into the λch that a person would write. References are those of
// [paper.Mailboxes], but only the functions that need a mailbox take one, and selective receive stays a "case".
type tidyChannels struct {
	*paper.Mailboxes
	needs   *needs
	queued  bool                           // some receive can pass over a message, so a mailbox has a save queue
	retries map[*syntax.Select]*syntax.Def // the receives that try again by calling their definition
	guards  int                            // how many guards that are written twice enclose the node at hand
	err     error
}

// Channels translates λact into λch.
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
		if t.NamesActorRef(n) {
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
		return t.reference(n.(syntax.Expr))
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

// spawning is a call of the helper with the spawned body, as a function of its mailbox.
func (t *tidyChannels) spawning(helper string, n *syntax.Prim) syntax.Expr {
	return From(n, t.Helpers.Call(helper, shortened(t.Pass, Fun(t.withOwn(t.later(syntax.Unparen(n.Args[0])))))))
}

// later puts off the translation of m until its mailbox is known.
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

// ownOf makes the mailbox of the actor that a new reference refers to.
func (t *tidyChannels) ownOf(reference syntax.Expr) syntax.Expr {
	if !t.queued {
		return reference
	}
	return t.Helpers.Call("withSaveQueue", reference)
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
