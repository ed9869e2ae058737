package compat

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"strings"
	"testing"
)

func TestExportedNames(t *testing.T) {
	listing, err := goCommand("list", "-export", "-f", `{{if ne .Name "main"}}{{.ImportPath}} {{.Export}}{{end}}`, "./syntax/...", "./check/...", "./translate/...", "./lsp/...")
	must(t, err)
	compiled := map[string]string{}
	for line := range strings.Lines(listing) {
		if path, file, _ := strings.Cut(strings.TrimSpace(line), " "); file != "" && !strings.Contains(path, "/internal/") {
			compiled[path] = file
		}
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	api := surface{seen: map[*types.Named]bool{}}
	for path := range compiled {
		p, err := packages.Import(path)
		must(t, err)
		for _, name := range p.Scope().Names() {
			api.object(p.Name()+".", p.Scope().Lookup(name))
		}
	}
	keeps(t, "names.txt", api.lines)
}

// A surface is all that another module can use. That includes the fields and methods
// of a type that it is handed but cannot name.
type surface struct {
	lines []string
	seen  map[*types.Named]bool
}

func (s *surface) object(owner string, o types.Object) {
	if !o.Exported() {
		return
	}
	switch o := o.(type) {
	case *types.TypeName:
		s.spell(o.Type())
	case *types.Const:
		s.lines = append(s.lines, fmt.Sprintf("%s%s %s = %s", owner, o.Name(), s.spell(o.Type()), o.Val().ExactString()))
	default:
		line := owner + o.Name() + " " + s.spell(o.Type())
		s.lines = append(s.lines, line)
	}
}

// spell writes a type without the names of its parameters, and describes the types that it mentions.
func (s *surface) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		s.named(t.Origin())
	case *types.Signature:
		text := "func(" + s.tuple(t.Params())
		if t.Variadic() {
			text += "..."
		}
		return text + ") (" + s.tuple(t.Results()) + ")"
	case interface{ Elem() types.Type }:
		s.spell(t.Elem())
	}
	return types.TypeString(t, (*types.Package).Name)
}

func (s *surface) tuple(t *types.Tuple) string {
	var parts []string
	for v := range t.Variables() {
		parts = append(parts, s.spell(v.Type()))
	}
	return strings.Join(parts, ", ")
}

func (s *surface) named(t *types.Named) {
	p := t.Obj().Pkg()
	if s.seen[t] || p == nil || !strings.HasPrefix(p.Path(), module) {
		return
	}
	s.seen[t] = true
	name, form := p.Name()+"."+t.Obj().Name(), "struct"
	switch under := t.Underlying().(type) {
	case *types.Struct:
		for field := range under.Fields() {
			s.object(name+".", field)
		}
	case *types.Interface:
		form = types.TypeString(under, (*types.Package).Name) // one more method would be a break too
	default:
		form = s.spell(under)
	}
	s.lines = append(s.lines, name+" is "+form)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		s.object(name+".", method.Obj())
	}
}
