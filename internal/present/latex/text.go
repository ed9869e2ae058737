package latex

import (
	"fmt"
	"strings"
)

// signs are the characters of judgements.
var signs = map[rune]string{
	'…': `\dots{}`, 'Γ': `$\Gamma$`, '⊢': `$\vdash$`, 'ₚ': `$_{\mathsf{P}}$`, '▷': `$\triangleright$`, '∀': `$\forall$`,
}

var greekNames = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi
	o pi rho varsigma sigma tau upsilon phi chi psi omega`)

// Text makes any text safe. What TeX's standard fonts lack is written as its code point.
func Text(plain string) string {
	var text strings.Builder
	for i, r := range []rune(plain) {
		if (i+1)%charactersPerLine == 0 {
			text.WriteString("%\n{}")
		}
		switch {
		case r == '_':
			text.WriteString(`\_`)
		case strings.ContainsRune(`\{}$&#^~%"<>|`+"`", r):
			fmt.Fprintf(&text, `\texttt{\symbol{%d}}`, r)
		case r == '-' || r == '\'':
			text.WriteString(string(r) + "{}") // no ligatures
		case isInStandardFonts(r):
			text.WriteRune(r)
		case signs[r] != "":
			text.WriteString(signs[r])
		case '₀' <= r && r <= '₉':
			fmt.Fprintf(&text, "$_%d$", r-'₀')
		case r == 'ο': // omicron has no macro
			text.WriteString("o")
		case 'α' <= r && r <= 'ω':
			text.WriteString(`$\` + greekNames[r-'α'] + "$")
		default:
			fmt.Fprintf(&text, "[U+%04X]", r)
		}
	}
	return text.String()
}

func isInStandardFonts(r rune) bool {
	isASCII := ' ' <= r && r <= '~'
	isAccented := 'À' <= r && r <= 'ÿ' && !strings.ContainsRune("Ð×Þð÷þ", r)
	return isASCII || isAccented
}

// Prose typesets a sentence that has code between backquotes.
func Prose(sentence string) string {
	var text strings.Builder
	for i, part := range strings.Split(sentence, "`") {
		if i%2 == 1 {
			text.WriteString(Code(part))
		} else {
			text.WriteString(Text(part))
		}
	}
	return text.String()
}
