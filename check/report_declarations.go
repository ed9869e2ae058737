package check

import (
	"fmt"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// mustBeWritten reports a part of a "type" or "alias" that is left to inference.
func (c *reporter) mustBeWritten(w syntax.Type) {
	message := "`_` cannot be inferred in a `type` or `alias`"
	help := "write the type, or add a parameter for it"
	switch w := w.(type) {
	case *syntax.TypeArrow:
		message = "a function in a `type` or `alias` needs its mailbox type"
		help = "say which actors can call it, as in `" + wording.Brief(c.source(w.From),
			"A") + " -{Msg}-> " + wording.Brief(c.source(w.To), "B") + "`,\n" +
			"or add a type parameter for the mailbox"
	case *syntax.TypeName:
		message = "an `ActorRef` in a `type` or `alias` needs its mailbox type"
		help = "say what the actor receives, as in `ActorRef(Int)`"
	}
	c.reject(w, codeNeedsAnnotation, message, "nothing here is inferred", help)
}

func (c *reporter) wrongTypeArguments(w *syntax.TypeName, params int, g *global) {
	d := c.problem(w, codeTypeMismatch, "`%s` takes %s, but is given %s",
		w.Name.Name, wording.Count(params, "type argument"), wording.Number(len(w.Args)))
	if params > 0 {
		d.Help = "write it as in `" + w.Name.Name + "(" + wording.Repeated("Int", params) + ")`"
	}
	if g != nil && g.item >= 0 {
		d.Related = []syntax.Related{{Span: c.result.declaredAt(g.target), Message: "declared here"}}
	} else if w.Name.Name == "ActorRef" {
		d.Message = "`ActorRef` takes a mailbox type, and then the type that the actor ends with or nothing more"
		d.Help = "write it as in `ActorRef(Int)`"
	}
	c.add(d)
}

func (c *reporter) declaredBuiltinType(declared *syntax.Ident) {
	c.reject(declared, codeDuplicate, "`"+declared.Name+"` is a built-in type",
		"declared again here", "choose another name; of the built-in types only `Option` can be hidden")
}

func (c *reporter) repeatedParameter(declared, again, first *syntax.Ident) {
	c.reject(again, codeDuplicate, "`"+declared.Name+"` has two parameters called `"+again.Name+"`",
		"the second", "rename one of them", c.see(first, "the first"))
}

func (c *reporter) cyclicAlias(m *member, decl *syntax.Alias, use syntax.Node) {
	if m.isNew(decl, "") {
		c.reject(use, codeInfiniteType, "the alias `"+decl.Name.Name+"` contains itself", "this would be expanded forever",
			"an alias is only an abbreviation. Declare a `type`, which may be recursive, or use `mu`",
			m.see(decl.Name, "declared here"))
	}
}

func (c *reporter) receivesWithoutFunction(def *syntax.Def) {
	c.reject(def.Receives, codeTypeMismatch, "`"+def.Name.Name+"` is not a function, so it has no mailbox",
		"", "`receives` gives the mailbox of a function or of `main`; remove it")
}

func (c *reporter) boundTwice(again *syntax.PatVar, first *local) {
	c.reject(again, codeDuplicate, "`"+again.Name+"` is bound twice in one pattern", "bound again here",
		"a pattern does not compare its parts. Give each its own name, then test them with `==`",
		c.see(first.node, "first bound here"))
}

func (r *Result) declaredTwice(twice duplicate) syntax.Diagnostic {
	d := syntax.Diagnostic{
		Span: r.declaredAt(twice.again), Code: codeDuplicate, Label: "declared again here",
		Related: []syntax.Related{{Span: r.declaredAt(twice.first), Message: "first declared here"}},
		Help:    "rename one of them",
	}
	d.Message = fmt.Sprintf("`%s` is declared twice", r.slice(d.Start, d.End))
	def, isDef := r.File.Items[twice.again.item].Decl.(*syntax.Def)
	switch {
	case r.graph.outlines[twice.again.item].isProgram && r.graph.outlines[twice.first.item].isProgram:
		d.Message = "this file has two programs"
		d.Help = "keep one `def main` or one `config`"
	case isDef && len(def.Params) > 0:
		d.Help = "a function has one definition, not a clause for each case. Rename one of them,\nor join them with `case`"
	case twice.again.part > 0 && twice.again.item != twice.first.item:
		d.Help = "a constructor belongs to one type, so rename one of them"
	}
	return d
}

func (c *reporter) tooLarge() {
	c.add(syntax.Diagnostic{
		Span: c.result.declaredAt(target{item: int32(c.item)}), Code: codeLimit,
		Message: "a type or a match here grows past the limit on its size",
		Label:   "in this declaration",
		Help: fmt.Sprintf("a type may have %d parts. One that doubles at each step, as when a pair is paired with itself,\n", types.MaxSize) +
			"soon has more: use a list or a `type`. Split a match on many values at once into nested ones",
	})
}
