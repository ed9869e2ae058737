package printing

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// isInPaperSymbols reports whether r has the paper's symbols, in most of the places for one.
func isInPaperSymbols(program *pass.Program) bool {
	paper := 0
	ascii := 0
	count := func(n syntax.Node) bool {
		if isAngled(n) {
			paper++
		}
		for _, s := range syntax.Spellings(n) {
			if syntax.ASCII(*s.Written) != *s.Written {
				paper++
			} else if *s.Written != s.Paper {
				ascii++
			}
		}
		return true
	}
	own := len(program.Sources()[0].Text) // the modules have no say
	for i, decl := range program.Declarations() {
		if program.File.Items[i].Offset <= own {
			syntax.Inspect(decl, count)
		}
	}
	return paper > ascii
}

func isAngled(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Apply:
		return n.Style == syntax.Angled
	case *syntax.PatCtor:
		return n.Style == syntax.Angled
	case *syntax.TypeDecl:
		return n.Angled
	}
	return false
}

// usePaperSymbols puts them in every place for one. It changes r, which must be a pass's output.
func usePaperSymbols(program *pass.Program) {
	for i, decl := range program.Declarations() {
		program.File.Items[i].Decl = Mapped(decl, withPaperSymbols)
	}
}

func withPaperSymbols(_, n syntax.Node) syntax.Node {
	for _, s := range syntax.Spellings(n) {
		*s.Written = s.Paper
	}
	switch n := n.(type) {
	case *syntax.Apply:
		if Is[*syntax.Ctor](n.Fn) && n.Style == syntax.Call {
			n.Style = syntax.Angled
		}
	case *syntax.PatCtor:
		if n.Arg != nil && n.Style == syntax.Call && !Is[*syntax.PatFields](n.Arg) {
			n.Style = syntax.Angled
		}
	case *syntax.TypeDecl:
		n.Angled = true // the printer keeps the bars unless each label has exactly one type
	}
	return n
}
