package code

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A Mark is the start of a function's body, of what follows "in" or ";", or of a line's first expression.
type Mark struct {
	Line        int // the offset at which its line starts, in the linked file
	Declaration int // likewise, of its declaration's first line
	Function    int // as in a [Frame]
	Leading     bool
	Library     bool
}

// A Site is what a debugger knows of an instruction.
type Site struct {
	Span     syntax.Span // the true one, in the library too
	Function *Function
	Owner    string // the declaration that it is in
	Latest   *Variable
	Line     int   // of its statement, as in a [Mark]
	Mark     *Mark // nil for the OpMark before a return
}

// Marks returns the marks at which a line is entered, in the order of the source.
func (p *Program) Marks() []Mark {
	var marks []Mark
	for _, s := range p.Sites {
		if s.Mark != nil && s.Mark.Leading {
			marks = append(marks, *s.Mark)
		}
	}
	slices.SortFunc(marks, func(m, n Mark) int { return cmp.Compare(m.Line, n.Line) })
	return marks
}

// Title names the function that a site is in.
func (s Site) Title() string {
	switch {
	case s.Function.Closure:
		return "fun in " + s.Owner
	case s.Function.Name != "" && !s.Function.Main:
		return "process in " + s.Owner
	}
	return s.Owner
}

// Find returns the register of a variable in the linked code. A function has only the outer variables that it uses.
func (f *Function) Find(v *Variable) (register int32, ok bool) {
	switch {
	case v.Owner != f:
		index := slices.Index(f.Captured, v)
		return f.Params + int32(index), index >= 0
	case v.Register < 0: // another name for a captured one
		return f.Params + ^v.Register, true
	case v.Register >= f.Params:
		return v.Register + f.Captures, true
	}
	return v.Register, true
}

// A Variable is a local name, with the register that its own function has given it before linking.
type Variable struct {
	Name     string
	Outer    *Variable // the one bound before it
	Owner    *Function
	Register int32
}
