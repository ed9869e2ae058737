package erlang

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A survey is what must be known of the whole program before any of it is written.
type survey struct {
	effects     map[syntax.Node]effect
	comparisons map[*syntax.Binary]*definition // those that could come to two functions, with the defs that they are in
	nativeTypes map[string]bool                // the modules of the library whose types have the runtime's form
	guardSizes  map[*definition]int            // of the defs that have been considered for a guard
	terminating map[*definition]bool           // likewise, for being computed early

	isProgram     bool // it has a main or a config, and so a harness
	faults        bool // some process may fault
	catchesFaults bool // it mentions watch or recover
	keepsResults  bool // some wait or watch is for an actor that may have ended
	callsServers  bool // with actor.call, which must learn why a server has faulted
	hasChoices    bool // a channel may be closed, or be in a choice
	hasMeetings   bool // a channel may have no room
	choosesInTime bool // some choice has a time-out
}

// keepsEndings reports whether actors must leave a record of how they have ended.
func (s *survey) keepsEndings() bool {
	return s.keepsResults || s.callsServers && (s.faults || !s.isProgram)
}

func (w *writer) surveyProgram() {
	w.effects = map[syntax.Node]effect{}
	w.guardSizes = map[*definition]int{}
	w.terminating = map[*definition]bool{}
	_, w.isProgram = w.Main()
	if !w.isProgram { // its callers may do anything with a channel
		w.hasChoices = true
		w.hasMeetings = true
		w.choosesInTime = true
	}
	w.findOrigins()
	w.findDefinitions()
	for _, d := range w.definitions() {
		w.noteUses(d)
	}
	w.findComparisons()
	w.chooseNatives()
	w.markNeeded()
	for _, d := range w.definitions() {
		if d.needed && d.native == nil {
			w.enter(d.item)
			syntax.Inspect(w.item.Decl, w.note)
			d.allTimed = !tree.Contains(w.item.Decl, mayWaitForEver)
		}
		w.callsServers = w.callsServers || d.needed && d.native != nil && d.native.name == "actor_call"
	}
	w.markEffectful()
	w.nameFunctions()
	w.nameTypes()
}

// noteUses records the defs that d mentions.
func (w *writer) noteUses(d *definition) {
	item := w.Decl(d.item)
	syntax.Inspect(item.Decl, func(n syntax.Node) bool {
		w.Tick(1)
		if name, isName := n.(*syntax.Var); isName && item.Def(name) != nil {
			d.uses = append(d.uses, w.defs[name.Name])
		}
		return true
	})
}

// markNeeded finds the defs that main and the public defs lead to.
func (w *writer) markNeeded() {
	var roots []*definition
	for _, d := range w.definitions() {
		if d.isPublic() || w.isMain(d.item) {
			roots = append(roots, d)
		}
	}
	for d := range pass.Reachable(roots, (*definition).callees) {
		d.needed = true
	}
}

// callees returns the defs that the Erlang for d mentions.
func (d *definition) callees() []*definition {
	if d.native != nil {
		return nil
	}
	return d.uses
}

// note records what one node says of the program. It is a visitor for [syntax.Inspect].
func (w *writer) note(n syntax.Node) bool {
	w.Tick(1)
	switch n := n.(type) {
	case *syntax.Var:
		if op, ok := w.builtin(n); ok {
			w.noteBuiltin(op)
		}
	case *syntax.Apply:
		if op, ok := w.builtin(n.Fn); ok && op == syntax.Watch && isPrim(n.Arg, syntax.Spawn) {
			w.catchesFaults = true
			syntax.Inspect(n.Arg, w.note)
			return false
		}
	case *syntax.Prim:
		w.keepsResults = w.keepsResults || n.Op == syntax.Wait && !isPrim(n.Args[0], syntax.Spawn)
		w.hasChoices = w.hasChoices || n.Op == syntax.Choose
		if n.Op == syntax.NewChOf {
			w.noteCapacity(n.Args[0])
		}
	case *syntax.Buffer:
		if n.Closed {
			w.noteBuiltin(syntax.Close)
		}
		if n.Capacity != nil {
			w.noteCapacity(n.Capacity)
		}
	case *syntax.Offer:
		w.choosesInTime = w.choosesInTime || n.Op == syntax.After
	case *syntax.Choice:
		w.hasChoices = true
	case *syntax.Binary:
		w.faults = w.faults || mayDivideByZero(n) || w.comparisons[n] != nil
	}
	return true
}

func (w *writer) noteBuiltin(op syntax.Op) {
	w.faults = w.faults || op.Does(syntax.Faults)
	w.catchesFaults = w.catchesFaults || op == syntax.Watch || op == syntax.Recover
	w.keepsResults = w.keepsResults || op == syntax.Watch
	w.hasChoices = w.hasChoices || op == syntax.Close
}

func (w *writer) noteCapacity(capacity syntax.Expr) {
	written, isWritten := syntax.Bare(capacity).(*syntax.Int)
	w.hasMeetings = w.hasMeetings || !isWritten || written.Value == 0
	w.faults = w.faults || !isWritten || written.Value < 0
}

// builtin returns the built-in function that e names.
func (w *writer) builtin(e syntax.Expr) (syntax.Op, bool) { return w.item.Builtin(syntax.Bare(e)) }

// definition returns the def that e names, or nil.
func (w *writer) definition(e syntax.Expr) *definition {
	def := w.item.Def(syntax.Bare(e))
	if def == nil {
		return nil
	}
	return w.defs[def.Name.Name]
}

// function returns the def with parameters that e names, or nil.
func (w *writer) function(e syntax.Expr) *definition {
	d := w.definition(e)
	if d == nil || len(d.params) == 0 {
		return nil
	}
	return d
}
