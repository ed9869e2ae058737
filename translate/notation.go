package translate

import "github.com/metaphor/metaphor/syntax"

// A spelling is a place in a node where the paper has a symbol of its own.
type spelling struct {
	written *string
	paper   string
}

func spellings(n syntax.Node) []spelling {
	switch n := n.(type) {
	case *syntax.Def:
		return []spelling{{&n.Sign, "≜"}}
	case *syntax.TypeDecl:
		return []spelling{{&n.Sign, "≜"}}
	case *syntax.Alias:
		return []spelling{{&n.Sign, "≜"}}
	case *syntax.Let: // the paper takes a pair apart with "="
		if !is[*syntax.PatTuple](n.Pattern) || n.Sign == "<=" {
			return []spelling{{&n.Sign, "⇐"}}
		}
	case *syntax.Fun:
		return []spelling{{&n.Keyword, "λ"}, {&n.Arrow, "."}}
	case *syntax.Rec:
		return []spelling{{&n.Arrow, "."}}
	case *syntax.Arm:
		return []spelling{{&n.Arrow, "↦"}}
	case *syntax.Offer:
		return []spelling{{&n.Arrow, "↦"}}
	case *syntax.Binary:
		if n.Op == syntax.Append {
			return []spelling{{&n.Spelling, "⧺"}}
		}
	case *syntax.TypeName:
		if n.Name.Name == "Unit" && len(n.Args) == 0 {
			return []spelling{{&n.Spelling, "1"}}
		}
	case *syntax.TypeBinary:
		if n.Op == syntax.Mul {
			return []spelling{{&n.Spelling, "×"}}
		}
	case *syntax.TypeArrow:
		if n.Mailbox == nil && n.Result == nil {
			return []spelling{{&n.Arrow, "→"}}
		}
	case *syntax.TypeMu:
		return []spelling{{&n.Keyword, "μ"}}
	case *syntax.New:
		return []spelling{{&n.Keyword, "ν"}}
	case *syntax.Par:
		return []spelling{{&n.Spelling, "∥"}}
	}
	return nil
}

// isInPaperSymbols reports whether r has the paper's symbols, in most of the places for one.
func isInPaperSymbols(r *program) bool {
	paper, ascii := 0, 0
	count := func(n syntax.Node) bool {
		if isAngled(n) {
			paper++
		}
		for _, s := range spellings(n) {
			if syntax.ASCII(*s.written) != *s.written {
				paper++
			} else if *s.written != s.paper {
				ascii++
			}
		}
		return true
	}
	own := len(r.Sources()[0].Text) // the modules have no say
	for i, decl := range r.declarations() {
		if r.File.Items[i].Offset <= own {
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
func usePaperSymbols(r *program) {
	for i, decl := range r.declarations() {
		r.File.Items[i].Decl = mapped(decl, withPaperSymbols)
	}
}

func withPaperSymbols(_, n syntax.Node) syntax.Node {
	for _, s := range spellings(n) {
		*s.written = s.paper
	}
	switch n := n.(type) {
	case *syntax.Apply:
		if is[*syntax.Ctor](n.Fn) && n.Style == syntax.Call {
			n.Style = syntax.Angled
		}
	case *syntax.PatCtor:
		if n.Arg != nil && n.Style == syntax.Call {
			n.Style = syntax.Angled
		}
	case *syntax.TypeDecl:
		n.Angled = true // the printer keeps the bars unless each label has exactly one type
	}
	return n
}
