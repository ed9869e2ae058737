package translate

import (
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A lock of plain-channels could go through the figure like any channel, but then processes
// queue for it in every order, and a search has many times the states. An actor is a lock
// already: it can keep the ledger, and run the jobs itself.

// keeperHelpers gives λch the types of the helpers that [actors.keeperHelper] defines in λact.
const keeperHelpers = `
// A lock is an actor that keeps a ledger, and runs one job on it at a time.
alias Lock = ChanRef(Job)

type Job = Job(Ledger -> Ledger)

def newLock(): Lock = keep(Ledger([], [], 1)); newCh

def keep(_: Ledger) = let _ = Job in ()

def transact(_: Lock, _: Ledger -> Ledger) = ()

// Moves a channel's first value to another. A new actor hears it, since a lock's mailbox is for jobs.
def forward(_: ChanRef(a), _: ChanRef(a)) = ()
`

// addedNames returns what a program calls the helpers that earlier passes added.
func addedNames(r *program) map[string]string {
	added := map[string]string{}
	for i, decl := range r.declarations() {
		if r.File.Items[i].Offset == noSource {
			check.Resolve(decl, func(name check.Name) {
				if name.Declares && name.Binder == nil {
					added[strings.TrimRight(name.Text, "'")] = name.Text
				}
			})
		}
	}
	return added
}

// keeperHelper translates a declaration that has to do with a lock's actor. It returns nil for any other.
func (t *actors) keeperHelper(n syntax.Node) syntax.Node {
	job := t.added["Job"]
	if job == "" {
		return nil
	}
	switch n := n.(type) {
	case *syntax.Alias:
		if n.Name.Name == t.added["Lock"] {
			return from(n, &syntax.Alias{Name: clone(n.Name), Type: named("ActorRef", named(job))})
		}
	case *syntax.TypeDecl:
		if n.Name.Name == job || n.Name.Name == t.added["Action"] {
			return mapped(n, func(_, part syntax.Node) syntax.Node {
				if arrow, ok := part.(*syntax.TypeArrow); ok {
					arrow.Mailbox = named(job)
				}
				return part
			})
		}
	case *syntax.Buffer: // a lock's buffer holds Job(fun _ -> LEDGER)
		var keeper syntax.Node
		syntax.Inspect(n, func(part syntax.Node) bool {
			if value, ok := part.(*syntax.Apply); ok && is[*syntax.Ctor](value.Fn) && *nameOf(value.Fn) == job {
				keeper = &syntax.Actor{Name: clone(n.Name), Body: call(variable(t.added["keep"]), clone(value.Arg.(*syntax.Fun).Body))}
			}
			return keeper == nil
		})
		return keeper
	case *syntax.Def:
		if params, body := t.keeperFunction(n, job); body != nil {
			return from(n, &syntax.Def{Name: clone(n.Name), Params: []syntax.Pattern{params}, Body: body})
		}
	}
	return nil
}

func (t *actors) keeperFunction(n *syntax.Def, job string) (params syntax.Pattern, body syntax.Expr) {
	switch n.Name.Name {
	case t.added["newLock"]:
		empty := call(constructor(t.added["Ledger"]), tuple(list(), list(), integer(firstLot)))
		return bindTuple(), prim(syntax.Spawn, call(variable(t.added["keep"]), empty))
	case t.added["keep"]:
		next := call(variable(n.Name.Name), call(variable("run"), variable("ledger")))
		return bind("ledger"), let(&syntax.PatCtor{Name: ident(job), Arg: bind("run")}, prim(syntax.Receive), next)
	case t.added["transact"]:
		return bindTuple(bind("lock"), bind("job")), prim(syntax.Send, call(constructor(job), variable("job")), variable("lock"))
	case t.added["forward"]:
		var relay syntax.Expr = prim(syntax.Send, t.request(syntax.Inl, "Give", variable("v")), variable("to"))
		if t.withWait {
			relay = seq(relay, variable("v"))
		}
		ask := prim(syntax.Send, t.request(syntax.Inr, "Take", variable("relay")), variable("from"))
		return bindTuple(bind("from"), bind("to")), let(bind("relay"), prim(syntax.Spawn, let(bind("v"), t.answer(), relay)), ask)
	case t.added["ask"]: // only its owner takes from a bell, so it can ask before anyone knows of it
		steps := n.Body.(*syntax.Seq)
		t.meanwhile = t.expr(steps.First)
		defer func() { t.meanwhile = nil }()
		return apply(t.node, n.Params[0]), t.expr(steps.Rest)
	}
	return nil, nil
}
