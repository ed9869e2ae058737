package compile

import (
	"context"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// ForDebugger is like [File], but adds marks to stop at, and keeps the names of variables.
// A mark is no step, so the program runs just as it would without them. Only a debugger can run it.
func ForDebugger(checked *check.Result) (*code.Program, error) {
	return compile(context.Background(), checked, origin.IsLibrary, &marker{lines: map[int]*source.Lines{}})
}

// A marker has the lines of each source, by its offset.
type marker struct{ lines map[int]*source.Lines }

// mark lets a debugger stop before e, if e is on a new line or follows another statement.
func (c *compiler) mark(e syntax.Expr, follows bool) {
	if c.marks == nil || c.Wrapper || c.unmarked || c.number == 0 {
		return
	}
	e = syntax.Bare(e)
	line := c.lineOf(e)
	if leading := line != c.line-1; leading || follows {
		c.line = line + 1 // so that 0 is none
		at := c.emit(e, code.OpMark, 0, 0, 0)
		c.sites[at].Mark = &code.Mark{Line: line, Declaration: c.lineOf(c.item.Decl), Function: int(c.number), Leading: leading, Library: c.InLibrary}
	}
}

// markReturn lets a debugger stop before the return that comes next.
func (c *compiler) markReturn(at syntax.Node) {
	if c.marks != nil && c.number != 0 {
		c.emit(at, code.OpMark, 0, 0, 0)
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
	file := origin.At(c.program.Sources, offset)
	lines := c.marks.lines[file.Offset]
	if lines == nil {
		lines = source.NewLines(file.Text)
		c.marks.lines[file.Offset] = lines
	}
	_, column := lines.Position(offset-file.Offset, source.UTF8)
	return offset - column
}

func (c *compiler) siteOf(at syntax.Node) code.Site {
	s := code.Site{Span: c.item.Place(at), Function: c.Function, Owner: "config", Latest: c.latest, Line: c.line - 1}
	if def, ok := c.item.Decl.(*syntax.Def); ok {
		s.Owner = c.linked.Written(def.Name.Name)
	}
	return s
}
