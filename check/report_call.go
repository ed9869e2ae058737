package check

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// noCall marks an application of something that is not a function.
type noCall struct{ syntax.Expr }

// wasNoCall reports whether e is an application that [reporter.notAFunction] has been told of.
func (c *reporter) wasNoCall(e syntax.Expr) bool { return c.memory.reported[mistake{about: noCall{e}}] }

// notAFunction reports that the ith call of f applies something of type fn.
func (c *reporter) notAFunction(f *callee, i int, fn *term) {
	e := f.calls[i]
	for _, call := range f.calls[i:] {
		c.isNew(noCall{call}, "")
	}
	got := c.spell(fn)[0]
	d := c.problem(e.Fn, codeTypeMismatch, "%s, which is not a function, but it is given an argument",
		c.statement(e.Fn, "expression", got))
	d.Span = c.firstLine(d.Span)
	d.Label = "this is " + got
	c.explain(&d, c.clash.foundFrom, c.clash.found)
	switch {
	case c.spansLines(e):
		c.adviseSeparator(&d, f.calls[i:], fn)
		c.relate(&d, c.Place(e.Arg), "this is read as its argument")
	case i == 0 && f.isConstructor():
		d.Message = fmt.Sprintf("`%s` carries nothing, but it is given a value", f.name)
		d.Help = "to carry one, it needs a field in its `type`"
		if itemsIn(e.Arg) == 0 {
			d.Help = "write just `" + f.name + "`, or give it a field in its `type`"
		}
		c.pointToCallee(&d, f)
	case i == 0 && isPrim(e.Fn, syntax.NewCh), i == 0 && isPrim(e.Fn, syntax.Self), i == 0 && itemsIn(e.Arg) == 0:
		d.Help = c.quoted(e.Fn, "this") + " takes no argument"
		if argument := (syntax.Span{Start: e.Fn.Pos().End, End: e.End}); itemsIn(e.Arg) == 0 && !c.hasComment(argument) {
			d.Help = "it takes no parentheses: write just " + c.quoted(e.Fn, "the expression")
			d.Fixes = replacement("Remove the argument", c.Place(argument), c.apart("", e.End))
		}
		if isPrim(e.Fn, syntax.NewCh) {
			d.Help = "write just `newCh` for a channel with no limit, or `newCh(n)` for one with room for `n` values"
		}
	case i > 0 && f.name != "":
		d.Message = fmt.Sprintf("`%s` is given too many arguments", f.name)
		d.Label = "this is already " + got
		d.Help = "an argument that is itself a call takes parentheses, with no space: `" + f.name + "(g(x))`"
		c.relate(&d, c.Place(e.Arg), "one too many")
		c.pointToCallee(&d, f)
	default:
		d.Help = "two expressions side by side are a call; is an operator, a `,` or a `;` missing?"
	}
	c.add(d)
}

// wrongArity reports that the ith call of f has another number of arguments than f was declared with.
func (c *reporter) wrongArity(f *callee, i int, param, found *term) {
	e := f.calls[i]
	takes, given := f.arity[i], itemsIn(e.Arg)
	noun, verb := "argument", "takes"
	if f.isConstructor() {
		noun = "field"
		verb = "has"
	}
	d := c.problem(e, codeTypeMismatch, "`%s` %s %s, but is given %s", f.name,
		verb, wording.Count(takes, noun), wording.Number(given))
	d.Span = c.firstLine(d.Span)
	spelt := c.spell(param, found)
	d.Label = fmt.Sprintf("this passes %s, not %s", spelt[1], spelt[0])
	c.pointToCallee(&d, f)
	switch {
	case given == 1 && takes > 1 && len(f.calls)-i >= takes:
		call := c.source(e.Fn) + "(" + strings.Join(c.argumentsOf(f.calls[i:i+takes]), ", ") + ")"
		d.Help = "its " + noun + "s go in one pair of parentheses: `" + wording.Brief(call, f.name+"(a, b)") + "`"
		if whole := f.calls[i+takes-1]; !c.hasComment(whole.Span) && c.startsWith(param, found) {
			d.Fixes = replacement("Pass them together", c.Place(whole), call)
		}
	case wording.FunctionAdvice[f.builtin] != "":
		d.Help = wording.FunctionAdvice[f.builtin]
	case takes == 1 && given > 1 && len(f.arity)-i >= given:
		d.Help = "it takes them one at a time: `" + f.name + strings.Repeat("(…)", min(given, 8)) + "`"
	case takes == 0 && !c.isInert(e.Arg):
		d.Help = "it is called as `" + f.name + "()`. What has to run first goes in a step before the call"
	case takes == 0:
		d.Help = "call it as `" + f.name + "()`"
	default:
		d.Help = "write `" + f.name + "(" + wording.Repeated("…", takes) + ")`"
	}
	c.poisonClash(param, found)
	c.add(d)
}

// startsWith reports whether a tuple of the given type could start with a first.
func (c *reporter) startsWith(tuple, first *term) bool {
	pair := c.ofKind(tuple, types.Product)
	return pair != nil && c.agree(pair.args[0], first)
}

func (c *reporter) argumentsOf(calls []*syntax.Apply) (texts []string) {
	for _, call := range calls {
		texts = append(texts, c.source(syntax.Unparen(call.Arg)))
	}
	return texts
}

// wrongFields reports a constructor pattern with another number of fields than its declaration.
func (c *reporter) wrongFields(p *syntax.PatCtor, g global, given int) {
	one := g.constructor()
	d := c.problem(p, codeTypeMismatch, "`%s` has %s, but this pattern has %s",
		one.name, wording.Count(one.fields, "field"), wording.Number(given))
	right := one.name
	if one.fields > 0 {
		right += "(" + strings.Repeat("_, ", one.fields-1) + "_)"
	} else if given == 0 {
		d.Message = fmt.Sprintf("`%s` carries nothing, so it takes no parentheses", one.name)
	}
	d.Help = "its pattern has the form `" + right + "`"
	if given == 0 && !c.hasComment(p.Span) {
		if one.fields > 0 && c.needsAtom(p) {
			right = "(" + right + ")"
		}
		d.Help = "write `" + right + "`"
		d.Fixes = replacement("Replace it by `"+right+"`", d.Span, c.apart(right, p.End))
	}
	if g.item >= 0 {
		c.relate(&d, c.result.declaredAt(g.target), "`"+one.name+"` is declared here")
	}
	c.add(d)
}

// needsAtom reports whether p stands where a constructor with fields takes parentheses.
func (c *reporter) needsAtom(p syntax.Pattern) bool {
	switch around := c.parent(p).(type) {
	case *syntax.PatCtor:
		return around.Style == syntax.Spaced
	case *syntax.Fun, *syntax.Rec, nil:
		return true
	}
	return false
}

// sawCall looks at a run of calls that has been checked, and has the type t.
func (c *reporter) sawCall(f *callee, t *term) {
	if f.builtin == syntax.Recover && c.neverReturns(f.calls[0].Arg) {
		c.recoverNeverCalled(f.calls[0])
	}
	c.usedAs(f.Expr, len(f.calls), t)
}
