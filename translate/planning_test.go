package translate_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// In each of these programs the channels carry one type, or none. Whether that is enough turns on general types.
func TestCoalescingIsUsedOnlyWhereItIsNeeded(t *testing.T) {
	const useAtInt = "\ndef main = let c = newCh in give 1 c; give 2 c; "
	for _, test := range []struct {
		text      string
		to        translate.Target
		coalesced bool
	}{
		{"def f(c: ChanRef(a)) = take c" + useAtInt + "f(c)", translate.Actors, false},
		{"def f(c, d) = (take c, take d)" + useAtInt + "f(c, c)", translate.Actors, false},
		{"def f(c: ChanRef(a), d: ChanRef(b)) = (take c, take d)", translate.Actors, true},
		{"def f(c: ChanRef(a), d: ChanRef(Int)) = (take c, take d)" + useAtInt + "f(c, c)", translate.Actors, true},
		{"def g(c, d) = (take c, take d)\ndef f(c: ChanRef(a), d: ChanRef(b)) = g(c, d)", translate.Actors, true},
		{"type T = T(Unit -> Unit)\ndef f(c: ChanRef(a)) = take c" + useAtInt + "f(c)", translate.Actors, false},
		{"type T = T(Unit -> Unit)\ndef f(c: ChanRef(a), T(g)) = g(); take c" + useAtInt + "f(c, T(fun () -> ()))", translate.Actors, true},
		{"alias F = Unit -> Unit\ndef f(c: ChanRef(a), g: F) = g(); take c" + useAtInt + "f(c, fun () -> ())", translate.Actors, true},
		{useAtInt + "close(c); take c", translate.TidyActors, false},
		{useAtInt + "close((newCh : ChanRef(Bool))); take c", translate.TidyActors, true},
		{"def shut(c) = close(c)" + useAtInt + "shut((newCh : ChanRef(Bool))); take c", translate.TidyActors, true},
		{"def f(c: ChanRef(Bool)) = choose { take c -> 1 | else -> 2 }" + useAtInt + "f(newCh) + take c", translate.TidyActors, true},
	} {
		source := checked(t, test.text, syntax.Channels)
		out := translated(t, source, test.to)
		if strings.Contains(out.Text, "type Any") != test.coalesced {
			t.Errorf("%s\n-- became --\n%s", test.text, out.Text)
		}
	}
}

func TestTicketsAreUsedOnlyForChannelsOfSeveralTypes(t *testing.T) {
	const either = "def either(c, d) = choose { take c -> 1 | take d -> 2 }\n"
	for text, tickets := range map[string]bool{
		either + "def main = let (c, d) = (newCh, newCh) in give 1 c; give 2 d; either(c, d)":                        false,
		either + "def main = let (c, d) = (newCh, newCh) in give 1 c; give true d; either(c, d)":                     true,
		either + "def main = let (c, d) = (newCh, newCh) in give d c; either(c, d)":                                  true,
		either + "def f(x) = let c = newCh in give x c; either(c, newCh)\ndef main = f(1) + f(true)":                 true,
		either + "def main = let (c, e) = (newCh, newCh) in give 1 c; give true e; either(c, newCh); take e":         false,
		either + "def f(c: ChanRef(a), d: ChanRef(b)) = either(c, d)":                                                true,
		"config new c: Int in new d: Bool in buffer c [] || buffer d [] || main { sleep(1); give 1 c; give true d }": true,
	} {
		out := translated(t, checked(t, text, syntax.Channels), translate.TidyActorsWait)
		if strings.Contains(out.Text, "type Ticket") != tickets {
			t.Errorf("%s\n-- became --\n%s", text, out.Text)
		}
	}
}

func TestRequestsAreSpeltAsInTheOutput(t *testing.T) {
	const text = "type Own = Give(Int)\ndef main = let c = newCh in give Give(1) c; take c"
	for to, want := range map[translate.Target]map[string]translate.Request{
		translate.Actors:     {"inl": translate.Gives, "inr": translate.Takes},
		translate.TidyActors: {"Give'": translate.Gives, "Take": translate.Takes},
		translate.Core:       nil,
	} {
		got := translated(t, checked(t, text, syntax.Channels), to).Requests
		if !maps.Equal(got, want) {
			t.Errorf("to %s: got %v, want %v", to, got, want)
		}
	}
}
