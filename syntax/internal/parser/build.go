package parser

import (
	"cmp"
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/lower"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// build has tree-sitter parse the accepted tokens, and gives the chunk its declaration.
func (p *Parser) build() {
	sound := len(p.chunk.Errors) == 0
	switch {
	case sound && p.parse(p.chunk.Text):
		p.lower(p.report)
	case !sound && p.parse(p.repairedText()) && p.restoreSpans(p.nodes):
		p.lower(func(ast.Diagnostic) {}) // it could be about our own guess
	default:
		// Only a letter that Go's and tree-sitter's Unicode tables class differently leads here.
		p.report(ast.SyntaxError(p.tokens[0].Span, "this declaration has a character that cannot be read"))
	}
}

// parse leaves the concrete tree of text in p.nodes, and reports whether it has one.
func (p *Parser) parse(text string) bool {
	if p.reparser != nil {
		p.nodes = p.reparser.Parse(cst.Printable(text), p.nodes)
	} else {
		p.nodes = cst.Parse(cst.Printable(text), p.nodes)
	}
	return len(p.nodes) >= 2 // the root, and a declaration
}

func (p *Parser) lower(report func(ast.Diagnostic)) {
	if at, found := findTooDeep(p.nodes); found {
		p.report(tooLong(at))
		return
	}
	p.chunk.Decl = lower.Declaration(p.chunk.Text, p.nodes, p.prefixes, report)
}

// repairedText spells the accepted tokens, with a space wherever one keeps their meaning.
func (p *Parser) repairedText() string {
	var text strings.Builder
	for i := range p.tokens[:len(p.tokens)-1] {
		symbol := p.frames[p.before[i+1]].symbol
		if symbol != scan.CallParen && symbol != scan.FieldDot {
			text.WriteByte(' ')
		}
		text.WriteString(cmp.Or(samples[scan.Words[symbol]], cst.Names[symbol]))
	}
	return text.String()
}

// samples has a token of each class.
var samples = map[string]string{
	"lower": "x", "upper": "X", "qualified_lower": "m.x", "qualified_upper": "m.X", "module_path": "m",
	"integer": "1", "string": `""`, "hole": "?", "field_dot": ".",
}

// restoreSpans moves nodes from the repaired text to the source. The leaves are the tokens, in order.
func (p *Parser) restoreSpans(nodes []cst.Node) bool {
	leaves := 0
	for i := range nodes {
		if leaves == len(p.tokens)-1 {
			return false
		}
		nodes[i].Start = uint32(p.tokens[leaves].Start)
		if nodes[i].Size == 1 {
			nodes[i].End = uint32(p.tokens[leaves].End)
			leaves++
		}
	}
	for i, n := range nodes {
		nodes[i].End = nodes[i+int(n.Size)-1].End
	}
	return true
}
