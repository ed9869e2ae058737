package wording

import (
	"cmp"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// LibraryPrefixes has, for each prefix that a module of the standard library may be meant by, that module's own.
var LibraryPrefixes = [...]map[string]string{
	syntax.Channels: {
		"list": "list", "lists": "list", "slices": "list", "option": "option", "dict": "dict", "maps": "dict", "pick": "pick",
		"sync": "sync", "context": "context", "time": "time",
	},
	syntax.Actors: {
		"list": "list", "lists": "list", "slices": "list", "option": "option", "dict": "dict", "maps": "dict", "pick": "pick",
		"actor": "actor",
	},
}

const (
	printAdvice  = "`print` writes a String and a line end"
	sleepAdvice  = "`sleep(100)` lets 100 milliseconds pass"
	randomAdvice = "`import std/pick`, and write `pick.between(low, high)` or `pick.oneOf(items)`. A search tries every answer"
	timeAdvice   = "a time is a number of milliseconds, and there is no clock to read"
)

// packageHabits has advice for the names in Go's packages and Erlang's modules, in lower case, or for a whole package.
var packageHabits = map[string]string{
	"fmt": printAdvice, "log": printAdvice, "rand": randomAdvice, "random": randomAdvice,
	"strconv.itoa": "`intToString` turns an Int into a String",
	"time.sleep":   sleepAdvice, "timer.sleep": sleepAdvice,
	"time.now": timeAdvice, "time.since": timeAdvice, "time.second": timeAdvice, "time.millisecond": timeAdvice,
}

var calculusPackageHabits = [...]map[string]string{
	syntax.Channels: {
		"time.newtimer":  "`time.timer(ms)`, from `std/time`, makes a timer, and `take time.channel(t)` waits for it",
		"time.newticker": "`time.ticker(ms)`, from `std/time`, makes a ticker, and `take time.channel(t)` waits for a tick",
	},
	syntax.Actors: {
		"time": "a time-out is the last arm of `receive { … | after 100 -> … }`, and " + sleepAdvice,
	},
}

// PackageHabit returns what to say of a name with a prefix that another language has, or "".
func PackageHabit(qualified string, calculus syntax.Calculus) string {
	qualified = strings.ToLower(qualified)
	prefix, _, _ := strings.Cut(qualified, ".")
	own := calculusPackageHabits[calculus]
	return cmp.Or(own[qualified], packageHabits[qualified], own[prefix], packageHabits[prefix])
}

const cancelAdvice = "this returns only the context. Write `let c = …`, and `context.cancel(c)` to cancel it"

// ResultHabits has advice for the library's functions that return less than Go's do.
var ResultHabits = map[string]string{
	"std/context.withCancel":  cancelAdvice,
	"std/context.withTimeout": cancelAdvice,
	"std/time.stop":           "to learn whether the timer was still set, write `tryStop` for `stop`",
	"std/time.reset":          "to learn whether the timer was still set, call `tryStop` first",
}

// methodHabits has the library's functions for each method or field of Go's locks, contexts and timers.
var methodHabits = map[string]string{
	"Lock": "sync.lock", "Unlock": "sync.unlock", "TryLock": "sync.tryLock", "RLock": "sync.readLock", "RUnlock": "sync.readUnlock",
	"Err": "context.err", "C": "time.channel", "Stop": "time.stop", "Signal": "sync.signal", "Broadcast": "sync.broadcast",
	"Add": "sync.add", "Reset": "time.reset", "Wait": "sync.await sync.awaitSignal", "Done": "context.done sync.done",
}

// MethodHabit returns what to say of Go's "value.Method", or "".
func MethodHabit(value, method string) string {
	var calls []string
	for function := range strings.FieldsSeq(methodHabits[method]) {
		if method == "Add" || method == "Reset" {
			calls = append(calls, "`"+function+"("+value+", …)`")
		} else {
			calls = append(calls, "`"+function+"("+value+")`")
		}
	}
	if len(calls) == 0 {
		return ""
	}
	return "there are no methods: the library has " + JoinWith(calls, "or")
}
