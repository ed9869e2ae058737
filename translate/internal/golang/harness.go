package golang

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/helpers"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// needs says what the harness and the other helpers must be ready for.
type needs struct {
	waits     bool // a goroutine may block, or there may be several
	timed     bool // the clock may end a wait
	recurses  bool // a stack may grow without bound
	hasResult bool // main has a value to print
}

func (w *writer) noteNeeds(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Config:
		w.waits = true
	case *syntax.Choice:
		w.waits = true
		for _, o := range n.Offers {
			w.timed = w.timed || o.Op == syntax.After && len(n.Offers) > 1
		}
	case *syntax.Prim:
		w.waits = w.waits || n.Op == syntax.Fork || n.Op == syntax.Give || n.Op == syntax.Take || n.Op == syntax.Choose
	case *syntax.Var:
		if found := w.nativeOf(n); found != nil {
			w.waits = w.waits || found.traits&waits != 0
			w.timed = w.timed || found.traits&setsAlarm != 0
		}
	}
}

// noteRecursion finds whether the def at hand calls itself, or one that calls it, other than as a loop.
func (w *writer) noteRecursion(d *definition) {
	calls := 0
	syntax.Inspect(d.body, func(n syntax.Node) bool {
		if name, ok := n.(*syntax.Var); ok && w.definitionOf(name) == d {
			calls++
		}
		return true
	})
	eachTail(d.body, func(e syntax.Expr) {
		if w.callsSelf(self{def: d}, e) {
			calls--
		}
	})
	w.recurses = w.recurses || calls > 0 || len(w.Group(d.item)) > 1
}

// noteResult is for the type of main's value.
func (w *writer) noteResult(result flowType) {
	w.hasResult = !w.isEmptyStruct(result)
	if !w.isPackage() {
		w.lookThrough(result.Type)
	}
	w.recurses = w.recurses || w.hasResult && !w.isComparable(result.Type)
}

func (w *writer) needsDeepStack() bool { return w.recurses || w.comparesDeeply }

// helperFlags picks the variant of the helpers that this program needs.
func (w *writer) helperFlags() helpers.Flags {
	return helpers.Flags{
		"program":  !w.isPackage(),
		"waits":    w.waits,
		"timed":    w.timed,
		"faults":   w.canFault,
		"recurses": w.needsDeepStack(),
		"result":   w.hasResult,
		"deep":     w.comparesDeeply,
		"timers":   w.reached[origin{"std/time", "Timer"}] || w.reached[origin{"std/time", "after"}],
		"calls":    w.reached[callOfActor],
		"groups":   w.reached[origin{"std/sync", "WaitGroup"}],
	}
}

// mainResult returns the type of main's value, given its def or its configuration.
func (w *writer) mainResult(decl syntax.Decl) flowType {
	if def, ok := decl.(*syntax.Def); ok {
		return w.typeOf(def.Body)
	}
	result := unitType
	syntax.Inspect(decl, func(n syntax.Node) bool {
		if thread, ok := n.(*syntax.Thread); ok && thread.Main {
			result = w.typeOf(thread.Body)
		}
		return !tree.Is[syntax.Expr](n)
	})
	return result
}

// mainFunction returns the function that has main's body, and sets the one that calls it, if there must be one.
func (w *writer) mainFunction(decl syntax.Decl, write func(*block, destination)) text {
	result := w.mainResult(decl)
	f := &function{returning: returning{void: !w.hasResult}}
	body := w.within(f, write)
	format := text(helper("show"))
	if result.Kind == types.Int {
		format = fill("§.Itoa", helper("strconv"))
	}
	needsRun := w.waits || w.canFault || w.needsDeepStack()
	name := "main"
	switch {
	case w.isPackage():
		name = w.newGlobal("Main")
	case needsRun && w.hasResult:
		name = w.mainThread
		w.entry = fill("§(§, §)", helper("run"), name, format)
	case needsRun:
		name = w.mainThread
		w.entry = fill("§(§)", helper("run"), name)
	case w.hasResult:
		name = w.mainThread
		w.entry = fill("§(§(§()))", helper("printLine"), format, name)
	}
	return fill("func §§ {\n§}", name, w.signature(f, result), body)
}
