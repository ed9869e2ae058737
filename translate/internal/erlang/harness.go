package erlang

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/helpers"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// The harness runs a program's main, and finds the end of the run. A module with no main has none.

const harnessHeading = `%%% ----------------------------------------------------------------------------------------------
%%% The harness. It runs main/0 as a script, until nothing can move, and reports as Metaphor does.
%%% ----------------------------------------------------------------------------------------------`

// The functions that are written for each harness.
const (
	valueLabels   = "value_labels"
	wakesByItself = "wakes_by_itself"
)

// entry writes the function that escript calls.
func (w *writer) entry() *code.Doc {
	var show string
	switch w.typeOfMain().Kind {
	case types.Int:
		show = w.spell("integer_to_binary")
	case types.Unit, types.Bool, types.Var:
		show = w.spell("atom_to_binary")
	default:
		show = w.need("show_value", 1)
	}
	run := w.helper("run_main", code.Cat("fun main/0"), code.Cat("fun ", show, "/1"))
	const spec = "-spec main([string()]) -> no_return()."
	return code.Cat(code.Line, spec, code.Line, clause(code.Cat("main(_Args)"), run), ".", code.Line)
}

// harness writes the entry, what the harness must know of this program, and its own parts among those that are needed.
func (w *writer) harness(entry *code.Doc, needed []*part) *code.Doc {
	var labels *code.Doc
	if w.shownKinds()["shows_tuples"] {
		labels = w.labels()
	}
	own := partsIn(needed, harnessFile)
	return code.Cat(code.Line, code.Lines(harnessHeading), code.Line, entry, w.timedFunctions(needed), labels, w.writeParts(own))
}

func (w *writer) typeOfMain() *types.Type {
	item, _ := w.Main()
	config, ok := w.File.Items[item].Decl.(*syntax.Config)
	if !ok {
		return w.Declared(item)[0].Type
	}
	t := types.UnitType
	syntax.Inspect(config, func(n syntax.Node) bool {
		if a, ok := n.(*syntax.Actor); ok && a.Main {
			t = w.Facts(item).TypeOf(a.Body)
		}
		if thread, ok := n.(*syntax.Thread); ok && thread.Main {
			t = w.Facts(item).TypeOf(thread.Body)
		}
		return true
	})
	return t
}

// shownKinds says which clauses it takes to print main's value.
func (w *writer) shownKinds() helpers.Flags {
	has := map[types.Kind]bool{}
	if w.isProgram {
		w.Parts(w.typeOfMain(), func(part *types.Type) { has[part.Kind] = true })
	}
	return helpers.Flags{
		"shows_strings":   has[types.String],
		"shows_lists":     has[types.List],
		"shows_functions": has[types.Func],
		"shows_actors":    has[types.Actor],
		"shows_channels":  has[types.Chan],
		"shows_sums":      has[types.Sum] || has[types.Mu],
		"shows_tuples":    has[types.Product] || has[types.Data],
	}
}

// labels writes the table of the constructors that main's value may hold.
func (w *writer) labels() *code.Doc {
	var entries []*code.Doc
	listed := map[string]bool{}
	opened := map[declaredType]bool{}
	w.Parts(w.typeOfMain(), func(part *types.Type) {
		w.Tick(1)
		identity := declaredType{part.Name, part.ID}
		if part.Kind != types.Data || opened[identity] {
			return
		}
		opened[identity] = true
		for _, c := range w.Constructors(part) {
			tag := w.constructors[c.Name]
			if part.ID == types.Builtin {
				tag = builtinConstructors[c.Name]
			}
			key := fmt.Sprintf("{%s, %d}", tag.atom, tag.fields)
			if !listed[key] {
				listed[key] = true
				entries = append(entries, code.Cat(key, " => ", quote(w.Linked.Written(c.Name), '"')))
			}
		}
	})
	return code.Cat(code.Line, "%% The source's name for each tag in main's value, by its number of fields.", code.Line,
		clause(call(w.spell(valueLabels)), bracketed("#{", entries, "}")), ".", code.Line)
}

// timedFunctions writes the test by which the harness tells a process that will wake from one that is stuck.
// Erlang says which function a process waits in, but not whether it has a time-out.
func (w *writer) timedFunctions(needed []*part) *code.Doc {
	name := w.spell(wakesByItself)
	var clauses []*code.Doc
	add := func(atom, arity string) {
		clauses = append(clauses, code.Cat(name, "({?MODULE, ", atom, ", ", arity, "}) -> true;", code.Line))
	}
	for _, d := range w.definitions() {
		if d.isTimed {
			add(d.atom, fmt.Sprint(d.arity))
		}
	}
	for _, p := range needed {
		if strings.Contains(p.text, "after Timeout ->") {
			add(w.spell(p.name), strings.TrimPrefix(p.key, p.name+"/"))
		}
	}
	return code.Cat(code.Line, "%% Whether whoever waits in a function has a time-out, or waits for its output to be taken.", code.Line,
		clauses, name, "({Module, _, _}) -> Module =:= timer orelse Module =:= io.", code.Line)
}

func mayWaitForEver(n syntax.Node) bool {
	e, isSelective := n.(*syntax.Select)
	return isSelective && e.After == nil || tree.IsPrim(syntax.Receive)(n)
}

// announceTimeout sees that the harness knows of a wait for so long, at the place at hand. The function's name is
// enough if nothing else waits in it. Otherwise it adds a line to b, and returns the one that each arm must start with.
func (w *writer) announceTimeout(b *block, ms syntax.Expr) *code.Doc {
	written, isWritten := syntax.Bare(ms).(*syntax.Int)
	if !w.isProgram || isWritten && written.Value <= 0 {
		return nil
	}
	if d := w.definitionAt(w.item.Index); d.allTimed && len(w.captures) == 0 {
		d.isTimed = true
		return nil
	}
	b.add(w.helper("begin_timeout"))
	return code.Cat(w.helper("end_timeout"), ",", code.Line)
}
