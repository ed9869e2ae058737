package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/syntax"
)

// This file reports the mistakes in taking a field with a dot.

// isMissingImport reports "a.b" as a module's name, if no value is called a.
func (c *reporter) isMissingImport(e *syntax.Access) bool {
	v, ok := e.X.(*syntax.Var)
	if !ok || c.recording || c.byName.Lookup(v.Name) != nil {
		return false
	}
	_, isGlobal := c.result.lookup(name{text: v.Name})
	if isGlobal || !c.isLibraryPrefix(v) && len(c.result.ownersOf(e.Name.Name)) > 0 {
		return false
	}
	c.unknownValue(e, v.Name+"."+e.Name.Name)
	return true
}

func (c *reporter) isLibraryPrefix(e syntax.Expr) bool {
	v, ok := e.(*syntax.Var)
	return ok && wording.LibraryPrefixes[c.calculus][v.Name] == v.Name
}

// methodAdvice says what to write for "x.name", where x has no such field and no type in view has either.
func (c *reporter) methodAdvice(e *syntax.Access) string {
	field := e.Name.Name
	whole := c.asAtom(e.X, "…")
	if field == "send" || field == "give" {
		return "a value has no methods: write `" + field + " … " + whole + "`, with what is sent first"
	}
	if c.isLibraryPrefix(e.X) {
		return "if you meant the module, write `import std/" + whole + "` at the top of the file"
	}
	if call, ok := c.parent(e).(*syntax.Apply); ok && call.Fn == syntax.Expr(e) {
		return "a value has no methods: call `" + field + "(" + whole + ")`"
	}
	return "fields are named in a `type`, as in `type Point = Point(" + field + ": Int)`. Take a tuple apart with `let (a, b) = … in …`"
}

func (c *reporter) noFields(e *syntax.Access, t *term) {
	if e.Name.Name == "" {
		return
	}
	d := c.problem(e.Name, codeTypeMismatch, "%s, which has no field `%s`", c.statement(e.X, "value", c.spell(t)[0]), e.Name.Name)
	d.Label = "no such field"
	d.Help = c.methodAdvice(e)
	c.add(d)
}

func (c *reporter) noCommonField(e *syntax.Access, t *term, owner *signature) {
	field := e.Name.Name
	if field == "" {
		return
	}
	var having, lacking, common []string
	for _, one := range owner.constructors {
		if one.fieldType(field) != nil {
			having = append(having, one.name)
		} else {
			lacking = append(lacking, one.name)
		}
	}
	for _, s := range c.result.Fields(owner.typ) {
		common = append(common, s.Name)
	}
	d := c.problem(e.Name, codeUnknownName, "%s has no field `%s`", c.spell(t)[0], field)
	d.Label = "no such field"
	switch {
	case having != nil:
		d.Code = codeTypeMismatch
		d.Message = fmt.Sprintf("the constructors of %s have the field `%s` at different types", c.spell(t)[0], field)
		d.Label = "a dot needs a field that every constructor has"
		d.Help = fmt.Sprintf("take it out with `case`, as in `case %s { | %s(%s = x, ..) -> … }`", c.asAtom(e.X, "…"), having[0], field)
		if lacking != nil {
			d.Message = fmt.Sprintf("not every %s has the field `%s`: it is not in %s", c.spell(t)[0], field, quotedNames(lacking, "or"))
		}
	case common != nil:
		c.offerFields(&d, field, common, common)
	default:
		d.Help = "take it apart with `case` or `let`. To use a dot, name the fields in its `type`, as in `Point(x: Int, y: Int)`"
	}
	c.add(d)
}

// unknownOwners reports the fields that are taken from values of no known type.
func (c *reporter) unknownOwners(pending []access) {
	slices.SortStableFunc(pending, func(a, b access) int { return a.span().Start - b.span().Start })
	for _, a := range pending {
		c.member = a.member
		if e := a.node.(*syntax.Access); !c.resolve(a.whole).poisoned && e.Name.Name != "" {
			c.unknownOwner(e)
		}
		c.poison(a.whole)
		c.poison(a.part)
	}
}

func (c *reporter) unknownOwner(e *syntax.Access) {
	field := e.Name.Name
	owners := c.result.ownersOf(field)
	if len(owners) == 0 {
		d := c.problem(e.Name, codeUnknownName, "no type here has a field `%s`", field)
		d.Label = "no such field"
		d.Help = c.methodAdvice(e)
		c.suggest(&d, nearestField(field, c.result.FieldNames()))
		c.add(d)
		return
	}
	d := c.problem(e, codeNeedsAnnotation, "the type of %s is not known, and several have a field `%s`", c.quoted(e.X, "this value"), field)
	var candidates []string
	for _, owner := range owners {
		if owner.broken {
			return
		}
		written := owner.typ.Name
		if owner.params > 0 {
			written += "(" + strings.Repeat("_, ", owner.params-1) + "_)"
		}
		candidates = append(candidates, written)
		d.Fixes = append(d.Fixes, syntax.Fix{Title: "Say that it is `" + written + "`", Edits: c.annotate(e.X, written)})
	}
	d.Label = "it could be " + quotedNames(candidates, "or")
	d.Help = "write which, as in `(" + c.asAtom(e.X, "…") + " : " + candidates[0] + ")." + field + "`, or where it is bound"
	c.add(d)
}

// annotate returns the edits that give e a type: at its binder if it is a parameter of the def, and else where it stands.
func (c *reporter) annotate(e syntax.Expr, written string) []syntax.Edit {
	var binder syntax.Node
	Resolve(c.Decl, func(n Name) {
		if n.Node == syntax.Node(e) {
			binder = n.Binder
		}
	})
	if def, ok := c.Decl.(*syntax.Def); ok && binder != nil && binder.Pos().End <= def.Body.Pos().Start {
		switch c.parent(binder).(type) {
		case *syntax.Def, *syntax.PatTuple:
			return []syntax.Edit{c.insertion(binder.Pos().End, ": "+written)}
		}
	}
	return []syntax.Edit{c.insertion(e.Pos().Start, "("), c.insertion(e.Pos().End, " : "+written+")")}
}
