package ast

// A Symbol is a token that the paper writes in a way of its own. Either spelling may be used.
type Symbol struct{ ASCII, Paper string }

// The paper's symbols.
var (
	symbolDefines  = Symbol{"=", "≜"}
	symbolBinds    = Symbol{"=", "⇐"}
	symbolLambda   = Symbol{"fun", "λ"}
	symbolDot      = Symbol{"->", "."}
	symbolMapsTo   = Symbol{"->", "↦"}
	symbolAppend   = Symbol{"++", "⧺"}
	symbolUnit     = Symbol{"Unit", "1"}
	symbolProduct  = Symbol{"*", "×"}
	symbolArrow    = Symbol{"->", "→"}
	symbolMu       = Symbol{"mu", "μ"}
	symbolNu       = Symbol{"new", "ν"}
	symbolParallel = Symbol{"||", "∥"}
)

// asciiOf has the token that each symbol stands for wherever it is written, which "." and "1" do not.
var asciiOf = func() map[string]string {
	tokens := map[string]string{symbolBinds.Paper: "<="} // a "let" takes "<=" as well as "="
	for _, symbol := range []Symbol{
		symbolDefines, symbolLambda, symbolMapsTo, symbolAppend, symbolProduct, symbolArrow, symbolMu, symbolNu, symbolParallel,
	} {
		tokens[symbol.Paper] = symbol.ASCII
	}
	return tokens
}()

// ASCII returns the ASCII spelling of one of the paper's symbols, and any other token as it is.
func ASCII(token string) string {
	if ascii, ok := asciiOf[token]; ok {
		return ascii
	}
	return token
}

// A Spelling is a place in a node for one of the paper's symbols.
type Spelling struct {
	Symbol
	Written *string // the node's field that says how it was written
}

// Spellings returns the places in n itself where the paper has a symbol of its own, in source order.
func Spellings(n Node) []Spelling {
	switch n := n.(type) {
	case *Def:
		return []Spelling{{symbolDefines, &n.Sign}}
	case *TypeDecl:
		return []Spelling{{symbolDefines, &n.Sign}}
	case *Alias:
		return []Spelling{{symbolDefines, &n.Sign}}
	case *Let: // the paper takes a pair apart with "="
		if !Is[*PatTuple](n.Pattern) || n.Sign == "<=" {
			return []Spelling{{symbolBinds, &n.Sign}}
		}
	case *Fun:
		return []Spelling{{symbolLambda, &n.Keyword}, {symbolDot, &n.Arrow}}
	case *Rec:
		return []Spelling{{symbolDot, &n.Arrow}}
	case *Arm:
		return []Spelling{{symbolMapsTo, &n.Arrow}}
	case *Offer:
		return []Spelling{{symbolMapsTo, &n.Arrow}}
	case *Binary:
		if n.Op == Append {
			return []Spelling{{symbolAppend, &n.Spelling}}
		}
	case *TypeName:
		if n.Name.Name == "Unit" && len(n.Args) == 0 {
			return []Spelling{{symbolUnit, &n.Spelling}}
		}
	case *TypeBinary:
		if n.Op == Mul {
			return []Spelling{{symbolProduct, &n.Spelling}}
		}
	case *TypeArrow:
		if n.Mailbox == nil && n.Result == nil {
			return []Spelling{{symbolArrow, &n.Arrow}}
		}
	case *TypeMu:
		return []Spelling{{symbolMu, &n.Keyword}}
	case *New:
		return []Spelling{{symbolNu, &n.Keyword}}
	case *Par:
		return []Spelling{{symbolParallel, &n.Spelling}}
	}
	return nil
}
