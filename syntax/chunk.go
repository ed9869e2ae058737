package syntax

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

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

func (p *chunkParser) scan() {
	p.tokens = p.tokens[:0]
	end := 0
	for s := (scanner{text: p.chunk.Text}); s.more(); {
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
		p.tokens, end = append(p.tokens, t), t.End
	}
	p.tokens = append(p.tokens, token{Token: Token{Span{end, end}, SymbolToken}, symbol: cst.End})
}

func (p *chunkParser) text(t token) string { return p.chunk.Text[t.Start:t.End] }

func (p *chunkParser) report(d Diagnostic) {
	if same := slices.IndexFunc(p.chunk.Errors, func(e Diagnostic) bool { return e.Span == d.Span }); same >= 0 {
		p.chunk.Errors[same] = d // the grammar knows more about it than the scanner did
	} else if len(p.chunk.Errors) < maxErrorsInChunk {
		p.chunk.Errors = append(p.chunk.Errors, d)
	}
}

// recognize reports the syntax errors, and edits p.tokens until the grammar accepts them.
// It returns false if there is to be no tree.
func (p *chunkParser) recognize() bool {
	p.reset()
	p.before = append(p.before[:0], emptyStack)
	// After a repair that was a guess, a further error may be of our own making.
	trusted := !slices.ContainsFunc(p.tokens, p.isOpenString)
	guessed := false
	for i, repairs := 0, 0; i < len(p.tokens); {
		next := p.feedToken(p.before[i], p.tokens[i], i)
		if next == rejected {
			problem, fix, understood := p.understand(i)
			if !understood || repairs >= maxRepairs {
				fix, understood = p.chooseRepair(i, repairs), false
			}
			switch {
			case !trusted, understood && p.isMended(problem.Span):
			case understood:
				p.report(problem)
			case !guessed || p.tokens[i].symbol != cst.End:
				problem = p.explain(i, fix)
				p.report(problem)
				understood = fix.inserts(";") && problem.Fixes != nil
			}
			guessed = guessed || !understood
			trusted = trusted && (understood || fix.harmless())
			if repairs++; repairs > maxRepairs+1 {
				return false
			}
			p.apply(fix)
			i, p.before = fix.at, p.before[:fix.at+1]
			continue
		}
		if p.frames[next].nesting > maxNesting {
			p.report(tooNested(p.tokens[i].Span))
			return false
		}
		p.before = append(p.before, next)
		i++
	}
	return true
}

func (p *chunkParser) isOpenString(t token) bool {
	if t.Kind != InvalidToken || t.word() != "string" {
		return false
	}
	first, _ := utf8.DecodeRuneInString(p.text(t))
	s := scanner{text: p.text(t)}
	return first == '"' || !s.quoted(foreignQuotes[first])
}

func (p *chunkParser) build() {
	switch sound := len(p.chunk.Errors) == 0; {
	case sound && p.parse(p.chunk.Text):
		p.lower(p.report)
	case !sound && p.parse(p.repairedText()) && p.restoreSpans(p.nodes):
		p.lower(func(Diagnostic) {}) // it could be about our own guess
	default:
		// Only a letter that Go's and tree-sitter's Unicode tables class differently leads here.
		p.report(syntaxError(p.tokens[0].Span, "this declaration has a character that cannot be read"))
	}
}

// parse leaves the concrete tree of text in p.nodes, and reports whether it has one.
func (p *chunkParser) parse(text string) bool {
	if p.reparser != nil {
		p.nodes = p.reparser.Parse(printable(text), p.nodes)
	} else {
		p.nodes = cst.Parse(printable(text), p.nodes)
	}
	return len(p.nodes) >= 2
}

func (p *chunkParser) lower(report func(Diagnostic)) {
	if at, found := findTooDeep(p.nodes); found {
		p.report(tooLong(at))
		return
	}
	l := lowerer{text: p.chunk.Text, nodes: p.nodes, report: report}
	p.chunk.Decl = l.decl(1)
}

// printable masks the bytes that tree-sitter's lexer stops at, even in a string or a comment.
func printable(text string) string {
	if utf8.ValidString(text) && strings.IndexByte(text, 0) < 0 {
		return text
	}
	masked := []byte(text)
	for i, r := range text {
		if r == 0 || r == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD") {
			masked[i] = '#'
		}
	}
	return string(masked)
}

// repairedText spells the accepted tokens, with a space wherever one keeps their meaning.
func (p *chunkParser) repairedText() string {
	var text strings.Builder
	for i := range p.tokens[:len(p.tokens)-1] {
		symbol := p.frames[p.before[i+1]].symbol
		if symbol != callParen {
			text.WriteByte(' ')
		}
		text.WriteString(cmp.Or(samples[words[symbol]], cst.Names[symbol]))
	}
	return text.String()
}

// samples has a token of each class.
var samples = map[string]string{
	"lower": "x", "upper": "X", "qualified_lower": "m.x", "qualified_upper": "m.X", "module_path": "m",
	"integer": "1", "string": `""`, "hole": "?",
}

// restoreSpans moves nodes from the repaired text to the source. The leaves are the tokens, in order.
func (p *chunkParser) restoreSpans(nodes []cst.Node) bool {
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
