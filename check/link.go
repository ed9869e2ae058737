package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// A Source is a file's place among the offsets of a linked [Result].
type Source struct {
	Name, Text string
	Offset     int
}

// linkage is what a linked Result knows of the files that it was made from.
type linkage struct {
	sources []Source
	written map[string]string // the values and constructors that were renamed, by their new names
}

// Link returns a program that stands alone and means what r does. It has r's items, at their own
// indices and offsets, and then what they reach of the modules, at the offsets that [Result.Sources] tells.
// Every node keeps its span, but a name loses its prefix, and is renamed if it would then clash.
// One of r's own is renamed only if it hides a built-in that a module needs.
//
// A file with no imports links to itself. One that has imports and errors does not link.
func Link(ctx context.Context, r *Result) (*Result, error) {
	if len(r.File.Imports()) == 0 {
		return r, nil
	}
	if linked := r.linked.Load(); linked != nil {
		return linked, nil
	}
	if !r.OK() {
		return nil, errors.New("the program has errors")
	}
	l := newLinker(r)
	for i := 0; i < len(l.parts); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l.follow(l.parts[i])
	}
	l.forgetSoleOwners()
	written := l.chooseNames()
	file, sources := l.join()
	linked, err := Module{}.File(ctx, file, nil)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(linked.Diagnostics, isError); i >= 0 {
		return nil, fmt.Errorf("the program does not check as one file: %s", linked.Diagnostics[i].Message)
	}
	linked.Name = r.Name
	linked.linkage = &linkage{sources, written}
	r.linked.Store(linked)
	return linked, nil
}

// Sources returns the files that r was linked from, in the order of their offsets, or else just its own.
// The caller must not change the list.
func (r *Result) Sources() []Source {
	if r.linkage == nil {
		return []Source{{Name: r.Name, Text: r.File.Text}}
	}
	return slices.Clip(r.linkage.sources)
}

// Written returns the name that a definition or constructor has in its own file. [Link] may have given it another.
func (r *Result) Written(name string) string {
	if r.linkage != nil && r.linkage.written[name] != "" {
		return r.linkage.written[name]
	}
	return name
}

type linker struct {
	units  []*unit // the file itself, then the modules as they are reached
	byName map[string]*unit
	parts  []*part // as they are reached

	spelt    map[string]bool // every name in the parts
	builtins map[name]bool   // those that the modules need
}

// A unit is one of the files that are linked.
type unit struct {
	*Result
	parts    map[int]*part // by item
	declared map[name]*linkedName
}

// A part is an item that is reached.
type part struct {
	home   *unit
	item   int
	names  []*linkedName               // that it declares
	uses   map[syntax.Node]*linkedName // the top-level names in it, but for built-ins
	owners map[*syntax.Access]owner    // of the fields whose names alone told their types
}

// An owner is the type that a field is taken from.
type owner struct {
	*linkedName
	params int
}

// A linkedName is a top-level name of some file.
type linkedName struct {
	name
	chosen   string
	captured bool // a declaration that has it with a prefix has a local of that name
}

func newLinker(r *Result) *linker {
	l := &linker{byName: map[string]*unit{}, spelt: map[string]bool{}, builtins: map[name]bool{}}
	own := l.unitOf(r)
	for item := range r.File.Items {
		l.reach(own, item)
	}
	return l
}

func (l *linker) unitOf(r *Result) *unit {
	u := l.byName[r.Name]
	if u == nil {
		u = &unit{r, map[int]*part{}, map[name]*linkedName{}}
		l.byName[r.Name] = u
		l.units = append(l.units, u)
	}
	return u
}

func (l *linker) reach(u *unit, item int) {
	if u.parts[item] != nil {
		return
	}
	p := &part{home: u, item: item}
	for _, s := range u.Declared(item) {
		n := &linkedName{name: name{s.Name, s.isType()}, chosen: s.Name}
		u.declared[n.name] = n
		p.names = append(p.names, n)
	}
	u.parts[item] = p
	l.parts = append(l.parts, p)
}

// follow finds what each name in a part stands for, and reaches that.
func (l *linker) follow(p *part) {
	decl := p.home.File.Items[p.item].Decl
	if _, isImports := decl.(*syntax.Imports); isImports || decl == nil {
		return
	}
	p.uses = map[syntax.Node]*linkedName{}
	locals := map[name]bool{}
	var prefixed []*linkedName
	Resolve(decl, func(n Name) {
		l.spelt[n.Text] = true
		if n.Binder != nil {
			locals[name{n.Text, n.IsType}] = true
		} else if target := l.resolve(p.home, name{n.Text, n.IsType}); target != nil {
			p.uses[n.Node] = target
			if target.text != n.Text {
				prefixed = append(prefixed, target)
			}
		}
	})
	for _, target := range prefixed {
		target.captured = target.captured || locals[target.name]
	}
	l.followFields(p)
}

// followFields reaches the types that a part finds by the names of their fields alone.
func (l *linker) followFields(p *part) {
	p.owners = map[*syntax.Access]owner{}
	for _, e := range p.home.guessedAccesses(p.item) {
		field, _ := p.home.Facts(p.item).Symbol(e.Name)
		home := l.unitOf(cmp.Or(field.Module, p.home.Result))
		l.reach(home, field.Item)
		p.owners[e] = owner{home.declared[name{field.Owner, true}], home.entries[field.Item].signature.params}
	}
}

// forgetSoleOwners keeps only the owners that must be written, since the linked file has other types with such a field.
func (l *linker) forgetSoleOwners() {
	count := map[string]int{}
	for _, p := range l.parts {
		for _, field := range slices.Compact(slices.Sorted(slices.Values(p.home.graph.outlines[p.item].fields))) {
			count[field]++
		}
	}
	for _, p := range l.parts {
		maps.DeleteFunc(p.owners, func(e *syntax.Access, _ owner) bool { return count[e.Name.Name] == 1 })
	}
}

// resolve returns what a top-level name means in a file, or nil if it is built in.
func (l *linker) resolve(u *unit, n name) *linkedName {
	if own := u.declared[n]; own != nil {
		return own
	}
	s, _ := u.find(n)
	if s.Node == nil {
		l.builtins[n] = true
		return nil
	}
	if s.Module != nil {
		u = l.unitOf(s.Module)
		n = name{s.Name, n.isType}
	}
	l.reach(u, s.Item)
	return u.declared[n]
}

// join puts the parts in one file, whose text is all the sources with a line end between them.
func (l *linker) join() (*syntax.File, []Source) {
	file := &syntax.File{Calculus: l.units[0].File.Calculus}
	var text strings.Builder
	var sources []Source
	for i, u := range l.units {
		offset := text.Len()
		sources = append(sources, Source{u.Name, u.File.Text, offset})
		text.WriteString(u.File.Text + "\n")
		if i > 0 {
			file.Items = append(file.Items, syntax.Item{Offset: offset, Chunk: heading(u.title())})
		}
		for index, item := range u.File.Items {
			if p := u.parts[index]; p != nil {
				file.Items = append(file.Items, syntax.Item{Offset: offset + item.Offset, Chunk: p.chunk(item.Chunk)})
			}
		}
	}
	file.Text = text.String()
	return file, sources
}

// heading returns a comment that stands by itself.
func heading(module string) *syntax.Chunk {
	const blank = "\n\n"
	comment := "// From " + module
	return &syntax.Chunk{Text: blank + comment + blank, Comments: []syntax.Span{{Start: len(blank), End: len(blank) + len(comment)}}}
}

// chunk returns a part as the linked file has it.
func (p *part) chunk(c *syntax.Chunk) *syntax.Chunk {
	switch c.Decl.(type) {
	case nil:
		return c
	case *syntax.Imports:
		return onlyComments(c)
	}
	return &syntax.Chunk{Text: c.Text, Comments: c.Comments, Decl: p.respell(c.Decl).(syntax.Decl)}
}

// onlyComments returns a chunk with spaces in place of its code.
func onlyComments(c *syntax.Chunk) *syntax.Chunk {
	text := []byte(c.Text)
	for i, b := range text {
		if b != '\n' && b != '\r' {
			text[i] = ' '
		}
	}
	for _, comment := range c.Comments {
		copy(text[comment.Start:], c.Text[comment.Start:comment.End])
	}
	return &syntax.Chunk{Text: string(text), Comments: c.Comments}
}

func (p *part) respell(n syntax.Node) syntax.Node {
	if e, ok := n.(*syntax.Access); ok && p.owners[e].linkedName != nil {
		return p.owners[e].writeIn(syntax.Rewrite(e, p.respell))
	}
	target := p.uses[n]
	if target == nil {
		return syntax.Rewrite(n, p.respell)
	}
	switch n := n.(type) {
	case *syntax.Var:
		return &syntax.Var{Span: n.Span, Name: target.chosen}
	case *syntax.Ctor:
		return &syntax.Ctor{Span: n.Span, Name: target.chosen}
	}
	return &syntax.Ident{Span: n.Pos(), Name: target.chosen}
}

// writeIn turns "x.name" into "(x : Owner(_)).name".
func (o owner) writeIn(e *syntax.Access) *syntax.Access {
	written := &syntax.TypeName{Name: &syntax.Ident{Name: o.chosen}}
	for range o.params {
		written.Args = append(written.Args, &syntax.TypeWild{})
	}
	e.X = &syntax.Annotated{Span: e.X.Pos(), X: e.X, Type: written}
	return e
}

// Rewritten returns r with each declaration replaced by one that means the same, and declares the same names.
// Offsets stay as they are, and so does all that [Link] has recorded. Only what has changed is checked again.
// The file must have no errors, and no imports.
func (r *Result) Rewritten(ctx context.Context, rewrite func(item int) syntax.Decl) (*Result, error) {
	file := *r.File
	file.Items = slices.Clone(file.Items)
	for i, item := range file.Items {
		if item.Decl == nil {
			continue
		}
		if decl := rewrite(i); decl != item.Decl {
			file.Items[i].Chunk = &syntax.Chunk{Text: item.Text, Comments: item.Comments, Decl: decl}
		}
	}
	rewritten, err := Module{Name: r.Name}.File(ctx, &file, r)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(rewritten.Diagnostics, isError); i >= 0 {
		return nil, fmt.Errorf("the program does not check: %s", rewritten.Diagnostics[i].Message)
	}
	rewritten.linkage = r.linkage
	return rewritten, nil
}
