package translate_test

import (
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// lit returns what lights up in the output with the cursor at an offset: the outermost
// stretch that comes from the smallest part of the source that holds the cursor.
func lit(out *translate.Output, offset int) string {
	var best *syntax.Mapping
	for i, m := range out.Mappings {
		if m.Source.Start <= offset && offset < m.Source.End &&
			(best == nil || m.Source.End-m.Source.Start < best.Source.End-best.Source.Start) {
			best = &out.Mappings[i]
		}
	}
	if best == nil {
		return ""
	}
	return strings.Join(strings.Fields(out.Text[best.Output.Start:best.Output.End]), " ")
}

func TestSourceMap(t *testing.T) {
	const (
		actors   = "def f() = ()\ndef main = let p = spawn f() in send 1 p; send 2 self; receive"
		selects  = "def f() = receive { 1 -> () }\ndef main = let p = spawn f() in send 1 p; receive"
		channels = "def f() = ()\ndef main = let (c, d) = (newCh, newCh) in fork f(); give 1 c; give true d; take c"
	)
	for _, test := range []struct {
		to               translate.Target
		text, cursor, is string
	}{
		{translate.Channels, actors, "spawn", "let chMb = newCh in fork f()(chMb); chMb"},
		{translate.Channels, actors, "send", "give 1 p"},
		{translate.Channels, actors, "self", "ch"},
		{translate.Channels, actors, "receive", "take ch"},
		{translate.Channels, selects, "send", "give 1 p"},
		{translate.Core, actors, "self", "let x1 <= self in send 2 x1; receive"},
		{translate.PlainReceive, selects, "send", "send 1 p"},
		{translate.OneChannelType, channels, "take", "asInt(take c)"},
		{translate.Actors, channels, "newCh", "spawn body([], [])"},
		{translate.Actors, channels, "fork", "spawn f()"},
		{translate.Actors, channels, "give", "send (inl OfInt(1)) c"},
		{translate.ActorsWait, channels, "give", "send (inl 1) c"},
		{translate.Go, channels, "fork", "go f()"},
		{translate.Go, channels, "take", "c.Take()"},
		{translate.Go, actors, "send", "p.Give(1)"},
	} {
		calculus := syntax.Actors
		if test.text == channels {
			calculus = syntax.Channels
		}
		out := translated(t, checked(t, test.text, calculus), test.to)
		if got := lit(out, strings.Index(test.text, test.cursor)); got != test.is {
			t.Errorf("to %s, %s lights up %q, want %q", test.to, test.cursor, got, test.is)
		}
	}
}
