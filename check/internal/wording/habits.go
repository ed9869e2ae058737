package wording

import (
	"cmp"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// A Habit is a name from another language, with ours for it if there is one that can simply take its place.
type Habit struct{ Ours, Help string }

// HabitOf returns what to say of an unknown name of a value. It has no Help if the name is no habit.
func HabitOf(text string, calculus syntax.Calculus) Habit {
	return cmp.Or(calculusHabits[calculus][text], valueHabits[text])
}

var valueHabits = func() map[string]Habit {
	habits := map[string]Habit{}
	add := func(names, ours, help string) {
		for n := range strings.FieldsSeq(names) {
			habits[n] = Habit{ours, help}
		}
	}
	add("println Println Print printf Printf putStrLn putStr print_endline puts log",
		"print", "`print` writes a String and a line end")
	add("show toString to_string string_of_int itoa Itoa str integer_to_list",
		"intToString", "`intToString` turns an Int into a String")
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

var calculusHabits = [...]map[string]Habit{
	syntax.Channels: {
		"go":     {"fork", "`fork` starts a thread"},
		"forkIO": {"fork", "`fork` starts a thread"},
		"make":   {"", "Go's `make(chan T)` is `newCh(0)`, and `make(chan T, n)` is `newCh(n)`. Plain `newCh` has no limit"},
		"range": {"", "to take until `c` is closed, write a function that calls itself:\n" +
			"`def each(c) = choose { take c as x -> …; each(c) | closed c -> () }`"},
		"defer":     {"", "write the step last. To run it even after a fault, `import std/sync` and write\n`sync.finally(fun () -> the rest, fun () -> the step)`"},
		"try":       {"", "`recover(fun () -> …)` catches a fault"},
		"monitor":   {"", "`recover(fun () -> …)` catches a fault, and a thread can `give` what it returns to a channel"},
		"default":   {"", "the arm for when no other is ready is `choose { … | else -> … }`"},
		"after":     {"", "a time-out is an arm: `choose { take c as x -> … | after 100 -> … }`"},
		"closed":    {"", "only an arm can tell that a channel is closed and empty: `choose { take c as x -> … | closed c -> … }`"},
		"chan":      {"newCh", "`newCh` makes a channel"},
		"newChan":   {"newCh", "`newCh` makes a channel"},
		"select":    {"", "`choose { take c as x -> … | give v d -> … }` takes whichever arm is ready"},
		"recv":      {"take", "`take c` gets a value from a channel"},
		"readChan":  {"take", "`take c` gets a value from a channel"},
		"writeChan": {"", "`give value c` puts a value in a channel"},
	},
	syntax.Actors: {
		"go":            {"spawn", "`spawn` starts an actor"},
		"spawn_link":    {"", linkAdvice},
		"link":          {"", linkAdvice},
		"monitor":       {"", monitorAdvice},
		"spawn_monitor": {"", monitorAdvice},
		"make":          {"", "there are no channels. An actor comes with its mailbox: `self` refers to this one, and `spawn` makes another"},
		"range":         {"", "there are no loops; write a function that receives a message and calls itself"},
		"defer":         {"", "write the step last. To run it even after a fault, let another actor do the work: `let ending = watch(spawn …) in …`"},
		"try":           {"", "`watch(spawn …)` runs a computation in an actor of its own, and says whether it faulted"},
		"select":        {"", "`receive { pattern -> … | pattern -> … }` takes the oldest message that matches"},
		"default":       {"", "so as not to wait when no message matches, end with `receive { … | after 0 -> … }`"},
		"after":         {"", "a time-out is the last arm, inside the braces: `receive { … | after 100 -> … }`"},
		"recv":          {"receive", "`receive` takes the oldest message"},
		"this":          {"self", "`self` refers to this actor"},
		"await":         {"wait", "`wait` returns the value that an actor ends with"},
	},
}

// TypeMeantBy returns the built-in type for another language's name of it, or "".
// The referenceType is that of the file's calculus.
func TypeMeantBy(text, referenceType string) string {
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
		return referenceType
	}
	return ""
}
