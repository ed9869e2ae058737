package trace

import (
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/testing/alone"
)

const race = `def main =
  let c = newCh in
  fork give 1 c;
  fork give 2 c;
  take c`

func session(t *testing.T, text string, o Options) *Session {
	s, err := NewSession(t.Context(), alone.MustCheck(t, text, lch), o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func screen(s *Session) string {
	return strings.Join(s.View(80, 24, Look{Changed: "«", Reset: "»"}), "\n")
}

func TestKeys(t *testing.T) {
	const down, left = "\x1b[B", "\x1b[D"
	for _, test := range []struct{ keys, shows string }{
		{"", "> 1  NewCh     main: newCh => c1"},
		{"b", "This is the start."},
		{"7", "There is no such step."},
		{"\r", "1. NewCh, main: newCh => c1"},
		{"\r", "let c = «c1» in"},
		{"\r\r" + left + "\r", "2. LiftM"},
		{"p\r", "1. NewCh, main: newCh => c1; then 1 step by LiftM"},
		{"p111" + "2", "buffer c1 [«2»]"},
		{"p111" + down + "\r", "buffer c1 [«2»]"},
		{"p111" + "2b1", "buffer c1 [«1»]"},
		{"p111" + "211", "main finished with 2."},
		{"\x1b[1;5H", "Start"}, // the digits of an unknown key pick nothing
	} {
		s := session(t, race, Options{})
		if !s.Press(test.keys) || !strings.Contains(screen(s), test.shows) {
			t.Errorf("after %q the screen lacks %q:\n%s", test.keys, test.shows, screen(s))
		}
	}
}

func TestAPersonPicksAPartnerOrATimeout(t *testing.T) {
	const text = "def main = let c = newCh(0) in fork give 1 c; choose { take c as x -> x | after 9 -> 0 }"
	for keys, want := range map[string]string{"111": "Schedule: 0.0t", "112": "Schedule: 0.1+0a1"} {
		s := session(t, text, Options{SkipPure: true})
		if s.Press(keys); !strings.Contains(s.Parting(), want) {
			t.Errorf("after %q:\n%s", keys, s.Parting())
		}
	}
}

func TestPartingGivesTheScheduleAndEnterFollowsIt(t *testing.T) {
	s := session(t, race, Options{SkipPure: true})
	if s.Press("111211q") {
		t.Error("q does not end the session")
	}
	_, text, _ := strings.Cut(s.Parting(), "Schedule: ")
	moves, err := schedule.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	again := session(t, race, Options{Schedule: moves})
	if again.Press(strings.Repeat("\r", 20)); again.Parting() != s.Parting() {
		t.Errorf("got\n%s\nwant\n%s", again.Parting(), s.Parting())
	}
}

func TestTheViewFitsAnyScreen(t *testing.T) {
	s := session(t, `def main = `+strings.Repeat(`fork print("a line in 日本語 that is rather long\u{1B}[2J"); `, 30)+"()", Options{SkipPure: true})
	for _, keys := range []string{"", strings.Repeat("1", 30), "\x1b[A", "\r\r\r", strings.Repeat("j", 99), strings.Repeat("k", 99)} {
		s.Press(keys)
		for _, size := range [][2]int{{20, 8}, {40, 10}, {80, 24}, {200, 60}} {
			lines := s.View(size[0], size[1], Look{})
			for _, line := range lines {
				if len(lines) > size[1] || runewidth.StringWidth(line) > size[0] || strings.ContainsAny(line, "\x1b\n") {
					t.Fatalf("%v does not hold %d lines with %q", size, len(lines), line)
				}
			}
		}
	}
}
