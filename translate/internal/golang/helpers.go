package golang

import (
	"embed"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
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
	declares map[string]bool   // at the top level
	packages map[string]string // paths, by name
	reserved map[string]bool   // the packages and the predeclared names that it needs
}

var helpers = sync.OnceValue(func() *library {
	l := &library{
		declares: map[string]bool{},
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
	for _, name := range h.names {
		l.declares[name] = l.declares[name] || h.receiver == ""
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

// neededHelpers returns, in order, the helpers that the program reaches.
func (w *writer) neededHelpers() (needed []helperDecl) {
	isNeeded := func(h helperDecl) bool {
		return (h.receiver == "" || w.used[h.receiver]) && slices.ContainsFunc(h.names, func(name string) bool {
			return w.used[name]
		})
	}
	for known := -1; known < len(needed); {
		known = len(needed)
		needed = nil
		for _, h := range helpers().decls {
			if isNeeded(h) {
				needed = append(needed, h)
				for _, name := range h.mentions {
					w.used[name] = true
				}
			}
		}
	}
	return needed
}

// A helper's code is words, and what must be left as it is: selectors, strings and comments.
var helperWords = regexp.MustCompile(`\.\w+|"(\\.|[^"\\\n])*"|` + "`[^`]*`" + `|//.*|\w+`)

func (w *writer) writeHelpers() {
	for i, h := range w.neededHelpers() {
		if i == 0 {
			w.out.WriteString("// The rest is what Go needs in order to behave as the source does.\n\n")
		}
		source := helperWords.ReplaceAllStringFunc(h.text, w.helperName)
		if name := h.names[0]; name == "sourceNames" {
			source = strings.TrimSuffix(source, "}") + w.sourceNames() + "}"
		} else if h.receiver == "" {
			source = strings.Replace(source, " "+name+" ", " "+w.helperName(name)+" ", strings.Count(source[:2], "//"))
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
