package syntax

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// A chunkParser parses one chunk at a time, and keeps its buffers for the next.
// Tree-sitter is given only text that it accepts: a chunk with errors is repaired first.
type chunkParser struct {
	calculus Calculus      // which only advice depends on
	reparser *cst.Reparser // nil unless the chunk is being edited
	automaton
	chunk  *Chunk
	tokens []token // without comments, and ending with cst.End
	before []stack // before[i] is the stack on reaching tokens[i]
	nodes  []cst.Node
}

const maxErrorsInChunk = 20

// New returns a parser for the chunks of a file. The reparser is for a chunk that is being edited, and may be nil.
func NewParser(calculus Calculus, reparser *cst.Reparser) *chunkParser {
	return &chunkParser{calculus: calculus, reparser: reparser}
}

// fill completes a chunk from its Text.
func (p *chunkParser) fill(chunk *Chunk) {
	p.chunk = chunk
	p.parseDeclaration()
	slices.SortStableFunc(chunk.Errors, func(a, b Diagnostic) int { return cmp.Compare(a.Start, b.Start) })
}

func (p *chunkParser) parseDeclaration() {
	chunk := p.chunk
	p.scan()
	if len(p.tokens) == 1 { // it has only comments
		return
	}
	if first := p.tokens[0].word(); !isDeclKeyword(first) && first != "import" {
		if len(chunk.Errors) == 0 || chunk.Errors[0].Start > p.tokens[0].Start {
			chunk.Errors = []Diagnostic{p.notADeclaration(0)}
		}
		chunk.Errors = chunk.Errors[:1]
		return
	}
	if p.recognize() {
		p.build()
	}
}

// scan finds the tokens and comments, and reports the lexical errors.
func (p *chunkParser) scan() {
	p.tokens = p.tokens[:0]
	end := 0
	s := NewScanner(p.chunk.Text)
	for s.more() {
		t := s.next()
		if t.Kind == CommentToken {
			p.chunk.Comments = append(p.chunk.Comments, t.Span)
			continue
		}
		if t.symbol == pathSymbol {
			p.checkPath(t)
		} else if t.Kind == InvalidToken {
			if problem, ok := p.lexicalError(t.Span); ok {
				p.report(problem)
				if t.symbol == invalidSymbol {
					continue
				}
			}
		}
		if len(p.tokens) > 0 && t.Kind == KeywordToken && isDeclKeyword(t.word()) {
			t.symbol = invalidSymbol // the splitter found it to be meant as a name
		}
		p.tokens = append(p.tokens, t)
		end = t.End
	}
	p.tokens = append(p.tokens, token{Token: Token{Span{end, end}, SymbolToken}, symbol: cst.End})
}

func (p *chunkParser) text(t token) string { return p.chunk.Text[t.Start:t.End] }

func (p *chunkParser) report(d Diagnostic) {
	same := slices.IndexFunc(p.chunk.Errors, func(e Diagnostic) bool { return e.Span == d.Span })
	if same >= 0 {
		p.chunk.Errors[same] = d // the grammar knows more about it than the scanner did
	} else if len(p.chunk.Errors) < maxErrorsInChunk {
		p.chunk.Errors = append(p.chunk.Errors, d)
	}
}
