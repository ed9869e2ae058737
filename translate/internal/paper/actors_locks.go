package paper

import (
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// addedNames returns what a program calls the helpers that earlier passes added.
func addedNames(program *pass.Program) map[string]string {
	added := map[string]string{}
	for i, decl := range program.Declarations() {
		if program.File.Items[i].Offset == pass.NoSource {
			check.Resolve(decl, func(name check.Name) {
				if name.Declares && name.Binder == nil {
					added[strings.TrimRight(name.Text, "'")] = name.Text
				}
			})
		}
	}
	return added
}

// lockDeclaration translates a declaration that has to do with a lock's actor. It returns nil for any other.
func (t *actors) lockDeclaration(n syntax.Node) syntax.Node {
	job := t.added["Job"]
	if job == "" {
		return nil
	}
	switch n := n.(type) {
	case *syntax.Alias:
		if n.Name.Name == t.added["Lock"] {
			return From(n, &syntax.Alias{Name: Clone(n.Name), Type: Named("ActorRef", Named(job))})
		}
	case *syntax.TypeDecl:
		if n.Name.Name == job || n.Name.Name == t.added["Action"] {
			return Mapped(n, func(_, part syntax.Node) syntax.Node {
				if arrow, ok := part.(*syntax.TypeArrow); ok {
					arrow.Mailbox = Named(job)
				}
				return part
			})
		}
	case *syntax.Buffer: // a lock's buffer holds Job(fun _ -> LEDGER)
		var keeper syntax.Node
		syntax.Inspect(n, func(part syntax.Node) bool {
			if value, ok := part.(*syntax.Apply); ok && Is[*syntax.Ctor](value.Fn) && *NameOf(value.Fn) == job {
				keeper = &syntax.Actor{Name: Clone(n.Name), Body: Call(Variable(t.added["keep"]), Clone(value.Arg.(*syntax.Fun).Body))}
			}
			return keeper == nil
		})
		return keeper
	case *syntax.Def:
		if params, body := t.lockFunction(n, job); body != nil {
			return From(n, &syntax.Def{Name: Clone(n.Name), Params: []syntax.Pattern{params}, Body: body})
		}
	}
	return nil
}

func (t *actors) lockFunction(n *syntax.Def, job string) (params syntax.Pattern, body syntax.Expr) {
	switch n.Name.Name {
	case t.added["newLock"]:
		empty := Call(Constructor(t.added["Ledger"]), Tuple(List(), List(), Integer(pass.FirstLot)))
		return BindTuple(), Prim(syntax.Spawn, Call(Variable(t.added["keep"]), empty))
	case t.added["keep"]:
		next := Call(Variable(n.Name.Name), Call(Variable("run"), Variable("ledger")))
		return Bind("ledger"), Let(&syntax.PatCtor{Name: Ident(job), Arg: Bind("run")}, Prim(syntax.Receive), next)
	case t.added["transact"]:
		return BindTuple(Bind("lock"), Bind("job")), Prim(syntax.Send, Call(Constructor(job), Variable("job")), Variable("lock"))
	case t.added["forward"]:
		var relay syntax.Expr = Prim(syntax.Send, t.request(syntax.Inl, "Give", Variable("v")), Variable("to"))
		if t.withWait {
			relay = Seq(relay, Variable("v"))
		}
		ask := Prim(syntax.Send, t.request(syntax.Inr, "Take", Variable("relay")), Variable("from"))
		return BindTuple(Bind("from"), Bind("to")), Let(Bind("relay"), Prim(syntax.Spawn, Let(Bind("v"), t.answer(), relay)), ask)
	case t.added["ask"]: // only its owner takes from a bell, so it can ask before anyone knows of it
		steps := n.Body.(*syntax.Seq)
		t.beforeAnswer = t.Expr(steps.First)
		defer func() { t.beforeAnswer = nil }()
		return Translated(t.node, n.Params[0]), t.Expr(steps.Rest)
	}
	return nil, nil
}
