package erlang

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// The headers keep the source's comments out of the lines where escript looks for flags, and the compiler for an
// encoding. A program's flag raises the limit on processes. Each slot costs 16 bytes at the start.
const (
	programHeader = "%% Translated by Metaphor. Run it with escript.\n%%! +P 4194304"
	libraryHeader = "%% Translated by Metaphor.\n%% Any process may call it, with no set-up."
)

func (w *writer) module() *code.Doc {
	forms := w.forms()
	exports := w.exportedFunctions()
	header := libraryHeader
	var entry, harness *code.Doc
	if w.isProgram {
		header = programHeader
		entry = w.entry()
	}
	needed := w.neededParts()
	if w.isProgram {
		harness = w.harness(entry, needed)
	}
	body := code.Cat(w.declarations(forms, needed), w.writeParts(partsIn(needed, supportFiles...)), harness)
	return code.Cat(code.Lines(header), code.Line, code.Line, w.opening(), w.attributes(exports), w.recordAttributes(), body)
}

// A form is the Erlang for one item.
type form struct {
	above []code.Comment
	text  *code.Doc // nil for an item that only has comments
	below []code.Comment
}

// forms writes the items that the module needs, and leaves nil for the others. The compiler warns of a function that
// nothing calls, so the public defs that main's Erlang does not lead to are exported, and the other such defs left out.
func (w *writer) forms() []*form {
	forms := make([]*form, len(w.File.Items))
	for i, item := range w.File.Items {
		isUsersType := w.definitionAt(i) == nil && w.origins[i].library == ""
		if item.Decl == nil || isUsersType || w.isMain(i) {
			w.mentioned = append(w.mentioned, i)
		}
	}
	w.writeMentioned(forms)
	for _, d := range w.definitions() {
		if d.isPublic() && forms[d.item] == nil {
			d.exported = true
			w.mention(d)
		}
	}
	w.writeMentioned(forms)
	return forms
}

// writeMentioned writes the items that have been mentioned, and those that they mention in turn.
func (w *writer) writeMentioned(forms []*form) {
	for len(w.mentioned) > 0 {
		item := w.mentioned[0]
		w.mentioned = w.mentioned[1:]
		library := w.origins[item].library
		if w.nativeTypes[library] && tree.Is[*syntax.TypeDecl](w.File.Items[item].Decl) {
			w.used[library+"()"] = true
		} else if forms[item] == nil {
			forms[item] = w.form(item)
		}
	}
}

func (w *writer) form(index int) *form {
	w.enter(index)
	f := &form{}
	if w.item.Decl != nil {
		f.above = w.comments.Before(max(w.item.Decl.Pos().Start, 0))
		f.text = w.from(w.item.Decl, w.attributeOrFunction(index))
	}
	f.below = w.comments.Rest()
	if index == 0 || w.origins[index].library != "" {
		_, f.above = splitComments(f.above)
	}
	return f
}

// splitComments tells the comments that stand apart from a declaration, and so are about its file, from its own.
func splitComments(comments []code.Comment) (apart, own []code.Comment) {
	first := len(comments)
	for first > 0 && !comments[first-1].Apart {
		first--
	}
	return comments[:first], comments[first:]
}

// opening writes the comments that are about the whole file.
func (w *writer) opening() *code.Doc {
	if len(w.File.Items) == 0 || w.File.Items[0].Decl == nil {
		return nil
	}
	first := w.File.Items[0]
	apart, _ := splitComments(code.CommentsOf(first).Before(max(first.Decl.Pos().Start, 0)))
	return commentLines(apart)
}

func (w *writer) attributeOrFunction(index int) *code.Doc {
	switch decl := w.item.Decl.(type) {
	case *syntax.TypeDecl:
		return w.typeAttribute(decl.Name, decl.Params, w.Declared(index)[0].Type)
	case *syntax.Alias:
		return w.typeAttribute(decl.Name, decl.Params, w.Declared(index)[0].Type)
	case *syntax.Config:
		return code.Cat(clause(call("main"), w.configuration(decl)), ".")
	case *syntax.Def:
		d := w.definitionAt(index)
		return code.Cat(w.spec(d, w.Declared(index)[0].Type), code.Join(w.functionClauses(d), ";", code.Line), ".")
	}
	panic(unhandled(w.item.Decl))
}

// declarations puts the forms in order. Those of each import have a heading, and are followed by its native parts.
func (w *writer) declarations(forms []*form, needed []*part) *code.Doc {
	sections := make([][]*code.Doc, len(w.Linked.Sources()))
	headings := make([]*code.Doc, len(sections))
	libraries := make([]string, len(sections))
	for i, f := range forms {
		o := w.origins[i]
		switch {
		case !o.isOwn() && headings[o.source] == nil: // the linker starts each import with a comment that names it
			headings[o.source] = code.Cat(code.Line, "%%%", f.below[0].Text, code.Line)
			libraries[o.source] = o.library
		case f == nil || f.text == nil && (len(f.below) == 0 || o.library != ""):
		case f.text == nil:
			f.below[len(f.below)-1].Apart = false
			sections[o.source] = append(sections[o.source], code.Cat(code.Line, commentLines(f.below)))
		default:
			written := code.Cat(code.Line, commentLines(f.above), f.text, code.Line, commentLines(f.below))
			sections[o.source] = append(sections[o.source], written)
		}
	}
	var docs []*code.Doc
	for source, section := range sections {
		natives := partsIn(needed, nativeFile(libraries[source]))
		if len(section)+len(natives) > 0 {
			docs = append(docs, code.Cat(headings[source], section, w.writeParts(natives)))
		}
	}
	return code.Cat(docs)
}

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

// exportedFunctions returns a list for each -export.
func (w *writer) exportedFunctions() [][]string {
	var own, forChannels []string
	if w.isProgram {
		own = append(own, "main/1")
	}
	for _, d := range w.definitions() {
		if d.exported {
			own = append(own, fmt.Sprintf("%s/%d", d.atom, d.arity))
		}
	}
	if !w.isProgram && w.used["channel()"] {
		for _, f := range channelInterface {
			forChannels = append(forChannels, fmt.Sprintf("%s/%d", w.need(f.name, f.arity), f.arity))
		}
	}
	return [][]string{own, forChannels}
}

// exportedTypes returns all but those of the standard library, since the compiler warns of one that nothing mentions.
func (w *writer) exportedTypes() (exported []string) {
	for i, item := range w.File.Items {
		var params []*syntax.Ident
		switch decl := item.Decl.(type) {
		case *syntax.TypeDecl:
			params = decl.Params
		case *syntax.Alias:
			params = decl.Params
		default:
			continue
		}
		if w.origins[i].library == "" {
			exported = append(exported, fmt.Sprintf("%s/%d", w.typeNames[pass.DeclaredName(item.Decl).Name].atom, len(params)))
		}
	}
	if !w.isProgram && w.used["channel()"] {
		exported = append(exported, "channel/1")
	}
	return exported
}

func (w *writer) attributes(exports [][]string) *code.Doc {
	lines := []*code.Doc{code.Cat("-module(", atom(moduleName(w.Module)), ").")}
	if w.isProgram {
		lines = append(lines, code.Cat("-mode(compile)."))
	}
	list := func(before string, items []string, after string) {
		if len(items) > 0 {
			lines = append(lines, code.Cat(before, bracketed("[", mapSlice(items, word), "]"), after))
		}
	}
	for _, functions := range exports {
		list("-export(", functions, ").")
	}
	list("-export_type(", w.exportedTypes(), ").")
	list("-compile({no_auto_import, ", w.overridden, "}).")
	// The compiler folds constants, and then warns of arms that are never taken, values that are dropped and
	// division by zero. Any source may have those, and escript would print the warnings among the program's lines.
	lines = append(lines, code.Cat("-compile(nowarn_opportunistic)."))
	return code.Cat(code.Join(lines, code.Line), code.Line)
}
