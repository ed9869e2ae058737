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
	uses         []name // each once, in order
	isProgram    bool   // "def main" without parameters, or a config
	broken       bool   // it has syntax errors
	communicates bool   // by a primitive of its own
	mailbox      mailboxUse
}

// A mailboxUse says how code depends on the actor that runs it.
type mailboxUse uint8

const (
	usesReceive mailboxUse = 1 << iota
	usesSelf
)

func mailboxUseOf(n syntax.Node) mailboxUse {
	switch _, selects := n.(*syntax.Select); {
	case selects || isPrim(n, syntax.Receive):
		return usesReceive
	case isPrim(n, syntax.Self):
		return usesSelf
	}
	return 0
}

func (o *outline) equal(p *outline) bool {
	return o.name == p.name && o.isProgram == p.isProgram && o.broken == p.broken && o.communicates == p.communicates &&
		o.mailbox == p.mailbox && slices.Equal(o.constructors, p.constructors) && slices.Equal(o.uses, p.uses)
}

// A nameWalker finds the names in a declaration that nothing in it binds.
type nameWalker struct {
	free         func(name, syntax.Node)
	communicates bool
	mailbox      mailboxUse

	bound    map[name]int // how many binders of each name are in scope
	binders  []name
	children func(syntax.Node)
}

func (w *nameWalker) outline(chunk *syntax.Chunk) *outline {
	o := &outline{broken: len(chunk.Errors) > 0}
	switch decl := chunk.Decl.(type) {
	case nil:
		return o
	case *syntax.Def:
		o.name, o.isProgram = name{text: decl.Name.Name}, isMain(decl)
	case *syntax.Alias:
		o.name = name{decl.Name.Name, true}
	case *syntax.TypeDecl:
		o.name = name{decl.Name.Name, true}
		for _, variant := range decl.Variants {
			o.constructors = append(o.constructors, variant.Name.Name)
		}
	case *syntax.Config:
		o.isProgram = true
	}
	w.walk(chunk.Decl, func(n name, _ syntax.Node) {
		o.uses = append(o.uses, n)
		w.bound[n]++ // so that it is not found again
	})
	for _, n := range o.uses {
		delete(w.bound, n)
	}
	o.communicates, o.mailbox = w.communicates, w.mailbox
	return o
}

func isMain(def *syntax.Def) bool { return def.Name.Name == "main" && len(def.Params) == 0 }

// walk calls free on each use of a name that decl does not bind.
func (w *nameWalker) walk(decl syntax.Node, free func(name, syntax.Node)) {
	if w.bound == nil {
		w.bound, w.children = map[name]int{}, w.visit
	}
	w.free, w.communicates, w.mailbox = free, false, 0
	w.visit(decl)
}

func (w *nameWalker) visit(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Ident, *syntax.Int:
		return
	case *syntax.Var:
		w.use(name{text: n.Name}, n)
		return
	case *syntax.PatVar:
		w.bind(name{text: n.Name})
		return
	case *syntax.Ctor:
		w.use(name{text: n.Name}, n)
	case *syntax.PatCtor:
		w.use(name{text: n.Name.Name}, n.Name)
	case *syntax.TypeName:
		w.use(name{n.Name.Name, true}, n.Name)
	case *syntax.Prim, *syntax.Select:
		w.communicates = w.communicates || communicates(n)
		w.mailbox |= mailboxUseOf(n)
	case *syntax.Let, *syntax.Seq:
		w.chain(n)
		return
	case *syntax.Def, *syntax.Fun, *syntax.Arm, *syntax.Rec, *syntax.New, *syntax.TypeMu:
		w.binding(n)
		return
	}
	syntax.Children(n, w.children)
}

func communicates(n syntax.Node) bool {
	prim, isPrim := n.(*syntax.Prim)
	_, isSelect := n.(*syntax.Select)
	return isSelect || isPrim && prim.Op.Communicates()
}

func (w *nameWalker) binding(n syntax.Node) {
	outer := len(w.binders)
	switch n := n.(type) {
	case *syntax.Rec:
		w.bind(name{text: n.Name.Name})
	case *syntax.New:
		w.bind(name{text: n.Name.Name})
	case *syntax.TypeMu:
		w.bind(name{n.Var.Name, true})
	}
	syntax.Children(n, w.children)
	w.unbind(outer)
}

func (w *nameWalker) chain(n syntax.Node) {
	defer w.unbind(len(w.binders))
	for {
		switch link := n.(type) {
		case *syntax.Let:
			w.visit(link.Value)
			w.visit(link.Pattern)
			n = link.Body
		case *syntax.Seq:
			w.visit(link.First)
			n = link.Rest
		default:
			w.visit(n)
			return
		}
	}
}

func (w *nameWalker) use(n name, at syntax.Node) {
	if n.text != "" && w.bound[n] == 0 {
		w.free(n, at)
	}
}

func (w *nameWalker) bind(n name) {
	w.bound[n]++
	w.binders = append(w.binders, n)
}

func (w *nameWalker) unbind(keep int) {
	for _, n := range w.binders[keep:] {
		if count := w.bound[n]; count > 1 {
			w.bound[n] = count - 1
		} else {
			delete(w.bound, n)
		}
	}
	w.binders = w.binders[:keep]
}
