package trace

import (
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"

	"github.com/metaphor/metaphor/translate"
)

func TestKeysBesideATranslation(t *testing.T) {
	for _, test := range []struct{ keys, shows string }{
		{"", "its translation to actors on the right"},
		{"\r", "In actors, 1 step: Spawn"},
		{"\r", "│   «|| actor c1 { body([], [])"},
		{"p111" + "2", "In actors, 7 steps: Send, LiftM, Receive, LiftM ×4"},
		{"p111" + "2b1", "body([«1»], [])"},
		{"p111" + "211", "main finished with 2."},
	} {
		s := session(t, race, Options{To: translate.Actors})
		s.Press(test.keys)
		shown := strings.Join(s.View(100, 40, Look{Changed: "«", Reset: "»"}), "\n")
		if !strings.Contains(strings.ReplaceAll(shown, "│ »", "│ "), test.shows) {
			t.Errorf("after %q the screen lacks %q:\n%s", test.keys, test.shows, shown)
		}
	}
}

func TestTwoStatesFitAnyScreen(t *testing.T) {
	s := session(t, race, Options{To: translate.ActorsWait})
	s.Press("p1111")
	for _, size := range [][2]int{{20, 8}, {41, 12}, {80, 24}, {200, 60}} {
		lines := s.View(size[0], size[1], Look{})
		if len(lines) > size[1] {
			t.Errorf("%v has %d lines", size, len(lines))
		}
		for _, line := range lines {
			if runewidth.StringWidth(line) > size[0] {
				t.Errorf("%v is too narrow for %q", size, line)
			}
		}
	}
}

func TestAStepWithNoTheoremIsRefusedOnTheScreen(t *testing.T) {
	s := session(t, "def main = let c = newCh in give 1 c; choose c c", Options{To: translate.Actors, SkipPure: true})
	s.Press("111")
	if shown := screen(s); !strings.Contains(shown, "covers `choose`") || !strings.Contains(shown, "> 1  Choose") {
		t.Error(shown)
	}
}
