package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A typeReader finds out what a written type means.
type typeReader struct {
	*checker
	mus Scope[muVariable]

	// In a def, variables stand for terms. In a type or an alias this is nil.
	in   *instantiation
	vars int
}

type muVariable struct {
	*syntax.Ident
	depth int // how many mus are around its own
}

// annotation returns the term for a type written in a def or a config.
func (c *checker) annotation(written syntax.Type) *term {
	r := typeReader{checker: c, in: &instantiation{checker: c}}
	return c.settledBy(written, r.in.term(r.read(written)))
}

// read returns the meaning of the type of a value, which no protocol is.
func (r *typeReader) read(written syntax.Type) *types.Type {
	t := r.readAny(written)
	if t.IsProtocol() {
		r.report.protocolAsData(written)
		return types.InvalidType
	}
	return t
}

func (r *typeReader) readAny(written syntax.Type) *types.Type {
	return r.accept(written, r.meaning(written))
}

// accept records t as the meaning of a written type, unless it is too large.
func (r *typeReader) accept(written syntax.Type, t *types.Type) *types.Type {
	r.Tick(1)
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
		return r.readAny(w.X)
	case *syntax.TypeWild:
		if r.in == nil {
			r.report.mustBeWritten(w)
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
		if isSpelledProtocol(w.Body) {
			r.report.muProtocol(w)
			return types.InvalidType
		}
		r.mus.Bind(w.Var.Name, muVariable{w.Var, r.mus.Depth()})
		body := r.read(w.Body)
		r.mus.Leave(r.mus.Depth() - 1)
		mu := types.Named(types.Mu, w.Var.Name, 0, body)
		r.noteMeaning(w.Var, mu)
		r.noteSymbol(w.Var, Symbol{Kind: TypeVariable, Name: w.Var.Name, Item: r.item, Node: w.Var})
		return mu
	case *syntax.TypeStep, *syntax.TypeChoice, *syntax.TypeEnd:
		return r.spelledOut(w)
	case *syntax.Bad, nil:
		return types.InvalidType
	}
	panic(unhandled(written))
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
	return typeVariable(r.vars - 1)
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
func (m *member) firstUseOf(text string) syntax.Node {
	if m.firstWritten == nil {
		m.firstWritten = map[string]syntax.Node{}
		Resolve(m.Decl, func(n Name) {
			if _, ok := n.Node.(*syntax.TypeVar); ok {
				m.firstWritten[n.Text] = n.Binder
			}
		})
	}
	return m.firstWritten[text]
}

func (r *typeReader) arrow(w *syntax.TypeArrow) *types.Type {
	from := r.read(w.From)
	mailbox := r.inferred(types.InvalidType)
	result := r.inferred(types.UnitType)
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
			r.report.mailboxInChannels(w)
		}
		return types.New(types.Func, from, to)
	case w.Mailbox == nil && r.in == nil:
		r.report.mustBeWritten(w)
	}
	return types.New(types.Func, from, to, mailbox, result)
}

// typeArguments reads those of w, which is g if that is known.
func (r *typeReader) typeArguments(w *syntax.TypeName, g global, known bool) []*types.Type {
	read := r.read
	switch {
	case !known || g.ambiguous || w.Name.Name == referenceTypes[syntax.Channels]:
		read = r.readAny
	case g.isBuiltin() && w.Name.Name == dualName:
		read = r.protocol
	}
	args := make([]*types.Type, len(w.Args))
	for i, arg := range w.Args {
		args[i] = read(arg)
	}
	return args
}

func (r *typeReader) named(w *syntax.TypeName) *types.Type {
	g, ok := r.result.lookup(name{w.Name.Name, true})
	args := r.typeArguments(w, g, ok)
	if binder := r.mus.Lookup(w.Name.Name); binder.Ident != nil && w.Spelling != "1" {
		r.noteSymbol(w.Name, Symbol{Kind: TypeVariable, Name: binder.Name, Item: r.item, Node: binder.Ident})
		if len(args) > 0 {
			r.report.wrongTypeArguments(w, 0, nil)
			return types.InvalidType
		}
		bound := types.Named(types.Bound, binder.Name, r.mus.Depth()-1-binder.depth)
		r.noteMeaning(w.Name, bound)
		return bound
	}
	if !ok {
		r.report.unknownType(w)
		return types.InvalidType
	}
	r.noteGlobal(w.Name, g)
	if m := r.memberAt(g.item); m != nil && !g.ambiguous {
		g.signature = r.signatureOf(m, w)
	}
	switch {
	case g.unreliable():
		return types.InvalidType
	case g.isBuiltin() && g.typ.Kind == types.Actor && len(args) < 2:
		if len(args) == 0 {
			args = append(args, r.inferred(types.InvalidType))
			if r.in == nil {
				r.report.mustBeWritten(w)
			}
		}
		args = append(args, r.inferred(types.UnitType))
	case len(args) != g.params:
		r.report.wrongTypeArguments(w, g.params, &g)
		return types.InvalidType
	}
	t := g.applied(args)
	if r.labelIndex != nil && !r.isRegular(w, t) {
		return types.InvalidType
	}
	r.noteMeaning(w.Name, t)
	return t
}

func (g global) applied(args []*types.Type) *types.Type {
	t := g.typ
	switch {
	case len(args) == 0:
	case t.Kind == types.Dual && !g.isAlias:
		return types.Opposite(args[0])
	case g.isAlias:
		t = applyTo(t, args)
	default:
		return t.WithArgs(args...)
	}
	// An alias that drops an argument, or is just one of them, is not a spelling that can be kept.
	if g.isAlias && g.typ.Kind != types.Var && g.typ.Kind != types.Invalid && (len(args) == 0 || len(types.Vars(g.typ)) == len(args)) {
		return t.WithAlias(&types.Alias{Name: g.name.text, Args: args})
	}
	return t
}

// isSpelledProtocol reports whether a type starts with "!" or "?".
func isSpelledProtocol(w syntax.Type) bool {
	switch syntax.Unparen(w).(type) {
	case *syntax.TypeStep, *syntax.TypeChoice:
		return true
	}
	return false
}
