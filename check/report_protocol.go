package check

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// Mistakes in how a protocol is written, and in where its labels and newSession stand.

func (c *reporter) protocolInActors(w syntax.Type) {
	if c.isNew(codeWrongCalculus, "protocol") {
		c.reject(w, codeWrongCalculus, "protocols belong to λch, and this file is λact", "a protocol",
			"a mailbox has one type for all of its messages. To say what comes next, let a message carry\n"+
				"the address for the reply, as in `type Ask = Ask(Int, ActorRef(Int))`")
	}
}

func (c *reporter) notAProtocol(w syntax.Type) {
	d := c.problem(w, codeTypeMismatch, "%s is not a protocol", c.quoted(w, "this type"))
	d.Label = "a protocol is needed here"
	d.Help = "a protocol starts with `!` or `?`, or is the name of one. To stop, write `end` after the `.`"
	if v, ok := syntax.Unparen(w).(*syntax.TypeVar); ok && v.Name == "end" {
		d.Help = "`end` is a protocol only directly after a protocol's `.`, as in `!Int. end`"
	} else if ok {
		d.Code = codeEndEscapes
		d.Message = fmt.Sprintf("the type variable `%s` cannot stand for a protocol", v.Name)
		d.Help = "write the protocol, or `end` to stop. A variable may stand for what is sent, as in `!" + v.Name + ". end`"
	}
	c.add(d)
}

func (c *reporter) protocolAsData(w syntax.Type) {
	help := whereEndsLive
	if c.annotatesTuple(w) {
		help = "give each end its own protocol, as in `(x, s: " + wording.Brief(c.source(syntax.Unparen(w)), "…") + ")`"
	}
	c.escapes(w, c.quoted(w, "this")+" is a protocol, but the type of a value is needed here",
		"no value or type variable has a protocol", help)
}

// annotatesTuple reports whether w is an item in the type of a pattern, as in "(n, s): Int * S".
func (c *reporter) annotatesTuple(w syntax.Type) bool {
	for _, outer := range c.ancestors(w) {
		switch outer := outer.(type) {
		case *syntax.PatTyped:
			return true
		case *syntax.TypeBinary:
			if outer.Op == syntax.Add {
				return false
			}
		case *syntax.TypeParen:
		default:
			return false
		}
	}
	return false
}

func (c *reporter) muProtocol(w *syntax.TypeMu) {
	declaration := "type " + w.Var.Name + " = " + wording.Brief(c.source(syntax.Unparen(w.Body)), "…")
	d := c.problem(w, codeTypeMismatch, "a protocol has no `mu`: it repeats by using the name of its `type`")
	d.Span = c.firstLine(d.Span)
	d.Label = "`mu` is only for data"
	d.Help = "declare `" + declaration + "`, and write `" + w.Var.Name + "` here"
	c.add(d)
}

func (c *reporter) growingProtocol(w *syntax.TypeName) {
	var params []string
	for _, param := range c.paramNames {
		params = append(params, param.Name)
	}
	help := "a recursive use repeats the parameters unchanged, as in `" +
		c.outline().name.text + "(" + strings.Join(params, ", ") + ")`"
	if len(params) == 0 {
		help = "protocols that lead to each other pass on the same parameters, and `" + c.outline().name.text + "` has none"
	}
	c.reject(w, codeInfiniteType, "the protocol `"+c.outline().name.text+"` changes its type arguments as it recurs",
		"each round could make a new protocol", help)
}

func (c *reporter) notALabel(n *syntax.Ident, isConstructor bool) {
	const help = "a label is declared in a `type`, such as `type Shop = !{ Buy(String). Shop | Leave. end }`.\n" +
		"An annotation or an alias only refers to labels"
	if isConstructor {
		c.reject(n, codeTypeMismatch, "`"+n.Name+"` is a constructor of data, not a label", "", help)
	} else if n.Name != "" && c.isNew(codeUnknownName, n.Name) {
		c.reject(n, codeUnknownName, "there is no label called `"+n.Name+"`", "not declared", help)
	}
}

func (c *reporter) repeatedLabel(again, first *syntax.Branch) {
	c.reject(again.Name, codeDuplicate, "this choice has `"+again.Name.Name+"` twice", "the second",
		"remove one of the branches", c.see(first.Name, "the first"))
}

func (c *reporter) otherPayload(w *syntax.Branch, g global) {
	declared := "nothing"
	if one := g.constructor(); one.fields > 0 {
		p := types.NewPrinter(one.typ)
		p.Limit = 60
		declared = p.String(one.typ.Args[0])
	}
	d := c.problem(w.Name, codeTypeMismatch, "the label `%s` carries %s", w.Name.Name, declared)
	d.Label = "here it is given something else"
	d.Help = "a label carries the same wherever it stands; only what follows it may differ.\nFor another payload, use another name"
	if g.item >= 0 {
		c.relate(&d, c.result.declaredAt(g.target), "declared here")
	}
	c.add(d)
}

func (c *reporter) strayLabel(n syntax.Node, g global) {
	subject := c.meantAsEnd(n)
	if subject != nil && c.hidesEnd(subject) || !c.isNew(codeProtocolMismatch, "label") {
		return
	}
	binding := "def f(s: " + g.typ.Name + ")"
	if subject != nil && subject.let != nil && !isPrim(subject.let.Value, syntax.NewCh) {
		binding = "let " + subject.name + ": Protocol = " + wording.Brief(c.source(subject.let.Value), "…") + " in"
	}
	c.reject(n, codeProtocolMismatch,
		fmt.Sprintf("`%s` is a label of the protocol `%s`, and is not given or taken on an end here", g.name.text, g.typ.Name),
		"a label is not a value", "a label stands directly in `give Label s`, or in an arm of `case take s { … }`,\n"+
			"where `s` is bound with its protocol, as in `"+binding+"`")
}

// hidesEnd reports whether an earlier error has left the type of a variable unknown, so that it was taken for a channel.
func (c *reporter) hidesEnd(l *local) bool {
	channel := c.ofKind(l.typ, types.Chan)
	return channel != nil && c.isPoisoned(channel.args[0])
}

// meantAsEnd returns the variable on which a label is given or taken, or nil.
func (c *reporter) meantAsEnd(label syntax.Node) *local {
	for _, outer := range c.ancestors(label) {
		action := outer
		switch outer := outer.(type) {
		case *syntax.Paren, *syntax.Apply, *syntax.Arm, syntax.Pattern:
			continue
		case *syntax.Case:
			action = outer.Subject
		}
		if isPrim(action, syntax.Give) || isPrim(action, syntax.Take) {
			operands := syntax.Unparen(action).(*syntax.Prim).Args
			if v, ok := syntax.Unparen(operands[len(operands)-1]).(*syntax.Var); ok {
				return c.byName.Lookup(v.Name)
			}
		}
		break
	}
	return nil
}

const sessionExample = "`let (c: Protocol, s) = newSession in …`"

func (c *reporter) straySession(v *syntax.Var) {
	c.escapes(v, "the two ends of `newSession` must each get a name at once",
		"this would be a pair of ends", "write "+sessionExample)
}

func (c *reporter) sessionWithoutProtocol(e *syntax.Let, pair *syntax.PatTuple) {
	c.reject(pair, codeNeedsAnnotation, "this session needs a protocol", "neither end says what it follows",
		"write that of one end, as in "+sessionExample+". The other follows its `Dual`", c.see(e.Value, "the session starts here"))
}

func (c *reporter) notOpposite(w syntax.Type, wanted, found *term) {
	spelt := c.spell(wanted, found)
	c.reject(w, codeProtocolMismatch,
		fmt.Sprintf("this end must follow `%s`, the opposite of the other, but it is given `%s`", spelt[0], spelt[1]),
		"not the opposite of the other end", "what one end gives, the other takes. One annotation is enough")
}
