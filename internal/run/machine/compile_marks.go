package machine

import (
	"cmp"
	"context"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// CompileForDebugger is like [Compile], but adds marks to stop at, and keeps the names of variables.
// A mark is no step, so the program runs just as it would without them. Only a [Debugger] can run it.
func CompileForDebugger(checked *check.Result) (*Program, error) {
	return compile(context.Background(), checked, origin.IsLibrary, &marker{lines: map[int]*source.Lines{}})
}

// A Mark is the start of a function's body, of what follows "in" or ";", or of a line's first expression.
type Mark struct {
	Line        int // the offset at which its line starts, in the linked file
	Declaration int // likewise, of its declaration's first line
	Function    int // as in a [Frame]
	Leading     bool
	Library     bool
}

// A site is what a debugger knows of an instruction.
type site struct {
	span    syntax.Span // the true one, in the library too
	builder *builder
	owner   string // the declaration that it is in
	latest  *local
	line    int   // of its statement, as in a [Mark]
	mark    *Mark // nil for the opMark before a return
}

// A marker has the lines of each source, by its offset.
type marker struct{ lines map[int]*source.Lines }

// Marks returns the marks at which a line is entered, in the order of the source.
func (p *Program) Marks() []Mark {
	var marks []Mark
	for _, s := range p.sites {
		if s.mark != nil && s.mark.Leading {
			marks = append(marks, *s.mark)
		}
	}
	slices.SortFunc(marks, func(m, n Mark) int { return cmp.Compare(m.Line, n.Line) })
	return marks
}

// mark lets a debugger stop before e, if e is on a new line or follows another statement.
func (c *compiler) mark(e syntax.Expr, follows bool) {
	if c.marks == nil || c.builder.wrapper || c.unmarked || c.number == 0 {
		return
	}
	e = syntax.Bare(e)
	line := c.lineOf(e)
	if leading := line != c.line-1; leading || follows {
		c.line = line + 1 // so that 0 is none
		at := c.emit(e, opMark, 0, 0, 0)
		c.sites[at].mark = &Mark{Line: line, Declaration: c.lineOf(c.item.Decl), Function: int(c.number), Leading: leading, Library: c.inLibrary}
	}
}

// markReturn lets a debugger stop before the return that comes next.
func (c *compiler) markReturn(at syntax.Node) {
	if c.marks != nil && c.number != 0 {
		c.emit(at, opMark, 0, 0, 0)
	}
}

// withoutMarks is for the operands of a choice. They are computed whichever arm is taken, and a stop on
// an arm's line must mean that it is.
func (c *compiler) withoutMarks(compile func()) {
	outer := c.unmarked
	c.unmarked = true
	compile()
	c.unmarked = outer
}

func (c *compiler) lineOf(n syntax.Node) int {
	offset := c.item.Place(n).Start
	file := origin.At(c.program.sources, offset)
	lines := c.marks.lines[file.Offset]
	if lines == nil {
		lines = source.NewLines(file.Text)
		c.marks.lines[file.Offset] = lines
	}
	_, column := lines.Position(offset-file.Offset, source.UTF8)
	return offset - column
}

func (c *compiler) siteOf(at syntax.Node) site {
	s := site{span: c.item.Place(at), builder: c.builder, owner: "config", latest: c.latest, line: c.line - 1}
	if def, ok := c.item.Decl.(*syntax.Def); ok {
		s.owner = c.written(def.Name.Name)
	}
	return s
}

// title names the function that a site is in.
func (s site) title() string {
	switch {
	case s.builder.closure:
		return "fun in " + s.owner
	case s.builder.name != "" && !s.builder.main:
		return "process in " + s.owner
	}
	return s.owner
}

// find returns the register of a variable in the linked code. A function has only the outer variables that it uses.
func (b *builder) find(l *local) (register int32, ok bool) {
	switch {
	case l.owner != b:
		index, ok := b.indices[l]
		return b.params + index, ok
	case l.register < 0: // another name for a captured one
		return b.params + ^l.register, true
	case l.register >= b.params:
		return l.register + b.captures, true
	}
	return l.register, true
}
