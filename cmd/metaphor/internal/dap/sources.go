package dap

import (
	"errors"
	"slices"
	"sort"
	"strings"

	godap "github.com/google/go-dap"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax/source"
)

// A file is one of the program's sources.
type file struct {
	check.Source
	lines *source.Lines
	shown godap.Source
}

func filesOf(program report.Source, libraryScheme string) []*file {
	var files []*file
	for i, from := range program.Checked.Sources() {
		f := &file{Source: from, lines: source.NewLines(from.Text)}
		if origin.IsLibrary(from) {
			f.shown = godap.Source{Name: origin.Path(program.Checked, program.Name, from.Name), SourceReference: i, Origin: "standard library"}
			if libraryScheme != "" {
				f.shown.Path, f.shown.SourceReference = libraryScheme+":"+strings.TrimPrefix(f.shown.Name, "std"), 0
			}
		} else {
			f.shown = godap.Source{Name: from.Name[strings.LastIndexAny(from.Name, `/\`)+1:], Path: from.Name}
		}
		files = append(files, f)
	}
	// An editor may open a second view for another spelling of a path, so the client's own is kept if it is absolute.
	if path := program.Name; strings.HasPrefix(path, "/") || strings.HasPrefix(path, `\\`) || strings.Index(path, ":") == 1 {
		files[0].shown.Path = path
	}
	return files
}

func (s *server) fileAt(offset int) *file {
	return s.files[sort.Search(len(s.files)-1, func(i int) bool { return s.files[i+1].Offset > offset })]
}

// fileOf returns the file that the client means, or nil.
func (s *server) fileOf(named godap.Source) *file {
	path, err := s.Canonical(named.Path)
	i := slices.IndexFunc(s.files, func(f *file) bool {
		if f.shown.SourceReference > 0 {
			return f.shown.SourceReference == named.SourceReference && (named.Name == "" || named.Name == f.shown.Name)
		}
		return f.shown.Path == named.Path || err == nil && f.Name == path
	})
	if i < 0 {
		return nil
	}
	return s.files[i]
}

func (s *server) position(f *file, offset int) (line, column int) {
	line, column = f.lines.Position(offset-f.Offset, source.UTF16)
	return line + s.firstLine, column + s.firstColumn
}

func (s *server) sourceText(a godap.SourceArguments) (any, error) {
	if f := s.fileOf(godap.Source{SourceReference: a.SourceReference}); f != nil {
		return godap.SourceResponseBody{Content: f.Text}, nil
	}
	return nil, errors.New("there is no such source")
}

func (s *server) setBreakpoints(a godap.SetBreakpointsArguments) (any, error) {
	answers := make([]godap.Breakpoint, len(a.Breakpoints))
	f := s.fileOf(a.Source)
	if f == nil {
		for i, wanted := range a.Breakpoints {
			answers[i] = godap.Breakpoint{Line: wanted.Line, Message: "The program does not use this file."}
		}
		return godap.SetBreakpointsResponseBody{Breakpoints: answers}, nil
	}
	if f.shown.Path != "" {
		f.shown.Path = a.Source.Path
	}
	lines := slices.Repeat([]int{-1}, len(a.Breakpoints))
	for i, wanted := range a.Breakpoints {
		if line := wanted.Line - s.firstLine; 0 <= line && line < f.lines.Count() {
			start, _ := f.lines.Bounds(line)
			lines[i] = f.Offset + start
		}
	}
	for i, placed := range s.session.SetBreakpoints(f.Offset, f.Offset+len(f.Text), lines) {
		answers[i] = godap.Breakpoint{Line: a.Breakpoints[i].Line, Message: "No code that the program uses starts here."}
		if placed >= 0 {
			line, _ := s.position(f, placed)
			answers[i] = godap.Breakpoint{Verified: true, Line: line}
		}
	}
	return godap.SetBreakpointsResponseBody{Breakpoints: answers}, nil
}
