package step

import (
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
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
		Result: r, sources: r.Sources(), main: main, used: builtinsUsed(r), unfolded: map[use]syntax.Expr{},
		written: map[string]bool{}, newNames: map[syntax.Node]string{}, configNames: map[string]bool{},
		renamed: map[string]string{}, definitions: map[string]syntax.Expr{}, sites: map[syntax.Span]site{},
		endHints: map[syntax.Span][2]string{},
	}
	for _, token := range syntax.Tokens(r.File.Text) {
		if token.Kind == syntax.LowerToken || token.Kind == syntax.UpperToken {
			p.written[r.File.Text[token.Start:token.End]] = true
		}
	}
	for item := range r.File.Items {
		for _, symbol := range r.Declared(item) {
			p.written[symbol.Name] = true // linking may have made it up
		}
	}
	syntax.Inspect(r.File.Items[main].Decl, func(n syntax.Node) bool {
		if restriction, ok := n.(*syntax.New); ok {
			name := restriction.Name.Name
			if p.isGlobal(name) {
				name = p.reserve(name)
			}
			p.newNames[restriction.Name], p.configNames[name] = name, true
		}
		return true
	})
	p.spelling = p.newSpelling()
	return p
}

func (p *program) isGlobal(name string) bool {
	return p.isFunctionOrConstant(name) || p.configNames[name]
}

// isFunctionOrConstant reports whether a name may stand for a definition or a built-in function in a state.
// The words of the added forms are ordinary names in a file that does without those forms.
func (p *program) isFunctionOrConstant(name string) bool {
	switch op, _ := syntax.Spelt(syntax.Function, name); {
	case op == syntax.PrintLine || op == syntax.IntToString || op == syntax.Not:
		return true
	case op == syntax.Fail && p.used[syntax.Recover.String()]: // see [catching]
		return true
	}
	return p.used[name] || p.defines(name)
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

// prepare turns part of an item into a term. It drops parentheses and annotations, whose type
// variables would mean nothing outside their def. Only roll and unroll cannot be checked without
// one, so each gets its own, which goes wherever it goes.
func (p *program) prepare(item int, e syntax.Expr) syntax.Expr {
	return preparer{p, p.Facts(item), p.File.Items[item], map[syntax.Node]string{}}.node(e).(syntax.Expr)
}

type preparer struct {
	*program
	facts *check.Facts
	item  syntax.Item
	hints map[syntax.Node]string // the name that a let gives to an expression
}

func (p preparer) node(n syntax.Node) syntax.Node {
	switch n := syntax.Unparen(n).(type) {
	case *syntax.Annotated:
		return p.node(n.X)
	case *syntax.PatTyped:
		return p.node(n.X)
	case *syntax.Var:
		return &syntax.Var{Span: p.item.Place(n), Name: p.nameOf(p.facts, n, n.Name)}
	case *syntax.PatVar:
		return &syntax.PatVar{Name: p.nameOf(p.facts, n, n.Name)}
	case *syntax.Rec:
		rec := syntax.Rewrite(n, p.node)
		rec.Name = &syntax.Ident{Name: p.nameOf(p.facts, n.Name, n.Name.Name)}
		return rec
	case *syntax.Let:
		p.hint(n.Pattern, n.Value)
		return syntax.Rewrite(n, p.node)
	case *syntax.Prim:
		return p.primitive(n)
	// What can fault or block keeps its place, counted from the start of the file.
	case *syntax.Binary:
		binary := syntax.Rewrite(n, p.node)
		binary.Span = p.item.Place(n.OpSpan)
		return binary
	case *syntax.Negate:
		return &syntax.Negate{Span: p.item.Place(n), X: p.node(n.X).(syntax.Expr)}
	case *syntax.Select:
		receive := syntax.Rewrite(n, p.node)
		receive.Span = p.keyword(n, syntax.Receive)
		return receive
	case *syntax.Choice:
		choice := syntax.Rewrite(n, p.node)
		choice.Span = p.keyword(n, syntax.Choose)
		return choice
	case *syntax.Offer:
		arm := syntax.Rewrite(n, p.node)
		arm.Span = p.item.Place(n)
		return arm
	case *syntax.Apply: // a built-in function has the place of its call, or else that of its name
		call := syntax.Rewrite(n, p.node)
		if _, ok := p.builtin(call.Fn); ok {
			call.Fn.(*syntax.Var).Span = p.item.Place(n)
		}
		return call
	default:
		return syntax.Rewrite(n, p.node)
	}
}

// keyword returns the place of the word that n starts with.
func (p preparer) keyword(n syntax.Node, op syntax.Op) syntax.Span {
	start := p.item.Place(n).Start
	return syntax.Span{Start: start, End: start + len(op.String())}
}

func (p preparer) hint(pattern syntax.Pattern, value syntax.Expr) {
	switch pattern := syntax.Unparen(pattern).(type) {
	case *syntax.PatVar:
		p.hints[syntax.Unparen(value)] = pattern.Name
	case *syntax.PatTyped:
		p.hint(pattern.X, value)
	case *syntax.PatTuple:
		p.hintEnds(pattern, syntax.Unparen(value))
		if tuple, ok := syntax.Unparen(value).(*syntax.Tuple); ok && len(tuple.Items) == len(pattern.Items) {
			for i, item := range tuple.Items {
				p.hint(pattern.Items[i], item)
			}
		}
	}
}

func (p preparer) primitive(n *syntax.Prim) syntax.Expr {
	prim := syntax.Rewrite(n, p.node)
	prim.Span = p.item.Place(n)
	switch {
	case n.Op == syntax.Roll:
		return &syntax.Annotated{X: prim, Type: p.knownType(p.facts.TypeOf(n))}
	case n.Op == syntax.Unroll:
		prim.Args[0] = annotate(prim.Args[0], p.knownType(p.facts.TypeOf(n.Args[0])))
	case n.Op.Does(syntax.Creates):
		p.sites[prim.Span] = site{stem(p.hints[n], n.Op), p.knownType(p.facts.TypeOf(n).Args[0])}
	}
	return prim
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

// knownType writes t with "_" for whatever may differ between the uses of a def, or has no name
// in this file. It returns nil if that is all of t.
func (p *program) knownType(t *types.Type) syntax.Type {
	if t == nil || t.Kind == types.Var {
		return nil
	}
	return types.NewPrinter().Syntax(p.blank(t))
}

func (p *program) blank(t *types.Type) *types.Type {
	if t.Kind == types.Var {
		return types.InvalidType
	}
	if t.Kind == types.Data && t.ID == types.Builtin {
		if symbol, _ := p.Type(t.Name); symbol.Item >= 0 {
			return types.InvalidType
		}
	}
	all := func(parts []*types.Type) (blanked []*types.Type) {
		for _, part := range parts {
			blanked = append(blanked, p.blank(part))
		}
		return blanked
	}
	if t.Alias != nil {
		// Only the alias is written, so its expansion can stay as it is.
		return t.WithAlias(&types.Alias{Name: t.Alias.Name, Args: all(t.Alias.Args)})
	}
	return t.WithArgs(all(t.Args)...)
}
