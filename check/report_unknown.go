package check

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax"
)

// A habit is a name from another language, with ours for it if there is one that can simply take its place.
type habit struct{ ours, help string }

var valueHabits = func() map[string]habit {
	habits := map[string]habit{}
	add := func(names, ours, help string) {
		for n := range strings.FieldsSeq(names) {
			habits[n] = habit{ours, help}
		}
	}
	add("println Println Print printf Printf putStrLn putStr print_endline puts log", "print", "`print` writes a String and a line end")
	add("show toString to_string string_of_int itoa Itoa str integer_to_list", "intToString", "`intToString` turns an Int into a String")
	add("True", "true", "the truth values are `true` and `false`")
	add("False", "false", "the truth values are `true` and `false`")
	add("Just", "Some", "an optional value is `Some(x)` or `None`")
	add("Nothing", "None", "an optional value is `Some(x)` or `None`")
	add("nil null undefined", "", "there is no null: an optional value is `Some(x)` or `None`, and the empty list is `[]`")
	add("ok unit", "", "the value that says nothing is `()`")
	add("fst snd", "", "take a pair apart with a pattern: `let (a, b) = pair in`")
	add("head tail hd tl", "", "take a list apart with `case xs { [] -> … | x :: rest -> … }`")
	add("length len", "", "write `import std/list` at the top of the file, and then `list.length(xs)`")
	add("map filter reverse", "", "write `import std/list` at the top of the file, and then the prefix `list.` before this name")
	add("foldl foldr", "", "write `import std/list` at the top of the file, and then `list.fold(xs, start, f)`")
	add("append", "", "`++` joins two lists")
	add("for while", "", "there are no loops; write a function that calls itself")
	add("and andalso", "", "write `&&`")
	add("or orelse", "", "write `||`")
	add("mod rem", "", "the remainder is `%`")
	add("panic failwith", "fail", "`fail(\"why\")` faults, which stops this process")
	add("error throw raise", "", "`fail(\"why\")` faults, which stops this process")
	add("exit", "", "a process ends by returning, or with `fail(\"why\")`. None can stop another: it has to ask, with a message")
	add("as", "", "`as` is only for an arm of `choose { take c as x -> … }`. Elsewhere, write `let x = take c in …`")
	add("end", "", "nothing is closed by `end`: arms go between braces, and steps between parentheses")
	add("infinity", "", "to wait for ever, leave out the `after` arm")
	add("div", "", "`/` divides")
	return habits
}()

const (
	linkAdvice    = "a fault stops only its own actor. `spawn` starts one, and `watch(p)` waits until it returns or faults"
	monitorAdvice = "`watch(p)` waits until `p` returns or faults. To get that as a message, spawn an actor that watches and then sends:\n" +
		"`let me = self in spawn (send watch(p) me)`"
)

var calculusHabits = [...]map[string]habit{
	syntax.Channels: {
		"go": {"fork", "`fork` starts a thread"}, "forkIO": {"fork", "`fork` starts a thread"},
		"make":  {"", "Go's `make(chan T)` is `newCh(0)`, and `make(chan T, n)` is `newCh(n)`. Plain `newCh` has no limit"},
		"range": {"", "to take until `c` is closed, write a function that calls itself:\n`def each(c) = choose { take c as x -> …; each(c) | closed c -> () }`"},
		"defer": {"", "write the step last. To run it even after a fault, catch that first: `let ending = recover(fun () -> …) in …`"},
		"try":   {"", "`recover(fun () -> …)` catches a fault"}, "monitor": {"", "`recover(fun () -> …)` catches a fault, and a thread can `give` what it returns to a channel"},
		"default": {"", "the arm for when no other is ready is `choose { … | else -> … }`"},
		"after":   {"", "a time-out is an arm: `choose { take c as x -> … | after 100 -> … }`"},
		"closed":  {"", "only an arm can tell that a channel is closed and empty: `choose { take c as x -> … | closed c -> … }`"},
		"chan":    {"newCh", "`newCh` makes a channel"},
		"newChan": {"newCh", "`newCh` makes a channel"}, "select": {"", "`choose { take c as x -> … | give v d -> … }` takes whichever arm is ready"},
		"recv": {"take", "`take c` gets a value from a channel"}, "readChan": {"take", "`take c` gets a value from a channel"},
		"writeChan": {"", "`give value c` puts a value in a channel"},
	},
	syntax.Actors: {
		"go": {"spawn", "`spawn` starts an actor"}, "spawn_link": {"", linkAdvice}, "link": {"", linkAdvice},
		"monitor": {"", monitorAdvice}, "spawn_monitor": {"", monitorAdvice},
		"make":    {"", "there are no channels. An actor comes with its mailbox: `self` refers to this one, and `spawn` makes another"},
		"range":   {"", "there are no loops; write a function that receives a message and calls itself"},
		"defer":   {"", "write the step last. To run it even after a fault, let another actor do the work: `let ending = watch(spawn …) in …`"},
		"try":     {"", "`watch(spawn …)` runs a computation in an actor of its own, and says whether it faulted"},
		"select":  {"", "`receive { pattern -> … | pattern -> … }` takes the oldest message that matches"},
		"default": {"", "so as not to wait when no message matches, end with `receive { … | after 0 -> … }`"},
		"after":   {"", "a time-out is the last arm, inside the braces: `receive { … | after 100 -> … }`"},
		"recv":    {"receive", "`receive` takes the oldest message"}, "this": {"self", "`self` refers to this actor"},
		"await": {"wait", "`wait` returns the value that an actor ends with"},
	},
}

func startsUpper(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsUpper(first)
}

// boundByPattern marks an unknown name that may have been meant to bind a variable, as a constructor in a pattern may.
type boundByPattern struct{}

// unknownValue reports a name that is not in scope, and returns a type for it.
func (c *reporter) unknownValue(n syntax.Node, text string) *term {
	t := c.vague()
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
	known := cmp.Or(calculusHabits[c.calculus][text], valueHabits[text])
	_, isType := c.result.lookup(name{text, true})
	switch {
	case !c.isOwnLet(text) && c.suggestPrefix(&d, n, name{text: text}):
	case known.help != "":
		c.suggestValue(&d, n, known.ours)
		d.Help = known.help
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
	switch needed := len(op.Primitive().Operands); {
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

// typeMeantBy returns the built-in type for another language's name of it, or "".
func typeMeantBy(text string, calculus syntax.Calculus) string {
	switch strings.ToLower(text) {
	case "int", "integer", "int64", "nat", "number":
		return "Int"
	case "string", "str", "text":
		return "String"
	case "bool", "boolean":
		return "Bool"
	case "unit", "void":
		return "Unit"
	case "maybe", "optional":
		return "Option"
	case "chan", "channel", "pid", "actor", "ref":
		return referenceTypes[calculus]
	}
	return ""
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
		meant := typeMeantBy(n.text, c.calculus)
		if near := c.result.nearestNames(n); meant == "" && len(near) > 0 {
			meant = near[0].text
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
	meant := typeMeantBy(w.Name, c.calculus)
	if t := builtinTypes[meant]; t != nil {
		c.suggest(&d, meant)
		if len(t.Args) > 0 {
			d.Fixes = nil
		}
	}
	c.add(d)
}
