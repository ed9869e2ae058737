package syntax

// The codes of this package's diagnostics.
const (
	codeSyntax = "syntax"
	codeLimit  = "limit"
)
