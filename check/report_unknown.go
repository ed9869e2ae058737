package check

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/syntax"
)

func startsUpper(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsUpper(first)
}

// boundByPattern marks an unknown name that may have been meant to bind a variable, as a constructor in a pattern may.
type boundByPattern struct{}

// unknownValue reports a name that is not in scope, and returns a type for it.
func (c *reporter) unknownValue(n syntax.Node, text string) *term {
	t := c.errorType()
	_, inPattern := n.(*syntax.Ident)
	if text == "" || c.recording || !inPattern && c.memory.reported[mistake{boundByPattern{}, text}] {
		return t
	}
	if at := n.Pos(); c.memory.foreignCall.Start < at.Start && at.End <= c.memory.foreignCall.End {
		return t
	}
	if strings.Contains(text, ".") {
		c.unknownQualified(n, name{text: text})
		return t
	}
	if c.lateImport(n) {
		return t
	}
	if op, ok := syntax.Spelt(syntax.Function, text); ok {
		c.wrongFunction(n, op)
		return t
	}
	d := c.problem(n, codeUnknownName, "`%s` is not defined", text)
	d.Label = "not in scope here"
	d.Help = "declare it with `def`, or bind it with `let` before this place"
	if startsUpper(text) {
		d.Message = "there is no constructor `" + text + "`"
		d.Help = "declare it in a `type`, such as `type Msg = " + text + " | …`"
	}
	if inPattern {
		c.isNew(boundByPattern{}, text)
		d.Help += ".\nIf you meant a variable, start it with a lower-case letter"
	}
	known := wording.HabitOf(text, c.calculus)
	_, isType := c.result.lookup(name{text, true})
	switch {
	case !c.isOwnLet(text) && c.suggestPrefix(&d, n, name{text: text}):
	case known.Help != "":
		c.suggestValue(&d, n, known.Ours)
		d.Help = known.Help
		c.adviseForeign(&d, n, text)
	case isType:
		d.Message = "`" + text + "` is a type, not a constructor"
		d.Help = "make a value with one of the constructors after the `=` of its declaration"
	case c.isOwnLet(text):
		d.Help = "a `let` is not recursive. Write `let " + text + " = rec " + text + " x -> …`, or a top-level `def`"
	default:
		c.suggestNearest(&d, n, text, t)
	}
	c.adviseOnPlace(&d, n, text)
	c.add(d)
	return t
}

func (c *reporter) suggestValue(d *syntax.Diagnostic, n syntax.Node, meant string) {
	c.suggest(d, meant)
	if !c.canStandFor(n, meant) {
		d.Fixes = nil
	}
}

// canStandFor reports whether a word, if it is a keyword, would have its operands in the place of n.
func (c *reporter) canStandFor(n syntax.Node, word string) bool {
	op, isKeyword := syntax.Spelt(syntax.Keyword, word)
	if !isKeyword && !isTruthValue(word) {
		return true
	}
	operands, run := 0, n
	for _, around := range c.ancestors(n) {
		call, isCall := around.(*syntax.Apply)
		if isCall && call.Fn == run {
			operands++
			run = call
			continue
		}
		if prim, ok := around.(*syntax.Prim); operands > 0 && (isCall && call.Style == syntax.Spaced || ok && len(prim.Args) == 2) {
			return false
		}
		break
	}
	needed := len(op.Primitive().Operands)
	switch {
	case !isKeyword || needed == 0:
		return operands == 0
	case needed > 1:
		return operands == needed && run.(*syntax.Apply).Style == syntax.Spaced
	}
	return operands > 0
}

func isTruthValue(word string) bool { return word == "true" || word == "false" }

// enterLet and leaveLet stand around the checking of the value of a "let" that has no annotation.
func (c *reporter) enterLet(e *syntax.Let) { c.seen.lets = append(c.seen.lets, e) }

func (c *reporter) leaveLet() { c.seen.lets = c.seen.lets[:len(c.seen.lets)-1] }

// isOwnLet reports whether this place is inside a function that a "let" gives that name.
func (c *reporter) isOwnLet(text string) bool {
	for _, let := range c.seen.lets {
		_, isFunction := syntax.Unparen(let.Value).(*syntax.Fun)
		if v, ok := syntax.Unparen(let.Pattern).(*syntax.PatVar); ok && isFunction && v.Name == text {
			return true
		}
	}
	return false
}

func (c *reporter) suggest(d *syntax.Diagnostic, meant string) {
	if meant != "" {
		d.Help = "did you mean `" + meant + "`?"
		d.Fixes = replacement("Change to `"+meant+"`", d.Span, meant)
	}
}

func (c *reporter) refersToMain(v *syntax.Var, main global) {
	d := c.problem(v, codeUnknownName, "`main` is the program, and nothing may refer to it")
	d.Label = "not in scope here"
	d.Help = "move its body into a function, and call that from here and from `main`"
	c.relate(&d, c.result.declaredAt(main.target), "the program starts here")
	c.add(d)
}

func (c *reporter) unknownType(w *syntax.TypeName) {
	n := name{w.Name.Name, true}
	if isReservedType(n) {
		c.wrongReferenceType(w)
		return
	}
	if n.text == "" || c.recording {
		return
	}
	if strings.Contains(n.text, ".") {
		c.unknownQualified(w.Name, n)
		return
	}
	d := c.problem(w.Name, codeUnknownName, "there is no type `%s`", n.text)
	d.Label = "not in scope here"
	d.Help = "declare it with `type` or `alias`"
	if c.suggestPrefix(&d, w.Name, n) {
		c.add(d)
		return
	}
	if _, isConstructor := c.result.lookup(name{text: n.text}); isConstructor {
		d.Message = "`" + n.text + "` is a constructor, not a type"
		d.Help = "write the name of the `type` that it belongs to"
	} else if utf8.RuneCountInString(n.text) == 1 {
		d.Help = "a type variable is lower-case: `" + strings.ToLower(n.text) + "`"
	} else {
		meant := wording.TypeMeantBy(n.text, referenceTypes[c.calculus])
		if near := c.result.nearestNames(n); meant == "" && len(near) > 0 {
			meant = near[0].Text
		}
		c.suggest(&d, meant)
		if g, ok := builtins[c.calculus][name{meant, true}]; ok && g.params != len(w.Args) && (meant != "ActorRef" || len(w.Args) != 1) {
			d.Fixes = nil
		}
	}
	c.add(d)
}

func (c *reporter) unknownTypeVariable(w *syntax.TypeVar) {
	if !c.isNew(c.Decl, w.Name) {
		return
	}
	declared := c.outline().name.text
	d := c.problem(w, codeUnknownName, "`%s` is not a parameter of `%s`", w.Name, declared)
	d.Label = "not in scope here"
	d.Help = "add it to the parameters, as in `" + declared + "(" + w.Name + ")`"
	meant := wording.TypeMeantBy(w.Name, referenceTypes[c.calculus])
	if t := builtinTypes[meant]; t != nil {
		c.suggest(&d, meant)
		if len(t.Args) > 0 {
			d.Fixes = nil
		}
	}
	c.add(d)
}
