package golang

import (
	"embed"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"strconv"
	"strings"
	"sync"

	"github.com/metaphor/metaphor/translate/internal/helpers"
)

//go:embed _helpers/*.go
var helperFiles embed.FS

// harnessPrefix starts the names of the files that only a program needs, in order to end as the source does.
const harnessPrefix = "9_"

// A helperDecl is one declaration in _helpers. A method's name starts with a dot, here and where it is mentioned.
type helperDecl struct {
	name      string
	receiver  string // of a method
	text      string // with its comment
	mentions  []string
	isHarness bool
}

// A helperSet is one variant of _helpers.
type helperSet struct {
	decls    []helperDecl
	packages map[string]string // paths, by name
	reserved map[string]bool   // the packages and the predeclared names that it needs
}

var helperSets sync.Map // by their flags

func helpersFor(flags helpers.Flags) *helperSet {
	key := fmt.Sprint(flags)
	if known, ok := helperSets.Load(key); ok {
		return known.(*helperSet)
	}
	set := &helperSet{packages: map[string]string{"strconv": "strconv"}, reserved: map[string]bool{}}
	files, _ := helperFiles.ReadDir("_helpers")
	for _, file := range files {
		all, _ := helperFiles.ReadFile("_helpers/" + file.Name())
		set.addFile(helpers.Variant(string(all), flags), strings.HasPrefix(file.Name(), harnessPrefix))
	}
	helperSets.Store(key, set)
	return set
}

func (set *helperSet) addFile(source string, isHarness bool) {
	parsed, err := parser.ParseFile(token.NewFileSet(), "", source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		panic(err)
	}
	for _, spec := range parsed.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		set.packages[path.Base(imported)] = imported
	}
	for _, decl := range parsed.Decls {
		h, doc := set.describe(decl)
		if h.name == "" {
			continue
		}
		start := decl.Pos()
		if doc != nil {
			start = doc.Pos()
		}
		h.text = source[start-1 : decl.End()-1]
		h.mentions = set.mentionsIn(decl)
		h.isHarness = isHarness
		for _, name := range h.mentions {
			set.reserved[name] = types.Universe.Lookup(name) != nil || set.packages[name] != ""
		}
		set.decls = append(set.decls, h)
	}
}

// describe returns the name, the receiver and the comment of a declaration. An import has no name.
func (set *helperSet) describe(decl ast.Decl) (helperDecl, *ast.CommentGroup) {
	if f, ok := decl.(*ast.FuncDecl); ok && f.Recv != nil {
		return helperDecl{name: "." + f.Name.Name, receiver: set.mentionsIn(f.Recv.List[0].Type)[0]}, f.Doc
	} else if ok {
		return helperDecl{name: f.Name.Name}, f.Doc
	}
	general := decl.(*ast.GenDecl)
	switch spec := general.Specs[0].(type) {
	case *ast.TypeSpec:
		return helperDecl{name: spec.Name.Name}, general.Doc
	case *ast.ValueSpec:
		return helperDecl{name: spec.Names[0].Name}, general.Doc
	}
	return helperDecl{}, nil
}

// mentionsIn returns the names in n, but for those that it takes from a package.
func (set *helperSet) mentionsIn(n ast.Node) (names []string) {
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			names = append(names, n.Name)
		case *ast.FuncDecl:
			names = append(names, set.mentionsIn(n.Type)...)
			names = append(names, set.mentionsIn(n.Body)...)
			return false
		case *ast.InterfaceType:
			for _, field := range n.Methods.List {
				names = append(names, "."+field.Names[0].Name)
			}
		case *ast.SelectorExpr:
			names = append(names, set.mentionsIn(n.X)...)
			if left, ok := n.X.(*ast.Ident); !ok || set.packages[left.Name] == "" {
				names = append(names, "."+n.Sel.Name)
			}
			return false
		}
		return true
	})
	return names
}
