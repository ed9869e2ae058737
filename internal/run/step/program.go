package step

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A program is what all states of a run share: the declarations, made ready for substitution.
type program struct {
	*check.Result
	sources     []check.Source
	main        int
	written     map[string]bool // every name in the file, and the names made up for it
	used        map[string]bool // the built-in values that the file uses
	spelling    spelling
	newNames    map[syntax.Node]string    // by the name's node in a "new"
	configNames map[string]bool           // the values of newNames
	renamed     map[string]string         // for locals that hide a global name
	definitions map[string]syntax.Expr    // filled on first use
	unfolded    map[use]syntax.Expr       // likewise
	sites       map[syntax.Span]site      // by their places in the file
	endHints    map[syntax.Span][2]string // by the place of a newSession
	prelude     *string                   // the printed declarations
}

// A site is what the source says about the names that one newCh or spawn makes.
type site struct {
	hint    string
	payload syntax.Type
}

func newProgram(r *check.Result, main int) *program {
	p := &program{
		Result:      r,
		sources:     r.Sources(),
		main:        main,
		written:     namesIn(r),
		used:        builtinsUsed(r),
		newNames:    map[syntax.Node]string{},
		configNames: map[string]bool{},
		renamed:     map[string]string{},
		definitions: map[string]syntax.Expr{},
		unfolded:    map[use]syntax.Expr{},
		sites:       map[syntax.Span]site{},
		endHints:    map[syntax.Span][2]string{},
	}
	p.nameRestrictions()
	p.spelling = p.newSpelling()
	return p
}

// definition returns the term that a name stands for, or nil for a built-in or a name bound by ν.
// A def with parameters is a function.
func (p *program) definition(name string) syntax.Expr {
	if term, ok := p.definitions[name]; ok {
		return term
	}
	def, item := p.def(name)
	if def == nil {
		return nil
	}
	term := def.Body
	if len(def.Params) > 0 {
		term = &syntax.Fun{Params: def.Params, Body: def.Body}
	}
	p.definitions[name] = p.prepare(item, term)
	return p.definitions[name]
}

// def returns the declaration of a name and its item, or nil and -1.
func (p *program) def(name string) (*syntax.Def, int) {
	symbol, ok := p.Value(name)
	if !ok || symbol.Item < 0 {
		return nil, -1
	}
	return p.File.Items[symbol.Item].Decl.(*syntax.Def), symbol.Item
}

func (p *program) defines(name string) bool {
	def, _ := p.def(name)
	return def != nil
}

// builtinsUsed returns the built-in values that a file uses.
func builtinsUsed(r *check.Result) map[string]bool {
	used := map[string]bool{}
	for _, item := range r.File.Items {
		if item.Decl == nil {
			continue
		}
		check.Resolve(item.Decl, func(name check.Name) {
			if name.Binder == nil && !name.IsType {
				if symbol, ok := r.Value(name.Text); ok && symbol.Item < 0 {
					used[name.Text] = true
				}
			}
		})
	}
	return used
}

// inspect visits every node of the file.
func (p *program) inspect(visit func(item int, n syntax.Node)) {
	for i, item := range p.File.Items {
		syntax.Inspect(item.Decl, func(n syntax.Node) bool {
			visit(i, n)
			return true
		})
	}
}
