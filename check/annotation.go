package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A typeReader finds out what a written type means.
type typeReader struct {
	*checker
	binders []*syntax.Ident // of the enclosing mus, innermost last

	// In a def, variables stand for terms. In a type or an alias this is nil.
	in   *instantiation
	vars int
}

// annotation returns the term for a type written in a def or a config.
func (c *checker) annotation(written syntax.Type) *term {
	r := typeReader{checker: c, in: &instantiation{checker: c}}
	return c.settledBy(written, r.in.term(r.read(written)))
}

func (r *typeReader) read(written syntax.Type) *types.Type {
	t := r.meaning(written)
	if t.Size() > types.MaxSize {
		panic(overBudget{})
	}
	r.noteMeaning(written, t)
	return t
}

func (r *typeReader) noteMeaning(n syntax.Node, t *types.Type) {
	switch {
	case !r.recording:
	case r.in != nil:
		r.note(n).term = r.in.term(t)
	default:
		r.note(n).typ = t
	}
}

func (r *typeReader) meaning(written syntax.Type) *types.Type {
	switch w := written.(type) {
	case *syntax.TypeParen:
		return r.read(w.X)
	case *syntax.TypeWild:
		if r.in == nil {
			r.mustBeWritten(w, "`_` cannot be inferred in a `type` or `alias`", "write the type, or add a parameter for it")
		}
		return r.inferred(types.InvalidType)
	case *syntax.TypeVar:
		return r.variable(w)
	case *syntax.TypeName:
		return r.named(w)
	case *syntax.TypeBinary:
		if w.Op == syntax.Add {
			return types.New(types.Sum, r.read(w.X), r.read(w.Y))
		}
		return types.New(types.Product, r.read(w.X), r.read(w.Y))
	case *syntax.TypeArrow:
		return r.arrow(w)
	case *syntax.TypeMu:
		r.binders = append(r.binders, w.Var)
		body := r.read(w.Body)
		r.binders = r.binders[:len(r.binders)-1]
		mu := types.Named(types.Mu, w.Var.Name, 0, body)
		r.noteMeaning(w.Var, mu)
		r.noteSymbol(w.Var, Symbol{Kind: TypeVariable, Name: w.Var.Name, Item: r.item, Node: w.Var})
		return mu
	}
	return types.InvalidType
}

// inferred returns a type that is left to inference, or in a declaration the given one.
func (r *typeReader) inferred(otherwise *types.Type) *types.Type {
	if r.in == nil {
		return otherwise
	}
	return r.standingFor(r.fresh())
}

func (r *typeReader) standingFor(t *term) *types.Type {
	r.in.set(r.vars, t)
	r.vars++
	return types.NewVar(r.vars - 1)
}

func (r *typeReader) variable(w *syntax.TypeVar) *types.Type {
	if r.in == nil {
		return r.typeParameter(w)
	}
	v := r.written[w.Name]
	if v == nil {
		if r.written == nil {
			r.written = map[string]*term{}
		}
		v = r.fresh()
		v.rigid = []rigidName{{r.member, w}}
		r.written[w.Name] = v
	}
	if r.recording {
		r.noteSymbol(w, Symbol{Kind: TypeVariable, Name: w.Name, Item: r.item, Node: r.firstUseOf(w.Name)})
	}
	return r.standingFor(v)
}

// firstUseOf returns where a type variable first stands in the source, which may not be where it is first checked.
func (m *member) firstUseOf(text string) *syntax.TypeVar {
	if m.firstWritten == nil {
		m.firstWritten = map[string]*syntax.TypeVar{}
		syntax.Inspect(m.Decl, func(n syntax.Node) bool {
			if v, ok := n.(*syntax.TypeVar); ok && m.firstWritten[v.Name] == nil {
				m.firstWritten[v.Name] = v
			}
			return true
		})
	}
	return m.firstWritten[text]
}

func (r *typeReader) arrow(w *syntax.TypeArrow) *types.Type {
	from := r.read(w.From)
	mailbox, result := r.inferred(types.InvalidType), r.inferred(types.UnitType)
	if w.Mailbox != nil {
		mailbox = r.read(w.Mailbox)
	}
	if w.Result != nil {
		result = r.read(w.Result)
	}
	to := r.read(w.To)
	switch {
	case r.calculus == syntax.Channels:
		if w.Mailbox != nil {
			r.mailboxInChannels(w)
		}
		return types.New(types.Func, from, to)
	case w.Mailbox == nil && r.in == nil:
		r.mustBeWritten(w, "a function in a `type` or `alias` needs its mailbox type",
			"say which actors can call it, as in `"+brief(r.source(w.From), "A")+" -{Msg}-> "+brief(r.source(w.To), "B")+"`,\n"+
				"or add a type parameter for the mailbox")
	}
	return types.New(types.Func, from, to, mailbox, result)
}

func (r *typeReader) mustBeWritten(n syntax.Node, message, help string) {
	d := r.problem(n, "needs-annotation", "%s", message)
	d.Label, d.Help = "nothing here is inferred", help
	r.report(d)
}

func (r *typeReader) named(w *syntax.TypeName) *types.Type {
	args := make([]*types.Type, len(w.Args))
	for i, arg := range w.Args {
		args[i] = r.read(arg)
	}
	for i, binder := range slices.Backward(r.binders) {
		if binder.Name == w.Name.Name && w.Spelling != "1" {
			r.noteSymbol(w.Name, Symbol{Kind: TypeVariable, Name: binder.Name, Item: r.item, Node: binder})
			if len(args) > 0 {
				return r.wrongTypeArguments(w, 0, nil)
			}
			bound := types.Named(types.Bound, binder.Name, len(r.binders)-1-i)
			r.noteMeaning(w.Name, bound)
			return bound
		}
	}
	g, ok := r.result.lookup(name{w.Name.Name, true})
	if !ok {
		r.unknownType(w)
		return types.InvalidType
	}
	r.noteGlobal(w.Name, g)
	if m := r.memberAt(g.item); m != nil && !g.ambiguous {
		g.signature = r.signatureOf(m, w)
	}
	switch {
	case g.unreliable():
		return types.InvalidType
	case g.item < 0 && g.typ.Kind == types.Actor && len(args) < 2:
		if len(args) == 0 {
			if args = append(args, r.inferred(types.InvalidType)); r.in == nil {
				r.mustBeWritten(w, "an `ActorRef` in a `type` or `alias` needs its mailbox type", "say what the actor receives, as in `ActorRef(Int)`")
			}
		}
		args = append(args, r.inferred(types.UnitType))
	case len(args) != g.params:
		return r.wrongTypeArguments(w, g.params, &g)
	}
	t := g.applied(args)
	r.noteMeaning(w.Name, t)
	return t
}

func (g global) applied(args []*types.Type) *types.Type {
	t := g.typ
	switch {
	case len(args) == 0:
	case g.isAlias:
		t = types.Apply(t, args)
	default:
		return t.WithArgs(args...)
	}
	// An alias that drops an argument, or is just one of them, is not a spelling that can be kept.
	if g.isAlias && g.typ.Kind != types.Var && g.typ.Kind != types.Invalid && (len(args) == 0 || len(types.Vars(g.typ)) == len(args)) {
		return t.WithAlias(&types.Alias{Name: g.name.text, Args: args})
	}
	return t
}

func (r *typeReader) wrongTypeArguments(w *syntax.TypeName, params int, g *global) *types.Type {
	d := r.problem(w, "type-mismatch", "`%s` takes %s, but is given %s",
		w.Name.Name, count(params, "type argument"), number(len(w.Args)))
	if params > 0 {
		d.Help = "write it as in `" + w.Name.Name + "(" + repeated("Int", params) + ")`"
	}
	if g != nil && g.item >= 0 {
		d.Related = []syntax.Related{{Span: r.result.declaredAt(g.target), Message: "declared here"}}
	} else if w.Name.Name == "ActorRef" {
		d.Message = "`ActorRef` takes a mailbox type, and then the type that the actor ends with or nothing more"
		d.Help = "write it as in `ActorRef(Int)`"
	}
	r.report(d)
	return types.InvalidType
}
