package ast

// A Calculus is one of the paper's two languages.
type Calculus uint8

const (
	Channels Calculus = iota // λch, in .lch files
	Actors                   // λact, in .lact files
)

// String returns "lch" or "lact": the language id, and the extension without its dot.
func (c Calculus) String() string {
	if c == Actors {
		return "lact"
	}
	return "lch"
}
