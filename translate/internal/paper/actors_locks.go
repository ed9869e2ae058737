package paper

import (
	"cmp"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/helpers"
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
	if t.added["keep"] == "" {
		return nil
	}
	job := t.added["Job"]
	switch n := n.(type) {
	case *syntax.Alias:
		return t.lockHelper(n, n.Name.Name)
	case *syntax.Def:
		if n.Name.Name == t.added["ask"] {
			return t.askEarly(n)
		}
		return t.lockHelper(n, n.Name.Name)
	case *syntax.TypeDecl:
		if n.Name.Name == job || n.Name.Name == t.added["Action"] {
			return withMailbox(n, job) // their functions run in the lock's actor
		}
	case *syntax.Buffer:
		return t.lockActor(n, job)
	}
	return nil
}

// lockHelper returns the declaration of actors_locks.lact that takes the place of n, or nil if there is none.
func (t *actors) lockHelper(n syntax.Node, name string) syntax.Node {
	nameInLibrary := strings.TrimRight(name, "'")
	if t.added[nameInLibrary] != name {
		return nil
	}
	locks := pass.LoadLibrary(helpers.Flags{"wait": t.withWait, "choose": t.withChoose}, "actors_locks.lact")
	helper := locks.Declaration(nameInLibrary)
	if helper == nil {
		return nil
	}
	return From(n, Mapped(helper, func(_, part syntax.Node) syntax.Node {
		if name := NameOf(part); name != nil {
			*name = t.outputName(*name)
		}
		return From(Inferred(), part) // its span in the library means nothing in n's text
	}))
}

// outputName returns what the output calls a name in actors_locks.lact: a helper of this pass or of plain-channels, or a variable.
func (t *actors) outputName(name string) string {
	if t.Helpers.Declaration(name) != nil {
		return t.Helpers.Name(name)
	}
	return cmp.Or(t.added[name], name)
}

// askEarly translates "def ask(lock, job, bell) = transact(lock, job); take bell". Only its owner takes from
// a bell, so it can ask the bell's actor before anyone knows of it, which spares a search many states.
func (t *actors) askEarly(n *syntax.Def) *syntax.Def {
	steps := n.Body.(*syntax.Seq)
	t.beforeAnswer = t.Expr(steps.First)
	defer func() { t.beforeAnswer = nil }()
	return From(n, &syntax.Def{Name: Clone(n.Name), Params: TranslatedAll(t.node, n.Params), Body: t.Expr(steps.Rest)})
}

// withMailbox gives each arrow in n the mailbox type of that name.
func withMailbox(n *syntax.TypeDecl, mailbox string) *syntax.TypeDecl {
	return Mapped(n, func(_, part syntax.Node) syntax.Node {
		if arrow, ok := part.(*syntax.TypeArrow); ok {
			arrow.Mailbox = Named(mailbox)
		}
		return part
	})
}

// lockActor translates a lock's buffer, which holds Job(fun _ -> LEDGER). It returns nil for any other buffer.
func (t *actors) lockActor(n *syntax.Buffer, job string) (actor syntax.Node) {
	syntax.Inspect(n, func(part syntax.Node) bool {
		value, ok := part.(*syntax.Apply)
		if ok && Is[*syntax.Ctor](value.Fn) && *NameOf(value.Fn) == job {
			ledger := Clone(value.Arg.(*syntax.Fun).Body)
			actor = &syntax.Actor{Name: Clone(n.Name), Body: Call(Variable(t.added["keep"]), ledger)}
		}
		return actor == nil
	})
	return actor
}
