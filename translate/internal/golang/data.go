package golang

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A dataType is a variant type, or the sum. In Go it is an interface, with a struct for each constructor.
type dataType struct {
	name         text
	short        string // for a variable that holds one
	constructors map[string]*constructor
	record       bool // it has one constructor, and is just that struct
	erased       bool // it is expansive, which Go refuses, so it has no type parameters
}

type constructor struct {
	of       *dataType
	source   string
	name     text
	fields   []string
	written  []string      // the names that the source gives them, or nil
	declared []*types.Type // of the fields, with the type's parameters as variables
}

func builtinData(name string, constructors ...*constructor) *dataType {
	d := &dataType{name: helper(name), short: lowerFirst(name), constructors: map[string]*constructor{}}
	for _, c := range constructors {
		c.of, d.constructors[c.source] = d, c
	}
	return d
}

func builtinConstructor(source, name string, fields ...string) *constructor {
	return &constructor{source: source, name: helper(name), fields: fields}
}

// builtinDataTypes goes by the name of a type. The sum has none.
var builtinDataTypes = map[string]*dataType{
	"":       builtinData("Either", builtinConstructor("inl", "Left", "Inl"), builtinConstructor("inr", "Right", "Inr")),
	"Option": builtinData("Option", builtinConstructor("Some", "Some", "Value"), builtinConstructor("None", "None")),
	"Ending": builtinData("Ending",
		builtinConstructor("Returned", "Returned", "Value"), builtinConstructor("Failed", "Failed", "Reason")),
}

func (w *writer) dataType(t *types.Type) *dataType {
	if t.Kind == types.Sum || t.ID == types.Builtin {
		return builtinDataTypes[t.Name]
	}
	if w.dataTypes[t.Name] == nil {
		symbol, _ := w.Type(t.Name)
		w.dataTypes[t.Name] = w.describe(symbol.Item, symbol.Type)
	}
	return w.dataTypes[t.Name]
}

func (w *writer) describe(item int, t *types.Type) *dataType {
	decl := w.File.Items[item].Decl.(*syntax.TypeDecl)
	d := &dataType{
		name:         w.typeNames[t.Name],
		short:        lowerFirst(t.Name),
		constructors: map[string]*constructor{},
		record:       w.layoutOf(t.Name).isRecord,
		erased:       w.isExpansive(item),
	}
	for i, declared := range w.Constructors(t) {
		c := &constructor{of: d, source: declared.Name, name: w.valueNames[declared.Name], written: declared.Fields}
		for rest, count := declared.Payload, len(decl.Variants[i].Fields); rest != nil; count-- {
			if count <= 1 {
				c.declared = append(c.declared, rest)
				rest = nil
			} else {
				c.declared = append(c.declared, rest.Args[0])
				rest = rest.Args[1]
			}
		}
		c.fields = w.nameFields(c, "is"+w.typeNames[t.Name])
		if d.record {
			c.name = d.name
		}
		d.constructors[c.source] = c
	}
	return d
}

// isExpansive reports whether a group of types gives one of its members an argument that is built from a parameter.
func (w *writer) isExpansive(item int) bool {
	group := w.Group(item)
	if found, known := w.expansive[group[0]]; known {
		return found
	}
	found := false
	for _, member := range group {
		if !tree.Is[*syntax.TypeDecl](w.File.Items[member].Decl) {
			continue
		}
		for _, c := range w.Constructors(w.Declared(member)[0].Type) {
			if c.Payload == nil {
				continue
			}
			types.Inspect(c.Payload, func(t *types.Type) bool {
				symbol, _ := w.Type(t.Name)
				if t.Kind == types.Data && t.ID != types.Builtin && w.Group(symbol.Item)[0] == group[0] {
					found = found || slices.ContainsFunc(t.Args, func(arg *types.Type) bool {
						return arg.Kind != types.Var && (!arg.Ground() || !arg.Closed())
					})
				}
				return !found
			})
		}
	}
	w.expansive[group[0]] = found
	return found
}

// nameFields calls each field what its declaration calls it, or else the program's patterns.
func (w *writer) nameFields(c *constructor, marker string) (fields []string) {
	taken := pass.Names{marker: true, "_": true}
	for i := range c.declared {
		name := w.fieldHints[fieldOf{c.source, len(c.declared), i}]
		switch {
		case c.written != nil:
			name = c.written[i]
		case name != "":
		case len(c.declared) == 1:
			name = "value"
		default:
			name = "field" + strconv.Itoa(i+1)
		}
		name = w.fieldName(name)
		name, _ = pass.Fresh(name, pass.Repeating("_"), 0, taken.Has)
		fields = append(fields, name)
		taken[name] = true
	}
	return fields
}

func (w *writer) fieldName(name string) string {
	if w.isPackage() && !strings.HasPrefix(name, "_") {
		return exported(name)
	}
	return spell(name)
}

// isBoxed reports whether a field is an "any", for want of the parameters of its type.
func (w *writer) isBoxed(c *constructor, field int) bool {
	if !c.of.erased || c.declared[field].Ground() {
		return false
	}
	return c.declared[field].Kind != types.Data || !w.dataType(c.declared[field]).erased
}

func (w *writer) typeArgs(d *dataType, s flowType) []flowType {
	if d.erased {
		return nil
	}
	return w.args(s)
}

// structType returns the Go type of what c builds, as a value of type s.
func (w *writer) structType(c *constructor, s flowType) text {
	return indexed(c.name, w.typeArgs(c.of, s))
}

// payload returns the type of what c holds in a value of type s.
func (w *writer) payload(c *constructor, s flowType) flowType {
	switch {
	case s.Kind == types.Sum:
		return w.arg(s, slices.Index([]string{"inl", "inr"}, c.source))
	case s.ID == types.Builtin && c.source == "Failed":
		return stringType
	case s.ID == types.Builtin:
		return w.arg(s, 0)
	}
	symbol, _ := w.Value(c.source)
	instance := types.Substitution{}
	for i, param := range symbol.Type.Args[1].Args {
		instance[param.ID] = s.Args[i]
	}
	return withClass(types.Substitute(symbol.Type.Args[0], instance), w.payloadClass(c.source))
}

func (w *writer) typeDeclaration(decl *syntax.TypeDecl) text {
	t := w.Declared(w.item.Index)[0].Type
	s := flowType{Type: t}
	d := w.dataType(t)
	var params []text
	if !d.erased {
		variables := make([]*types.Type, len(t.Args))
		for i, param := range decl.Params {
			variables[i] = types.Named(types.Var, param.Name, t.Args[i].ID)
		}
		params = w.nameTypeParams(variables)
	}
	b, markers := &block{}, &block{}
	marker := fill("is§(§)", d.name, commas(params))
	if !d.record {
		b.add("type §§ interface{ § }\n", w.from(decl.Name, d.name), constrained(params), marker)
	}
	for _, v := range decl.Variants {
		c := d.constructors[v.Name.Name]
		w.commentsAbove(b, v)
		b.add("§", w.from(v, fill("type §§ §", c.name, constrained(params), w.structBody(c, s))))
		w.commentsBeside(b, v)
		if !d.record {
			b.lines = append(b.lines, "\n\n")
			markers.add("func (§) § {}", indexed(c.name, params), marker)
		}
	}
	return []text{b, markers}
}

func (w *writer) structBody(c *constructor, s flowType) text {
	if len(c.fields) == 0 {
		return "struct{}"
	}
	var fields []text
	for i, field := range w.items(w.payload(c, s), len(c.fields)) {
		if w.isBoxed(c, i) {
			fields = append(fields, c.fields[i]+" any", "\n")
		} else {
			fields = append(fields, fill("§ §", c.fields[i], field), "\n")
		}
	}
	if len(c.fields) == 1 {
		return fill("struct{ § }", fields[0])
	}
	return fill("struct {\n§}", fields)
}

// sourceNames returns the entries of the helper of that name.
func (w *writer) sourceNames() string {
	var entries []string
	for _, name := range slices.Sorted(maps.Keys(w.dataTypes)) {
		for _, c := range w.dataTypes[name].constructors {
			if written := w.Written(c.source); c.name != written {
				entries = append(entries, fmt.Sprintf("\n%q: %q,", c.name, written))
			}
		}
	}
	for _, d := range builtinDataTypes {
		for _, c := range d.constructors {
			if name := string(c.name.(helper)); w.used[name] && name == c.source && w.helperName(name) != name {
				entries = append(entries, fmt.Sprintf("\n%q: %q,", w.helperName(name), name))
			}
		}
	}
	slices.Sort(entries)
	if len(entries) == 0 {
		return ""
	}
	return strings.Join(entries, "") + "\n"
}
