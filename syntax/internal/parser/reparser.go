package parser

import (
	"sync"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// largestKeptText bounds the chunk for which a [Reparser] keeps anything. A tree is many times the size of
// its text, and Go's collector cannot see that memory.
const largestKeptText = 1 << 20

// A Reparser parses the versions of a chunk that is being edited. Between them it keeps tree-sitter's tree, and
// its own buffers, which would take a quarter of the time to grow again. The zero value is ready, and is safe for concurrent use.
type Reparser struct {
	mutex  sync.Mutex
	trees  cst.Reparser
	parser Parser
}

// Parse does what [Parser.Parse] would.
func (r *Reparser) Parse(chunk *ast.Chunk, calculus ast.Calculus, prefixes map[string]bool) {
	if len(chunk.Text) > largestKeptText {
		New(calculus, prefixes).Parse(chunk)
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.parser.calculus = calculus
	r.parser.prefixes = prefixes
	r.parser.reparser = &r.trees
	r.parser.Parse(chunk)
}
