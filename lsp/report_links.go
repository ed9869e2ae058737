package lsp

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A reportLink is a piece of a report that names either a place or a schedule.
type reportLink struct {
	Range    protocol.Range     `json:"range"`
	Location *protocol.Location `json:"location,omitempty"`
	Schedule string             `json:"schedule,omitempty"`
	Entry    string             `json:"entry,omitempty"` // the test that the schedule is for
}

var (
	lineAndColumn = regexp.MustCompile(`:(\d{1,9}):(\d{1,9})`)
	// scheduleMention also matches a quoted string, so that a mention inside a value is passed over.
	scheduleMention = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|\bschedule:? (default|\d[\w+]*(?:\.\d[\w+]*)*)|\bon (every schedule)`)
)

// A linker finds what can be followed in the reports on one program.
type linker struct {
	snap    *snapshot
	modules map[string]*check.Result // by what a report calls them
	names   []string                 // those, the longest first, as one may be the end of another
}

func newLinker(snap *snapshot, program *check.Result) linker {
	modules := map[string]*check.Result{snap.name(): program}
	for _, module := range withImports(program, map[string]bool{})[1:] {
		modules[origin.Path(program, snap.name(), module.Name)] = module
	}
	names := slices.SortedFunc(maps.Keys(modules), func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	return linker{snap, modules, names}
}

// linked finds the links in what a mode has said. Only a search's schedules are news, and fit the source:
// those of verify may be a translation's.
func (l linker) linked(text, mode, entry string) transcriptPart {
	report := source.NewLines(wellFormed(text))
	part := transcriptPart{Text: report.Text(), Links: l.places(report)}
	if mode == "explore" || mode == "test" {
		part.Links = append(part.Links, l.schedules(report, entry)...)
	}
	return part
}

// firstPlace returns the first place that a text names, if any.
func (l linker) firstPlace(text string) *protocol.Location {
	places := l.places(source.NewLines(text))
	if len(places) == 0 {
		return nil
	}
	return places[0].Location
}

// places finds each file:line:column.
func (l linker) places(report *source.Lines) (links []reportLink) {
	text := report.Text()
	for _, match := range lineAndColumn.FindAllStringSubmatchIndex(text, -1) {
		i := slices.IndexFunc(l.names, func(name string) bool { return strings.HasSuffix(text[:match[0]], name) })
		if i < 0 {
			continue
		}
		line, _ := strconv.Atoi(text[match[2]:match[3]]) // nine digits fit
		column, _ := strconv.Atoi(text[match[4]:match[5]])
		file := l.snap.in(l.modules[l.names[i]])
		offset := file.lines.Offset(line-1, column-1, source.CodePoints)
		links = append(links, reportLink{
			Range:    l.snap.client.rangeOf(report, syntax.Span{Start: match[0] - len(l.names[i]), End: match[1]}),
			Location: new(file.location(syntax.Span{Start: offset, End: offset})),
		})
	}
	return links
}

// schedules finds each schedule. For what happens on every schedule, the default one will do.
func (l linker) schedules(report *source.Lines, entry string) (links []reportLink) {
	text := report.Text()
	for _, match := range scheduleMention.FindAllStringSubmatchIndex(text, -1) {
		var mention syntax.Span
		var moves schedule.Schedule
		var err error
		switch {
		case match[2] >= 0:
			mention = syntax.Span{Start: match[2], End: match[3]}
			moves, err = schedule.Parse(text[mention.Start:mention.End])
		case match[4] >= 0:
			mention = syntax.Span{Start: match[4], End: match[5]}
		default:
			continue
		}
		if err == nil {
			links = append(links, reportLink{Range: l.snap.client.rangeOf(report, mention), Schedule: moves.String(), Entry: entry})
		}
	}
	return links
}
