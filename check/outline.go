package check

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A name is the spelling of something at the top level. Types have a namespace of their own.
type name struct {
	text   string
	isType bool
}

// An outline says what a chunk declares and mentions, which takes no other chunk to know.
type outline struct {
	name         name
	constructors []string
	labels       []*syntax.Branch // if it is a protocol, whose constructors they are
	fields       []string         // the names of its constructors' fields
	uses         []name           // each once, in order
	isProgram    bool             // "def main" without parameters, or a config
	broken       bool             // it has syntax errors
	communicates bool             // by a primitive of its own
	guarded      bool             // an arm of its own has a guard
	mailbox      mailboxUse
}

// A mailboxUse says how code depends on the actor that runs it.
type mailboxUse uint8

const (
	usesReceive mailboxUse = 1 << iota
	usesSelf
)

func mailboxUseOf(n syntax.Node) mailboxUse {
	_, selects := n.(*syntax.Select)
	switch {
	case selects || isPrim(n, syntax.Receive):
		return usesReceive
	case isPrim(n, syntax.Self):
		return usesSelf
	}
	return 0
}

func (o *outline) equal(p *outline) bool {
	return o.name == p.name && o.isProgram == p.isProgram && o.broken == p.broken && o.communicates == p.communicates &&
		o.guarded == p.guarded && o.mailbox == p.mailbox && len(o.labels) == len(p.labels) &&
		slices.Equal(o.fields, p.fields) && slices.Equal(o.constructors, p.constructors) && slices.Equal(o.uses, p.uses)
}

// An outliner makes outlines, and keeps its tables from one to the next.
type outliner struct {
	resolver
	*meter
	made                  *outline
	usedValues, usedTypes Scope[bool] // the uses so far
}

func newOutliner(m *meter) *outliner {
	w := &outliner{meter: m}
	w.visit = w.name
	w.meet = w.node
	return w
}

func (w *outliner) outline(chunk *syntax.Chunk) *outline {
	w.made = &outline{broken: len(chunk.Errors) > 0}
	w.resolve(chunk.Decl)
	w.usedValues.Leave(0)
	w.usedTypes.Leave(0)
	return w.made
}

func (w *outliner) name(n Name) {
	used := &w.usedValues
	if n.IsType {
		used = &w.usedTypes
	}
	// A label's declaration also counts as a use, since it must agree with the first of that name.
	isLabel := w.inProtocol && n.Declares && !n.IsType
	if (n.isFree() || isLabel) && !used.Lookup(n.Text) {
		used.Bind(n.Text, true)
		w.made.uses = append(w.made.uses, name{n.Text, n.IsType})
	}
}

func (w *outliner) node(n syntax.Node) {
	w.Tick(1)
	switch o := w.made; n := n.(type) {
	case *syntax.Def:
		o.name = name{text: n.Name.Name}
		o.isProgram = isMain(n)
	case *syntax.Alias:
		o.name = name{n.Name.Name, true}
	case *syntax.TypeDecl:
		o.name = name{n.Name.Name, true}
		o.labels = n.Labels()
		for _, label := range o.labels {
			o.constructors = append(o.constructors, label.Name.Name)
		}
	case *syntax.Variant:
		o.constructors = append(o.constructors, n.Name.Name)
		for _, field := range n.Names {
			o.fields = append(o.fields, field.Name)
		}
	case *syntax.Config:
		o.isProgram = true
	case *syntax.Arm:
		o.guarded = o.guarded || n.Guard != nil
	case *syntax.Prim, *syntax.Select, *syntax.Choice:
		o.communicates = o.communicates || communicates(n)
		o.mailbox |= mailboxUseOf(n)
	}
}

// isFree reports whether n is a use of a name that its declaration does not bind.
func (n Name) isFree() bool { return n.Binder == nil && !n.Declares }

func isMain(def *syntax.Def) bool { return def.Name.Name == "main" && len(def.Params) == 0 }

func isConstant(def *syntax.Def) bool { return len(def.Params) == 0 && !isMain(def) }

func communicates(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Select, *syntax.Choice:
		return true
	case *syntax.Prim:
		return n.Op.Does(syntax.Communicates)
	}
	return false
}

func isPrim(n syntax.Node, op syntax.Op) bool {
	prim, ok := syntax.Unparen(n).(*syntax.Prim)
	return ok && prim.Op == op
}
