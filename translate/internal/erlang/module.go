package erlang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

func (w *writer) module() *code.Doc {
	var opening *code.Doc
	var forms []*code.Doc
	for i, item := range w.File.Items {
		w.enter(i)
		var comments []code.Comment
		if item.Decl != nil {
			comments = w.comments.Before(max(item.Decl.Pos().Start, 0))
		}
		if i == 0 { // the comments that stand apart from the first declaration are about the whole file
			own := len(comments)
			for own > 0 && !comments[own-1].Apart {
				own--
			}
			opening = commentLines(comments[:own])
			comments = comments[own:]
		}
		if form := code.Cat(commentLines(comments), w.form(i), commentLines(w.comments.Rest())); form.HasLines() {
			forms = append(forms, code.Cat(code.Line, form))
		}
	}
	entry := w.entry()
	return code.Cat(code.Lines(header), code.Line, code.Line, opening, w.attributes(), w.recordAttributes(), forms, entry, w.usedHelpers())
}

// header keeps the source's comments out of the lines where escript looks for flags, and the compiler for an
// encoding. Its flag raises the limit on processes, since every channel is one. Each slot costs 16 bytes at the start.
const header = "%% Translated by Metaphor. Run it with escript.\n%%! +P 4194304"

// moduleName returns the file's name if Erlang allows a module to have it, or else one that it does allow.
func moduleName(file string) string {
	name := strings.ToValidUTF8(file, "_")
	isForbidden := func(r rune) bool { // all but the visible characters of Latin-1, and the space
		return r > 'ÿ' || r < ' ' || r >= 0x7F && r <= 0xA0
	}
	switch {
	case name == "" || name[0] == '<' || strings.ContainsFunc(name, isForbidden):
		return "main"
	case reserved()["modules "+name]:
		return name + "_"
	}
	return name
}

func (w *writer) attributes() *code.Doc {
	lines := []*code.Doc{code.Cat("-module(", atom(moduleName(w.Module)), ")."), code.Cat("-mode(compile).")}
	list := func(attribute string, items []*code.Doc) {
		if len(items) > 0 {
			lines = append(lines, code.Cat(attribute, "(", bracketed("[", items, "]"), ")."))
		}
	}
	list("-export", w.exported.functions)
	list("-export_type", w.exported.types)
	// The compiler folds constants, and then warns of arms that are never taken, values that are dropped and
	// division by zero. Any source may have those, and escript would print the warnings among the program's lines.
	lines = append(lines, code.Cat("-compile(nowarn_opportunistic)."))
	return code.Cat(code.Join(lines, code.Line), code.Line)
}

func (w *writer) form(index int) *code.Doc {
	var form *code.Doc
	switch decl := w.item.Decl.(type) {
	case *syntax.TypeDecl:
		form = w.typeAttribute(decl.Name, decl.Params, w.Declared(index)[0].Type)
	case *syntax.Alias:
		form = w.typeAttribute(decl.Name, decl.Params, w.Declared(index)[0].Type)
	case *syntax.Config:
		form = code.Cat(clause(call("main"), w.configuration(decl)), ".")
	case *syntax.Def:
		d := w.definitionAt(index)
		if !d.reached {
			w.exported.functions = append(w.exported.functions, code.Cat(fmt.Sprintf("%s/%d", d.atom, d.arity)))
		}
		form = code.Cat(w.spec(d, w.Declared(index)[0].Type), code.Join(w.functionClauses(d), ";", code.Line), ".")
	default:
		return nil
	}
	return code.Cat(w.from(w.item.Decl, form), code.Line)
}

// configuration starts all actors idle, so that each can know the others and have its messages before it runs.
func (w *writer) configuration(c *syntax.Config) *code.Doc {
	var starts, messages, bodies, main block
	values := map[*variable]*code.Doc{}
	var order []*variable
	var visit func(syntax.Node)
	visit = func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.New:
			defer w.scope.Leave(w.scope.Depth())
			order = append(order, w.declare(n.Name.Name))
			visit(n.Body)
		case *syntax.Actor:
			v := w.scope.Lookup(n.Name.Name)
			for _, e := range n.Values {
				messages.add(w.use(v), " ! ", w.expression(&messages, e).Doc)
			}
			if n.Main {
				values[v] = call("self")
				w.finish(&main, n.Body, valueUsed)
				return
			}
			w.used["await_body"] = true
			values[v] = w.spawn(code.Cat("fun await_body/0"))
			bodies.add(w.commentsAbove(n), w.use(v), " ! ", w.thunk(n.Body))
		default:
			syntax.Children(n, visit)
		}
	}
	visit(c.Body)
	for _, v := range order {
		starts.bind(v.binding, values[v])
	}
	if len(main.lines) == 0 {
		main.add("ok")
	}
	return (&block{lines: slices.Concat(starts.lines, messages.lines, bodies.lines, main.lines)}).doc()
}

// entry writes the function that escript calls.
func (w *writer) entry() *code.Doc {
	main, ok := w.Main()
	if !ok {
		// Those who call the module's functions need the tables that run_main makes.
		usesTables := func(h *helper) bool { return strings.Contains(h.text, "ets:") }
		if slices.ContainsFunc(w.neededHelpers(), usesTables) {
			w.used["run_main"] = true
			w.exported.functions = append(w.exported.functions, code.Cat("run_main/2"))
		}
		return nil
	}
	w.exported.functions = slices.Insert(w.exported.functions, 0, code.Cat("main/1"))
	show := "integer_to_binary"
	var labels *code.Doc
	t := w.typeOfMain(main)
	switch t.Kind {
	case types.Int:
	case types.Unit, types.Bool, types.Var:
		show = "atom_to_binary"
	default:
		show = "show_value"
		labels = w.labels(t)
		w.used[show] = true
	}
	run := w.helper("run_main", code.Cat("fun main/0"), code.Cat("fun ", show, "/1"))
	const spec = "-spec main([string()]) -> no_return()."
	return code.Cat(code.Line, spec, code.Line, clause(code.Cat("main(_Args)"), run), ".", code.Line, labels)
}

func (w *writer) typeOfMain(item int) *types.Type {
	config, ok := w.File.Items[item].Decl.(*syntax.Config)
	if !ok {
		return w.Declared(item)[0].Type
	}
	t := types.UnitType
	syntax.Inspect(config, func(n syntax.Node) bool {
		if a, ok := n.(*syntax.Actor); ok && a.Main {
			t = w.Facts(item).TypeOf(a.Body)
		}
		return true
	})
	return t
}

// labels writes the table of the constructors that a value of type t may hold.
func (w *writer) labels(t *types.Type) *code.Doc {
	var entries []*code.Doc
	type declaredType struct {
		name string
		id   int
	}
	listed := map[declaredType]bool{}
	w.Parts(t, func(part *types.Type) {
		w.Tick(1)
		key := declaredType{part.Name, part.ID}
		if part.Kind != types.Data || listed[key] {
			return
		}
		listed[key] = true
		for _, c := range w.Constructors(part) {
			tag := w.constructors[c.Name]
			if part.ID == types.Builtin {
				tag = builtinConstructors[c.Name]
			}
			label := quote(w.Label(c.Name), '"')
			entries = append(entries, code.Cat(fmt.Sprintf("{%s, %d} => %s", tag.atom, tag.fields, label)))
		}
	})
	return code.Cat(code.Line, "%% The source's name for each tag in main's value, by its number of fields.", code.Line,
		clause(call("value_labels"), bracketed("#{", entries, "}")), ".", code.Line)
}
