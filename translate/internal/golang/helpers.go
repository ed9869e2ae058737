package golang

import (
	"embed"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/metaphor/metaphor/translate/internal/pass"
)

//go:embed _helpers/*.go
var helperFiles embed.FS

// A helperDecl is one declaration in _helpers.
type helperDecl struct {
	names    []string // that it declares
	receiver string   // of a method
	text     string   // with its comment
	mentions []string
}

// A library is all of _helpers.
type library struct {
	decls    []helperDecl
	packages map[string]string // paths, by name
	reserved map[string]bool   // the packages and the predeclared names that it needs
}

var helpers = sync.OnceValue(func() *library {
	l := &library{
		packages: map[string]string{"strconv": "strconv"},
		reserved: map[string]bool{},
	}
	files, _ := helperFiles.ReadDir("_helpers")
	for _, file := range files {
		source, _ := helperFiles.ReadFile("_helpers/" + file.Name())
		parsed, err := parser.ParseFile(token.NewFileSet(), "", source, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			panic(err)
		}
		for _, spec := range parsed.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			l.packages[path.Base(imported)] = imported
		}
		for _, decl := range parsed.Decls {
			l.add(decl, string(source))
		}
	}
	return l
})

func (l *library) add(decl ast.Decl, source string) {
	var h helperDecl
	var doc *ast.CommentGroup
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		doc = decl.Doc
		h.names = []string{decl.Name.Name}
		if decl.Recv != nil {
			h.receiver = identifiers(decl.Recv.List[0].Type)[0]
		}
	case *ast.GenDecl:
		doc = decl.Doc
		switch spec := decl.Specs[0].(type) {
		case *ast.TypeSpec:
			h.names = []string{spec.Name.Name}
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				h.names = append(h.names, name.Name)
			}
		default:
			return
		}
	}
	start := decl.Pos()
	if doc != nil {
		start = doc.Pos()
	}
	h.text = source[start-1 : decl.End()-1]
	h.mentions = identifiers(decl)
	for _, name := range h.mentions {
		l.reserved[name] = l.reserved[name] || types.Universe.Lookup(name) != nil || l.packages[name] != ""
	}
	l.decls = append(l.decls, h)
}

func identifiers(n ast.Node) (names []string) {
	ast.Inspect(n, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok {
			names = append(names, id.Name)
		}
		return true
	})
	return names
}

// neededHelpers returns, in order, the helpers that the program reaches. It marks all that they mention as used.
func (w *writer) neededHelpers() (needed []helperDecl) {
	pass.Reachable(slices.Collect(maps.Keys(w.used)), func(name string) (mentions []string) {
		w.used[name] = true
		for _, h := range helpers().decls {
			concerned := h.receiver == name || slices.Contains(h.names, name)
			if concerned && w.needs(h) {
				mentions = append(mentions, h.mentions...)
			}
		}
		return mentions
	})
	for _, h := range helpers().decls {
		if w.needs(h) {
			needed = append(needed, h)
		}
	}
	return needed
}

// needs reports whether a helper's name is used. A method's type must be used too.
func (w *writer) needs(h helperDecl) bool {
	if h.receiver != "" && !w.used[h.receiver] {
		return false
	}
	return slices.ContainsFunc(h.names, w.used.Has)
}

// renamed returns a helper's text with the names that the helpers have in this file. Fields and methods keep theirs.
func (w *writer) renamed(source string) string {
	var out strings.Builder
	copied := 0
	previous := token.ILLEGAL
	next := tokens([]byte(source))
	for kind, at := next(); kind != token.EOF; kind, at = next() {
		if kind == token.IDENT && previous != token.PERIOD {
			out.WriteString(source[copied:at.Start])
			out.WriteString(w.helperName(source[at.Start:at.End]))
			copied = at.End
		}
		previous = kind
	}
	return out.String() + source[copied:]
}

func (w *writer) writeHelpers() {
	for i, h := range w.neededHelpers() {
		if i == 0 {
			w.out.WriteString("// The rest is what Go needs in order to behave as the source does.\n\n")
		}
		source := w.renamed(h.text)
		name := h.names[0]
		if name == "sourceNames" {
			source = strings.TrimSuffix(source, "}") + w.sourceNames() + "}"
		} else if h.receiver == "" && strings.HasPrefix(source, "//") { // its comment names it too
			source = strings.Replace(source, " "+name+" ", " "+w.helperName(name)+" ", 1)
		}
		w.out.WriteString(source + "\n\n")
	}
}

// imports returns the declaration of the packages that are used.
func (w *writer) imports() string {
	var paths []string
	for _, name := range slices.Sorted(maps.Keys(helpers().packages)) {
		if w.used[name] {
			paths = append(paths, strconv.Quote(helpers().packages[name])+"\n")
		}
	}
	slices.Sort(paths)
	if len(paths) == 0 {
		return ""
	}
	return "import (\n" + strings.Join(paths, "") + ")\n\n"
}
