// Package parser turns the text of one chunk into a declaration and its syntax errors.
//
// It scans the text, and runs the grammar's LR table over the tokens (recognize.go, automaton.go). Where the
// table rejects one, it words an error (errors*.go), and adds or drops tokens until it can go on (repair.go).
// Tree-sitter then parses what the table accepted, and package lower makes our tree of that (build.go).
package parser

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// A Parser parses one chunk at a time, and keeps its buffers for the next.
// Tree-sitter is given only text that it accepts: a chunk with errors is repaired first.
type Parser struct {
	calculus ast.Calculus    // which only advice depends on
	prefixes map[string]bool // of the file's imports
	reparser *cst.Reparser   // nil unless the chunk is being edited
	automaton
	chunk  *ast.Chunk
	tokens []scan.Terminal // without comments, and ending with cst.End
	before []stack         // before[i] is the stack on reaching tokens[i]
	nodes  []cst.Node
}

const maxErrorsInChunk = 20

// New returns a parser for the chunks of a file.
func New(calculus ast.Calculus, prefixes map[string]bool) *Parser {
	return &Parser{calculus: calculus, prefixes: prefixes}
}

// Parse completes a chunk from its Text.
func (p *Parser) Parse(chunk *ast.Chunk) {
	p.chunk = chunk
	p.parseDeclaration()
	slices.SortStableFunc(chunk.Errors, func(a, b ast.Diagnostic) int { return cmp.Compare(a.Start, b.Start) })
}

func (p *Parser) parseDeclaration() {
	chunk := p.chunk
	p.tokenize()
	if len(p.tokens) == 1 { // it has only comments
		return
	}
	if first := p.tokens[0].Word(); !scan.IsDeclKeyword(first) && first != "import" {
		if len(chunk.Errors) == 0 || chunk.Errors[0].Start > p.tokens[0].Start {
			chunk.Errors = []ast.Diagnostic{p.notADeclaration(0)}
		}
		chunk.Errors = chunk.Errors[:1]
		return
	}
	if p.recognize() {
		p.build()
	}
}

// tokenize finds the tokens and comments, and reports the lexical errors.
func (p *Parser) tokenize() {
	p.tokens = p.tokens[:0]
	end := 0
	s := scan.NewScanner(p.chunk.Text)
	for s.More() {
		t := s.Next()
		if t.Kind == scan.CommentToken {
			p.chunk.Comments = append(p.chunk.Comments, t.Span)
			continue
		}
		if t.Symbol == scan.PathSymbol {
			p.checkPath(t)
		} else if t.Kind == scan.InvalidToken {
			if problem, ok := p.lexicalError(t.Span); ok {
				p.report(problem)
				if t.Symbol == scan.InvalidSymbol {
					continue
				}
			}
		}
		if len(p.tokens) > 0 && t.Kind == scan.KeywordToken && scan.IsDeclKeyword(t.Word()) {
			t.Symbol = scan.InvalidSymbol // the splitter found it to be meant as a name
		}
		p.tokens = append(p.tokens, t)
		end = t.End
	}
	last := scan.Token{Span: ast.Span{Start: end, End: end}, Kind: scan.SymbolToken}
	p.tokens = append(p.tokens, scan.Terminal{Token: last, Symbol: cst.End})
}

func (p *Parser) text(t scan.Terminal) string { return p.chunk.Text[t.Start:t.End] }

func (p *Parser) report(d ast.Diagnostic) {
	same := slices.IndexFunc(p.chunk.Errors, func(e ast.Diagnostic) bool { return e.Span == d.Span })
	if same >= 0 {
		p.chunk.Errors[same] = d // the grammar knows more about it than the scanner did
	} else if len(p.chunk.Errors) < maxErrorsInChunk {
		p.chunk.Errors = append(p.chunk.Errors, d)
	}
}
