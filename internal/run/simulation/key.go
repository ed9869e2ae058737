package simulation

import (
	"crypto/sha256"
	"encoding/binary"
	"reflect"
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/syntax"
)

// A key is the same for two terms just if they are written alike, but for types and the names of bound variables.
type key [sha256.Size]byte

// keyOf returns the key of a term, with some of its free names changed.
func keyOf(n syntax.Node, renamed map[string]string) key {
	w := keyWriter{renamed: renamed, text: make([]byte, 0, 1024)}
	w.node(n)
	return sha256.Sum256(w.text)
}

// A keyWriter writes a term in prefix form, with a number for each bound variable.
type keyWriter struct {
	renamed      map[string]string
	bound        []string // the outermost first
	patternStart int      // where the names of the pattern at hand start in bound
	text         []byte
}

func (w *keyWriter) word(word string) {
	w.text = binary.AppendUvarint(w.text, uint64(len(word)))
	w.text = append(w.text, word...)
}

func (w *keyWriter) node(n syntax.Node) {
	outer := len(w.bound)
	switch n := n.(type) {
	case *syntax.Annotated:
		w.node(n.X)
		return
	case *syntax.Seq:
		w.node(&syntax.Let{Pattern: &syntax.PatWild{}, Value: n.First, Body: n.Rest})
		return
	case *syntax.Var:
		w.variable(n.Name)
		return
	case *syntax.PatVar:
		if !slices.Contains(w.bound[w.patternStart:], n.Name) { // else an earlier alternative has bound it
			w.bound = append(w.bound, n.Name)
		}
		w.variable(n.Name)
		return
	}
	w.word(labelOf(n))
	switch n := n.(type) {
	case *syntax.Let:
		w.node(n.Value)
		w.bind(n.Pattern)
		w.node(n.Body)
	case *syntax.Rec:
		w.bind(&syntax.PatVar{Name: n.Name.Name})
		w.bind(n.Param)
		w.node(n.Body)
	case syntax.Pattern:
		syntax.Children(n, w.node)
		outer = len(w.bound) // its names stay in scope
	default: // a pattern binds in the children after it
		syntax.Children(n, w.child)
	}
	w.bound = w.bound[:outer]
	w.word("")
}

func (w *keyWriter) child(n syntax.Node) {
	if pattern, ok := n.(syntax.Pattern); ok {
		w.bind(pattern)
	} else {
		w.node(n)
	}
}

func (w *keyWriter) bind(pattern syntax.Pattern) {
	w.patternStart = len(w.bound)
	w.node(pattern)
}

func (w *keyWriter) variable(name string) {
	for level, bound := range slices.Backward(w.bound) {
		if bound == name {
			w.word("bound")
			w.word(strconv.Itoa(level))
			return
		}
	}
	if other, ok := w.renamed[name]; ok {
		name = other
	}
	w.word("free")
	w.word(name)
}

// labelOf returns all that there is to a node besides its children.
func labelOf(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Int:
		return strconv.FormatInt(n.Value, 10)
	case *syntax.String:
		return `"` + n.Value
	case *syntax.Bool:
		return strconv.FormatBool(n.Value)
	case *syntax.Ctor:
		return n.Name
	case *syntax.Ident:
		return n.Name
	case *syntax.Prim:
		return n.Op.String()
	case *syntax.Binary:
		return n.Op.String()
	case *syntax.Offer:
		return n.Op.String()
	case *syntax.PatInject:
		return n.Op.String()
	}
	return reflect.TypeOf(n).String()
}
