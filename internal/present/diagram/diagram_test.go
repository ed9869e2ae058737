package diagram

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

const awkward = "\"</text><b>&; #1 %% $$ wrap:\x1b\n\uFFFF\""

func everyKindOfEvent() *machine.Trace {
	return &machine.Trace{
		Lanes: []machine.Lane{{Name: "main"}, {Name: "c", Channel: true}, {Name: "p#2", Runs: "serve"}},
		Events: []machine.Event{
			{Kind: machine.Created, Other: 1},
			{Kind: machine.Spawned, Other: 2, Value: "fork"},
			{Kind: machine.Sent, Other: 1, Value: "Push(5)"},
			{Kind: machine.Received, Lane: 2, Other: 1, Value: "Push(5)"},
			{Kind: machine.Sent, Value: "1"},
			{Kind: machine.Received, Value: "1"},
			{Kind: machine.Printed, Value: awkward},
			{Kind: machine.Finished, Lane: 2, Other: 2, Value: "7"},
			{Kind: machine.Waited, Other: 2, Value: "7"},
			{Kind: machine.Faulted, Lane: 2, Other: 2, Value: "division by zero"},
			{Kind: machine.Blocked, Other: 1, Value: "take"},
		},
		Omitted: 3,
	}
}

// texts parses an SVG picture and returns its texts, having checked that each lies within it.
func texts(t *testing.T, svg string) (all []string) {
	t.Helper()
	var picture struct {
		Width  int `xml:"width,attr"`
		Height int `xml:"height,attr"`
		Texts  []struct {
			X      int    `xml:"x,attr"`
			Y      int    `xml:"y,attr"`
			Anchor string `xml:"text-anchor,attr"`
			Text   string `xml:",chardata"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(svg), &picture); err != nil {
		t.Fatal(err)
	}
	for _, text := range picture.Texts {
		left, width := text.X, render.Width(text.Text)*charWidth
		if text.Anchor == "middle" {
			left -= width / 2
		}
		if left < 0 || left+width > picture.Width || text.Y > picture.Height {
			t.Errorf("%q lies outside the picture", text.Text)
		}
		all = append(all, text.Text)
	}
	return all
}

func TestSVG(t *testing.T) {
	svg := SVG("<a>.lch", everyKindOfEvent())
	want := []string{
		"<a>.lch", "newCh", "fork", "Push(5)", "Push(5)", "1", "receives 1", "prints \"</text><b>&; #1 %% $$ wrap:␛␊\uFFFD\"",
		"ends with 7", "ended with 7", "fault (division by zero)", "… 3 later events not shown …", "blocked at take c",
		"main", "c", "serve", "p#2",
	}
	if got := texts(t, svg); !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	if !IsDiagram([]byte(svg)) || IsDiagram([]byte("<svg/>")) {
		t.Error("IsDiagram cannot tell our pictures from others")
	}
}

func TestMermaid(t *testing.T) {
	want := `sequenceDiagram
  %% Drawn by Metaphor
  title #60;a#62;.lch
  participant L0 as main
  participant L1 as c<br/>(channel)
  participant L2 as p#35;2<br/>runs serve
  L0-->>L1: newCh
  L0-->>L2: fork
  L0-)L1: Push(5)
  L1-)L2: Push(5)
  L0-)L0: 1
  Note over L0: receives 1
  Note over L0: prints "#60;/text#62;#60;b#62;#38;#59; #35;1 #37;#37; #36;#36; wrap#58;#9243;#9226;#65535;"
  Note over L2: ends with 7
  L2-->>L0: ended with 7
  rect rgba(207, 34, 46, 0.2)
    Note over L2: fault (division by zero)
  end
  Note over L0,L2: … 3 later events not shown …
  rect rgba(207, 34, 46, 0.2)
    Note over L0: blocked at take c
  end
`
	if got := Mermaid("<a>.lch", everyKindOfEvent()); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRunsWithTheAddedForms(t *testing.T) {
	for _, test := range []struct {
		calculus syntax.Calculus
		main     string
		lines    []string // of the Mermaid, whose labels the SVG has too
	}{
		{syntax.Channels, "let c = newCh(0) in fork give 5 c; take c", []string{"L2->>L0: 5 via c"}},
		{syntax.Channels, "let c = newCh in close(c); choose { closed c -> () }", []string{"L0--xL1: close", "L1-->>L0: closed"}},
		{syntax.Channels, "let c = newCh(0) in choose { give 1 c -> () | else -> () }; give 2 c", []string{
			"Note over L0: nothing ready, so else", "Note over L0: blocked at give c",
		}},
		{syntax.Channels, "let c = newCh in choose { take c -> 1 | closed c -> 2 }", []string{"Note over L0: blocked at choose c"}},
		{syntax.Channels, `recover(fun () -> fail("no"))`, []string{"Note over L0: recovers from fault (no)"}},
		{syntax.Channels, "let c = newCh(0) in fork give 5 c", []string{"Note over L2: leaks at give c"}},
		{syntax.Actors, "spawn (rec serve(u) -> receive; serve(u))(()); spawn receive; ()", []string{
			"Note over L1: blocked at receive", "Note over L2: leaks at receive",
		}},
		{syntax.Actors, "sleep(5); receive { after 10 -> () }", []string{"Note over L0: sleeps 5 ms", "Note over L0: times out after 10 ms"}},
		{syntax.Actors, `watch(spawn fail("no"))`, []string{"Note over L1: fault (no)", `L1-->>L0: Failed("no")`}},
		{syntax.Actors, "let p = spawn receive in watch(p)", []string{"Note over L0: blocked at watch p"}},
	} {
		trace := traced(t, test.calculus, "def main = "+test.main)
		mermaid, labels := Mermaid("", trace), texts(t, SVG("", trace))
		for _, line := range test.lines {
			if _, label, _ := strings.Cut(line, ": "); !strings.Contains(mermaid, " "+line+"\n") || !slices.Contains(labels, label) {
				t.Errorf("%s lacks %q in\n%s%q", test.main, line, mermaid, labels)
			}
		}
	}
}

func traced(t *testing.T, calculus syntax.Calculus, text string) *machine.Trace {
	t.Helper()
	p, err := compile.File(check.File(syntax.Parse(text, calculus), nil))
	if err != nil {
		t.Fatal(err)
	}
	r, err := machine.Run(t.Context(), p, machine.Options{TraceEvents: MaxEvents})
	if err != nil {
		t.Fatal(err)
	}
	return r.Trace
}

func TestTooManyLanes(t *testing.T) {
	trace := &machine.Trace{Lanes: []machine.Lane{{Name: "main"}}}
	for i := 1; i < 100; i++ {
		trace.Lanes = append(trace.Lanes, machine.Lane{Name: fmt.Sprint("p", i)})
		trace.Events = append(trace.Events, machine.Event{Kind: machine.Spawned, Other: i})
	}
	for i := range trace.Lanes {
		trace.Events = append(trace.Events, machine.Event{Kind: machine.Blocked, Lane: i, Other: i, Value: "receive"})
	}
	got := strings.Join(texts(t, SVG("", trace)), "\n")
	if !strings.Contains(got, "68 later events not shown") || strings.Count(got, "blocked") != maxLanes || strings.Contains(got, "p32") {
		t.Errorf("got\n%s", got)
	}
}
