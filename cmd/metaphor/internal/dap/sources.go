package dap

import (
	"errors"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"

	godap "github.com/google/go-dap"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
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
	for _, from := range program.Checked.Sources() {
		f := &file{Source: from, lines: source.NewLines(from.Text)}
		if origin.IsLibrary(from) {
			f.shown = godap.Source{
				Name:            origin.Path(program.Checked, program.Name, from.Name),
				SourceReference: referenceOf(from.Name),
				Origin:          "standard library",
			}
			if libraryScheme != "" {
				f.shown.Path = libraryScheme + ":" + strings.TrimPrefix(f.shown.Name, "std")
				f.shown.SourceReference = 0
			}
		} else {
			f.shown = godap.Source{Name: baseName(from.Name), Path: from.Name}
		}
		files = append(files, f)
	}
	// An editor may open a second view for another spelling of a path, so the client's own is kept if it is absolute.
	if isAbsolute(program.Name) {
		files[0].shown.Path = program.Name
	}
	return files
}

// isAbsolute reports whether a path is absolute, on Unix or on Windows.
func isAbsolute(path string) bool {
	return strings.HasPrefix(path, "/") || strings.HasPrefix(path, `\\`) || strings.Index(path, ":") == 1
}

func baseName(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }

// referenceOf numbers a module of the library in the same way for every program, since breakpoints outlive a session.
func referenceOf(module string) int {
	return 1 + slices.Index(slices.Concat(std.Names(syntax.Channels), std.Names(syntax.Actors)), module)
}

// A client may name a module of the library only by the buffer that shows it.
var (
	// nvim-dap's, for a text that it has had from us, has the session and the reference.
	referenceBuffer = regexp.MustCompile(`^dap-src://\d+/(\d+)/`)
	// "Go to definition" opens the language server's URI, or its temporary file.
	serverBuffer = regexp.MustCompile(`(?:^metaphor-std:/+|[/\\]metaphor-\d+[/\\]std[/\\])(\w+\.\w+)$`)
)

func (s *server) fileAt(offset int) *file {
	return s.files[sort.Search(len(s.files)-1, func(i int) bool { return s.files[i+1].Offset > offset })]
}

// fileOf returns the file that the client means, or nil.
func (s *server) fileOf(named godap.Source) *file {
	if match := referenceBuffer.FindStringSubmatch(named.Path); match != nil {
		reference, _ := strconv.Atoi(match[1])
		named = godap.Source{SourceReference: reference}
	}
	module := serverBuffer.FindStringSubmatch(named.Path)
	path, err := s.Canonical(named.Path)
	i := slices.IndexFunc(s.files, func(f *file) bool {
		if module != nil && origin.IsLibrary(f.Source) {
			return f.shown.Name == "std/"+module[1]
		}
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
