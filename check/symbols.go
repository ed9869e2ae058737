package check

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A Kind says what a name stands for.
type Kind uint8

// The kinds of [Symbol].
const (
	Local        Kind = iota // bound by a pattern, "rec" or "new"
	Definition               // a "def" or a built-in function
	Constructor              // or a label; its Type is a function if it has a payload
	TypeName                 // a "type" or a built-in type
	Alias                    // its Type is the expansion
	TypeVariable             // a declaration's parameter, a variable written in a def, or a mu's variable
	Field                    // of a variant type: those of one name in its constructors are one, whose Node is the first
)

// A Symbol is something that has a name. Two are the same if their Kind, Name and Node are.
// Those of different files' results are the same if their Kind, their Name and their module's Name are.
type Symbol struct {
	Kind Kind
	Name string
	Item int         // the item that declares it, or -1 if it is built in
	Node syntax.Node // the *Ident or *PatVar that declares it, or a type variable's first *TypeVar; nil if built in
	Type *types.Type // a declared type's parameters are the variables 0, 1, …

	// Owner is the type that has a [Field], without its prefix. Two fields are the same only if their owners are.
	Owner string

	// Module is the file that declares it, if that is another one. Item and Node are then that
	// file's, and Name has no prefix, but Type is in this file's words.
	Module *Result
}

func (s Symbol) isType() bool { return s.Kind == TypeName || s.Kind == Alias }

// Value returns the top-level definition or constructor of that name, built-in, listed and qualified ones included.
func (r *Result) Value(text string) (Symbol, bool) { return r.find(name{text: text}) }

// Type returns the type or alias of that name, built-in, listed and qualified ones included.
func (r *Result) Type(text string) (Symbol, bool) { return r.find(name{text, true}) }

func (r *Result) find(n name) (Symbol, bool) {
	g, ok := r.lookup(n)
	if !ok || g.isUnresolved() {
		return Symbol{}, false
	}
	return r.symbol(g), true
}

func (r *Result) symbol(g global) Symbol {
	s := Symbol{Kind: Definition, Name: g.name.text, Item: int(g.item), Type: g.typ}
	switch {
	case g.part > 0:
		s.Kind = Constructor
		s.Type = g.constructor().typ
	case g.name.isType:
		s.Kind = TypeName
	}
	if g.module != nil {
		s.Name = bare(s.Name)
		s.Module = g.module
		r = g.module
		g.target = r.graph.names[name{s.Name, g.name.isType}]
		s.Item = int(g.item)
	}
	if g.item >= 0 {
		s.Node = r.declaringNode(g.target)
		if _, ok := r.File.Items[g.item].Decl.(*syntax.Alias); ok {
			s.Kind = Alias
		}
	}
	return s
}

// declaringNode returns the name in a declaration, or a config itself.
func (r *Result) declaringNode(t target) syntax.Node {
	switch decl := r.File.Items[t.item].Decl.(type) {
	case *syntax.Def:
		return decl.Name
	case *syntax.Alias:
		return decl.Name
	case *syntax.TypeDecl:
		if t.part > 0 && decl.Protocol != nil {
			return r.entries[t.item].outline.labels[t.part-1].Name
		} else if t.part > 0 {
			return decl.Variants[t.part-1].Name
		}
		return decl.Name
	default:
		return decl
	}
}

// declaredAt returns the span of t's name in the file.
func (r *Result) declaredAt(t target) syntax.Span {
	n := r.declaringNode(t)
	span := r.File.Items[t.item].Place(n)
	if _, ok := n.(*syntax.Config); ok {
		span.End = span.Start + len("config")
	}
	return span
}

// Declared returns what an item declares: a def; an alias; or a type, then its constructors.
// A label belongs to the first protocol that declares it.
func (r *Result) Declared(item int) []Symbol {
	e := r.entries[item]
	if e.outline.name.text == "" {
		return nil
	}
	declared := []Symbol{r.symbol(global{target{item: int32(item)}, e.outline.name, e.signature, nil})}
	for i, text := range e.outline.constructors {
		own := target{item: int32(item), part: int32(i + 1)}
		first := r.graph.names[name{text: text}]
		if text != "" && (first == own || first.ambiguous) {
			declared = append(declared, r.symbol(global{own, name{text: text}, e.signature, nil}))
		}
	}
	return declared
}

// Builtins returns the built-in names of the file's calculus that the file does not hide.
func (r *Result) Builtins() []Symbol {
	return slices.DeleteFunc(r.undeclaredBuiltins(), func(s Symbol) bool {
		g, _ := r.lookup(name{s.Name, s.isType()})
		return !g.isBuiltin()
	})
}

func (r *Result) undeclaredBuiltins() []Symbol {
	var visible []Symbol
	for n, g := range builtins[r.File.Calculus] {
		if _, hidden := r.graph.names[n]; !hidden || isReservedType(n) {
			visible = append(visible, r.symbol(g))
		}
	}
	slices.SortFunc(visible, func(a, b Symbol) int { return cmp.Compare(a.Name, b.Name) })
	return visible
}

// Constructors returns the cases of a [types.Data] type, with its arguments put into their payloads.
// Those of another module have the names by which this file writes them.
func (r *Result) Constructors(t *types.Type) []types.Constructor {
	if t.Kind != types.Data {
		return nil
	}
	var cases []types.Constructor
	for _, c := range r.dataSignature(t.Name, t.ID).constructors {
		one := types.Constructor{Name: c.name, Fields: c.names}
		if c.fields > 0 {
			one.Payload = applyTo(c.typ.Args[0], t.Args)
		}
		cases = append(cases, one)
	}
	return cases
}

func (r *Result) dataSignature(text string, id int) *signature {
	if id == types.Builtin {
		return builtins[r.File.Calculus][name{text, true}].signature
	}
	if id != 0 {
		return r.imports.dataSignature(text, id)
	}
	if g, ok := r.lookup(name{text, true}); ok && !g.ambiguous {
		return g.signature
	}
	return unknownSignature
}

// Main returns the item that is the program: "def main" without parameters, or a config.
func (r *Result) Main() (item int, ok bool) { return max(r.graph.main, 0), r.graph.main >= 0 }

// Group returns, in order, the items that are recursive with this one, and itself.
// The caller must not change the list.
func (r *Result) Group(item int) []int { return slices.Clip(r.graph.groups[r.graph.groupOf[item]]) }

// Mentions returns, in order, the items that refer to a top-level, imported or built-in symbol.
// The imports are one of them if they list it.
// The caller must not change the list.
func (r *Result) Mentions(s Symbol) []int {
	n := name{s.Name, s.isType()}
	found, ok := r.find(n)
	isOwn := found.Node != nil && s.Module != nil && s.Module.Name == r.Name // as an importer sees it
	if ok && found.Module == nil && found.Kind == s.Kind && (found.Node == s.Node || isOwn) {
		return slices.Clip(r.graph.usersOf(n))
	}
	if r.imports == nil {
		return nil
	}
	return r.importedMentions(s, n)
}
