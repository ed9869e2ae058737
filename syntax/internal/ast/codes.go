package ast

// The codes of the diagnostics that parsing gives.
const (
	SyntaxCode = "syntax"
	LimitCode  = "limit"
)
