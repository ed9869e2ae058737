package step

import (
	"maps"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/syntax"
)

// A program is what all states of a run share: the declarations, made ready for substitution.
type program struct {
	*resolved.Program
	sources     []check.Source
	main        int
	written     map[string]bool // every name in the file, and the names made up for it
	used        map[string]bool // the built-in values that the file uses
	implied     map[string]bool // those that the spelling of its states may use besides
	spelling    spelling
	newNames    map[syntax.Node]string    // by the name's node in a "new"
	configNames map[string]bool           // the values of newNames
	renamed     map[string]string         // for locals that hide a global name
	definitions map[string]syntax.Expr    // filled on first use
	unfolded    map[use]syntax.Expr       // likewise
	sites       map[syntax.Span]site      // by their places in the file
	namedSites  map[string]syntax.Span    // the places of those that are not in it, by their hints
	endHints    map[syntax.Span][2]string // by the place of a newSession
	prelude     *string                   // the printed declarations
}

// A site is what the source says about the names that one newCh or spawn makes.
type site struct {
	hint    string
	payload syntax.Type
}

func newProgram(r *resolved.Program, main int, avoided map[string]bool) *program {
	p := &program{
		Program:     r,
		sources:     r.Sources(),
		main:        main,
		written:     namesIn(r.Result),
		used:        builtinsUsed(r),
		newNames:    map[syntax.Node]string{},
		configNames: map[string]bool{},
		renamed:     map[string]string{},
		definitions: map[string]syntax.Expr{},
		unfolded:    map[use]syntax.Expr{},
		sites:       map[syntax.Span]site{},
		namedSites:  map[string]syntax.Span{},
		endHints:    map[syntax.Span][2]string{},
	}
	maps.Copy(p.written, avoided)
	p.implied = p.builtinsImplied()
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

// builtinsUsed returns the names of the built-in functions and values that a file uses.
func builtinsUsed(r *resolved.Program) map[string]bool {
	used := map[string]bool{}
	for item := range r.File.Items {
		decl := r.Decl(item)
		syntax.Inspect(decl.Decl, func(n syntax.Node) bool {
			if name, ok := n.(*syntax.Var); ok {
				if _, isBuiltin := decl.Builtin(name); isBuiltin {
					used[name.Name] = true
				}
			}
			return true
		})
	}
	return used
}

func (p *program) uses(op syntax.Op) bool { return p.used[op.String()] }

// hides reports whether the file declares a name, so that a built-in one cannot be written.
func (p *program) hides(name string) bool {
	symbol, ok := p.Value(name)
	return ok && symbol.Item >= 0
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
