package golang

import (
	"go/token"
	"strings"
	"unicode"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// globals are the names at the top of the file. Go has one namespace where the source has two.
type globals struct {
	valueNames  map[string]string // by the source's names
	typeNames   map[string]string // likewise
	helperNames map[string]string // by the names in _helpers
	declared    pass.Names        // at the top level, in Go
	inSource    pass.Names        // declared anywhere in the source
	packages    pass.Names        // that the calls of natives name

	wrapperNames map[string]string // of the exported functions that stand before defs, by the source's names
	mainThread   string            // of the function with main's body, if that is not Go's main
}

// alwaysNeeded has the names that the body of any function may need.
var alwaysNeeded = map[string]bool{
	"any": true, "bool": true, "int": true, "string": true, "true": true, "false": true, "nil": true,
	"make": true, "close": true, "panic": true, "fmt": true, "strconv": true, "_": true,
}

// identifierOf replaces the characters that Go does not allow in a name.
func identifierOf(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, name)
}

// spell changes a name as little as it takes to make an identifier.
func spell(name string) string {
	name = identifierOf(name)
	if !token.IsIdentifier(name) || alwaysNeeded[name] {
		name += "_"
	}
	if !token.IsIdentifier(name) {
		return "x" + name
	}
	return name
}

// nameGlobals names the program's declarations, and then the helpers.
func (w *writer) nameGlobals() {
	w.globals = globals{
		valueNames:  map[string]string{},
		typeNames:   map[string]string{},
		helperNames: map[string]string{},
		declared:    pass.Names{"main": true, "init": true},
		inSource:    pass.Names{},
		packages:    pass.Names{},

		wrapperNames: map[string]string{},
	}
	var symbols []check.Symbol
	for i := range w.File.Items {
		w.Tick(1)
		if w.natives[i] != nil {
			for _, name := range library[w.originOf(i).module].packages {
				w.packages[name] = true
			}
		}
		if !w.isWritten(i) {
			continue
		}
		check.Resolve(w.File.Items[i].Decl, func(n check.Name) {
			if n.Declares {
				w.inSource[spell(n.Text)] = true
			}
		})
		symbols = append(symbols, w.Declared(i)...)
	}
	// Those that can keep their names choose first, but a package's functions come before its constructors.
	for _, hasTurn := range []func(check.Symbol) bool{
		func(s check.Symbol) bool { return w.canKeepName(s) && (s.Kind != check.Constructor || !w.isPackage()) },
		func(s check.Symbol) bool { return s.Kind != check.Constructor && w.isExported(s.Item) },
		w.canKeepName,
		func(check.Symbol) bool { return true },
	} {
		for _, s := range symbols {
			if hasTurn(s) {
				w.nameSymbol(s)
			}
		}
	}
	w.mainThread = w.newGlobal("mainThread")
	w.nameHelpers(symbols)
}

func (w *writer) canKeepName(s check.Symbol) bool {
	return w.wantedName(s) == s.Name && !w.isTaken(s.Name)
}

// wantedName returns the name that a declaration has in Go, if no other has taken it.
func (w *writer) wantedName(s check.Symbol) string {
	d := w.defs[s.Name]
	switch {
	case s.Kind == check.Constructor && w.isPackage() && w.isTaken(s.Name): // AddRequest, beside a function Add
		return spell(s.Name + w.Declared(s.Item)[0].Name)
	case d == nil || s.Kind == check.TypeName || s.Kind == check.Alias:
		return spell(s.Name)
	case w.isExported(s.Item) && !d.trampolined() && s.Name != "main":
		return w.exportedName(d)
	}
	// What is private in the source starts with a "_", and in Go with a small letter.
	plain := strings.TrimPrefix(s.Name, "_")
	if token.IsIdentifier(plain) && !token.IsExported(plain) && !w.inSource[plain] && !w.isTaken(plain) {
		return spell(plain)
	}
	return spell(s.Name)
}

// nameSymbol gives a declaration its name in Go, unless it has one.
func (w *writer) nameSymbol(s check.Symbol) {
	names := w.valueNames
	if s.Kind == check.TypeName || s.Kind == check.Alias {
		names = w.typeNames
	}
	if names[s.Name] != "" {
		return
	}
	names[s.Name] = w.claim(w.wantedName(s))
	if d := w.defs[s.Name]; d != nil && d.item == s.Item && d.trampolined() && w.isExported(s.Item) {
		w.wrapperNames[s.Name] = w.claim(w.exportedName(d))
	}
}

func (w *writer) claim(wanted string) string {
	name, _ := pass.Fresh(wanted, pass.Repeating("_"), 0, w.isTaken)
	w.declared[name] = true
	return name
}

func (w *writer) nameHelpers(symbols []check.Symbol) {
	for _, h := range w.helpers.decls {
		if h.receiver != "" {
			continue
		}
		if w.isPackage() && isForCallers(h.name) {
			w.helperNames[h.name] = w.newGlobal(exported(h.name))
		} else {
			w.helperNames[h.name] = w.newGlobal(h.name)
		}
	}
	// The helpers for a module also name those of its types that are translated, and their constructors.
	for _, s := range symbols {
		item := w.File.Items[s.Item]
		if _, isLibrary := library[w.originOf(s.Item).module]; !isLibrary || !tree.Is[*syntax.TypeDecl](item.Decl) {
			continue
		}
		written := item.Text[s.Node.Pos().Start:s.Node.Pos().End]
		if _, isHelper := w.helperNames[written]; !isHelper && s.Kind == check.TypeName {
			w.helperNames[written] = w.typeNames[s.Name]
		} else if !isHelper {
			w.helperNames[written] = w.valueNames[s.Name]
		}
	}
}

func (w *writer) isTaken(name string) bool { return w.declared[name] || w.helpers.reserved[name] }

// newGlobal returns a name that nothing in the source can hide.
func (w *writer) newGlobal(base string) string {
	name, _ := pass.Fresh(base, pass.Numbering, 0, func(name string) bool {
		return w.isTaken(name) || w.inSource[name]
	})
	w.declared[name] = true
	return name
}

func (w *writer) helperName(name string) string {
	if chosen, ok := w.helperNames[name]; ok {
		return chosen
	}
	return name
}

func lowerFirst(name string) string {
	first := []rune(name)[0]
	return spell(string(unicode.ToLower(first)) + name[len(string(first)):])
}

func upperFirst(name string) string {
	first := []rune(name)[0]
	return string(unicode.ToUpper(first)) + name[len(string(first)):]
}
