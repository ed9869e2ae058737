package golang

import (
	"go/token"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// isPackage reports whether the file is for other Go to call, so that it has exported names and no harness.
func (w *writer) isPackage() bool { return w.Package != "" }

// isExported reports whether an item is a public declaration of the package's own file.
func (w *writer) isExported(index int) bool {
	item := w.File.Items[index]
	if !w.isPackage() || w.originOf(index).module != "" {
		return false
	}
	def, isDef := item.Decl.(*syntax.Def)
	if item.Offset < 0 {
		return isDef && slices.Contains(w.ActorHelpers, def.Name.Name)
	}
	return !isDef || !strings.HasPrefix(def.Name.Name, "_")
}

// exported returns an identifier in the form that other packages can see.
func exported(name string) string {
	name = upperFirst(identifierOf(name))
	if !token.IsExported(name) {
		return "X" + name
	}
	return name
}

// exportedName returns what callers call a def. One that is named after the type that it makes is a "New".
func (w *writer) exportedName(d *definition) string {
	name := exported(d.name)
	if made := w.resultAfter(d.typ, len(d.params)); made.Kind == types.Data && made.Name == name {
		return "New" + name
	}
	return name
}

// exposeAll notes what callers can do with the values that the package gives them, or takes from them.
func (w *writer) exposeAll() {
	seen := map[flowType]bool{}
	w.eachTranslated(func(decl syntax.Decl) {
		if def, ok := decl.(*syntax.Def); ok && w.isExported(w.item.Index) {
			w.expose(w.defs[def.Name.Name].typ, seen)
		}
	})
	w.agreeOnQueues(seen)
}

// agreeOnQueues gives one form to the channels that a caller could get from one function and pass to another.
func (w *writer) agreeOnQueues(exposed map[flowType]bool) {
	type head struct {
		kind types.Kind
		name string
	}
	heads := map[*channelUse][]head{}
	queued := map[head]bool{}
	hasGeneric := false
	for s := range exposed {
		if s.Kind != types.Chan || w.channelUse(s.class).ofContext || w.channelUse(s.class).ofTimer {
			continue
		}
		use := w.channelUse(s.class)
		carried := head{w.carried(s).Kind, w.carried(s).Name}
		heads[use] = append(heads[use], carried)
		hasGeneric = hasGeneric || carried.kind == types.Var
		if use.isQueue() {
			queued[carried] = true
		}
	}
	for use, all := range heads {
		use.besideQueue = hasGeneric && len(queued) > 0 || slices.ContainsFunc(all, func(h head) bool { return queued[h] })
	}
}

func (w *writer) expose(s flowType, seen map[flowType]bool) {
	if seen[s] {
		return
	}
	seen[s] = true
	w.Tick(1)
	checkSize(s.Type)
	if s.Kind == types.Chan {
		use := w.channelUse(s.class)
		use.exposed = true
		use.mayRendezvous = true
		use.carriesData = use.carriesData || use.taken || !w.mayBeSignal(s.Type)
		use.given = use.given || !w.mayBeSignal(s.Type) && !use.ofContext
	}
	for _, arg := range w.args(s) {
		w.expose(arg, seen)
	}
	if s.Kind != types.Data || s.ID == types.Builtin || w.nativeTypes[s.Name] != nil {
		return
	}
	symbol, _ := w.Type(s.Name)
	declared := flowType{Type: symbol.Type}
	if seen[declared] {
		return
	}
	seen[declared] = true
	for _, c := range w.Constructors(symbol.Type) {
		if c.Payload != nil {
			w.expose(withClass(c.Payload, w.payloadClass(c.Name)), seen)
		}
	}
}

// forCallers lists what a package must have besides, for its callers to make and use values of a helper's type.
var forCallers = map[string][]string{
	"List":           {"listOf", ".All"},
	"Queue":          {"newQueue", ".Give", ".Take", ".Close"},
	"Step":           {"done", ".Run"},
	"Dict":           {".Get", ".Put", ".Remove"},
	"Cell":           {"newCell", ".Get", ".Set"},
	"WaitGroup":      {".Add", ".Done", ".Wait"},
	"Timer":          {"newTimer", "newTicker", ".Stop", ".Reset"},
	"Condition":      {".Wait"},
	"CheckedMutex":   {".Lock", ".Unlock"},
	"CheckedRWMutex": {".Lock", ".Unlock", ".RLock", ".RUnlock"},
	"Option":         {"Some", "None"},
	"Ending":         {"Returned", "Failed"},
	"Either":         {"Left", "Right"},
}

// isForCallers reports whether a package exports a helper.
func isForCallers(name string) bool {
	for _, companions := range forCallers {
		for _, companion := range companions {
			if companion == name {
				return true
			}
		}
	}
	return false
}

// exportedWrapper returns the function by which callers get a plain result from a def that returns a Step.
func (w *writer) exportedWrapper(d *definition, typeParams []text) text {
	f := &function{returning: returning{void: d.void, never: d.never}}
	body := w.within(f, func(b *block, to destination) {
		var args []value
		for i, arity := range d.arities() {
			s := w.arg(w.resultAfter(d.typ, i), 0)
			pattern := d.params[i]
			if w.hasPartsUnnamed(pattern, arity) {
				pattern = nil
			}
			args = append(args, w.parameter(pattern, s, arity))
		}
		w.deliver(b, w.force(b, w.calleeOfDef(d, d.typ).call(b, args)), to)
	})
	name := w.wrapperNames[d.name]
	signature := w.signature(f, w.resultAfter(d.typ, len(d.params)))
	return fill("\n\n// § runs § to its end.\nfunc §§§ {\n§}", name, w.valueNames[d.name], name, constrained(typeParams), signature, body)
}

// hasPartsUnnamed reports whether one of the arguments that a parameter stands for has no name there.
func (w *writer) hasPartsUnnamed(p syntax.Pattern, arity int) bool {
	for _, item := range itemPatterns(p, arity) {
		if _, isName := syntax.Bare(item).(*syntax.PatVar); !isName {
			return true
		}
	}
	return false
}
