package step

import (
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// This file picks the names in a state, so that none clashes with another.

// namesIn returns every name that a file has.
func namesIn(r *check.Result) map[string]bool {
	names := map[string]bool{}
	for _, token := range syntax.Tokens(r.File.Text) {
		if token.Kind == syntax.LowerToken || token.Kind == syntax.UpperToken {
			names[r.File.Text[token.Start:token.End]] = true
		}
	}
	for item := range r.File.Items {
		for _, symbol := range r.Declared(item) {
			names[symbol.Name] = true // linking may have made it up
		}
	}
	return names
}

// nameRestrictions gives each "new" of a config a name of its own, since canonical form puts them all outermost.
func (p *program) nameRestrictions() {
	syntax.Inspect(p.File.Items[p.main].Decl, func(n syntax.Node) bool {
		if restriction, ok := n.(*syntax.New); ok {
			name := restriction.Name.Name
			if p.isGlobal(name) {
				name = p.reserve(name)
			}
			p.newNames[restriction.Name] = name
			p.configNames[name] = true
		}
		return true
	})
}

// isGlobal reports whether a name may be free in the terms of a state.
func (p *program) isGlobal(name string) bool {
	return p.isFunctionOrConstant(name) || p.configNames[name]
}

// isFunctionOrConstant reports whether a name may stand for a definition or a built-in function in a state.
// The names of the other built-in functions are ordinary ones in a file that does not call them.
func (p *program) isFunctionOrConstant(name string) bool {
	op, _ := syntax.Spelt(syntax.Function, name)
	if op == syntax.PrintLine || op == syntax.IntToString || op == syntax.Not {
		return true
	}
	return p.used[name] || p.implied[name] || p.defines(name)
}

// reserve adds primes to a name until the file does not have it.
func (p *program) reserve(name string) string {
	for p.written[name] {
		name += "'"
	}
	p.written[name] = true
	return name
}

// numbered returns a run-time name that the file does not have. It ends in its number,
// so it differs from every reserved name too.
func (p *program) numbered(stem string, number int) string {
	for p.written[stem+strconv.Itoa(number)] {
		stem += "'"
	}
	return stem + strconv.Itoa(number)
}

// nameOf returns what a state calls the name at n. No local has a global's name there
// (Barendregt's convention), so substitution cannot capture: values are closed but for globals.
func (p *program) nameOf(facts *check.Facts, n syntax.Node, name string) string {
	symbol, _ := facts.Symbol(n)
	if restricted, ok := p.newNames[symbol.Node]; ok {
		return restricted
	}
	if symbol.Kind != check.Local || !p.isGlobal(name) {
		return name
	}
	if p.renamed[name] == "" {
		p.renamed[name] = p.reserve(name)
	}
	return p.renamed[name]
}

// restricted returns the empty queue for a name that a configuration binds.
func (p *program) restricted(item int, name *syntax.Ident) queue {
	facts := p.Facts(item)
	symbol, _ := facts.Symbol(name)
	return queue{name: p.newNames[symbol.Node], payload: p.knownType(symbol.Type.Args[0])}
}

// fresh returns the empty queue for the name that a newCh or spawn makes. No two share a number.
func (p *program) fresh(maker *syntax.Prim, number int) queue {
	site := p.sites[maker.Span]
	return queue{name: p.numbered(site.hint, number), payload: site.payload}
}

// stem returns the start of a run-time name. It ends in no digit, so that c1 with 1 is not c with 11.
func stem(hint string, maker syntax.Op) string {
	switch {
	case hint == "" && maker != syntax.Spawn:
		return "c"
	case hint == "":
		return "a"
	case strings.TrimRight(hint, "0123456789") != hint:
		return hint + "_"
	}
	return hint
}
