package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// A Look is the text that goes around each kind of emphasis.
type Look struct{ Changed, Strong, Faint, Reset string }

// View returns the session's screen, as at most height lines.
func (s *Session) View(width, height int, look Look) []string {
	width, height = max(width, 20), max(height, 8)
	styled := func(style, text string) string { return style + runewidth.Truncate(text, width, "…") + look.Reset }
	here := s.here()

	var footer []string
	printed := here.Printed()
	for _, line := range printed[max(len(printed)-height/8, 0):] {
		footer = append(footer, styled(look.Faint, "printed "+syntax.PrintNode(&syntax.String{Value: line}, oneLine)))
	}
	menu, selected := s.menu()
	rows := min(len(menu), max(height/3, 2))
	first := min(max(selected-rows+1, 0), len(menu)-rows)
	for i := first; i < first+rows; i++ {
		style := ""
		if i == selected {
			style = look.Strong
		}
		footer = append(footer, styled(style, menu[i]))
	}
	if rows < len(menu) {
		footer = append(footer, styled(look.Faint, fmt.Sprintf("  and %d more", len(menu)-rows)))
	}
	if here.err != nil {
		footer = append(footer, styled(look.Strong, here.err.Error()))
	}
	skip := map[bool]string{false: "skip", true: "show"}[s.skipPure]
	footer = append(footer, styled("", s.notice),
		styled(look.Faint, "Enter step   1-9 ↑↓ pick   b back   p "+skip+" pure steps   q quit"))

	state, firstChange := s.stateLines(width, look)
	room := max(height-len(footer)-3, 1)
	if s.follow && (firstChange < s.scroll || firstChange >= s.scroll+room-2) {
		s.scroll = firstChange - room/3
	}
	s.scroll, s.follow = max(min(s.scroll, len(state)-room), 0), false
	below := ""
	if len(state) > room {
		below = fmt.Sprintf("lines %d-%d of %d; j and k scroll", s.scroll+1, s.scroll+room, len(state))
		state = state[s.scroll : s.scroll+room]
	}
	screen := slices.Concat([]string{styled(look.Strong, here.caption), ""}, state, []string{styled(look.Faint, below)}, footer)
	return screen[max(len(screen)-height, 0):]
}

// menu returns a line for each possible step, or else says how the run has ended.
func (s *Session) menu() (lines []string, selected int) {
	here := s.here()
	if len(here.choices) == 0 && here.err == nil {
		return append([]string{"No step is possible."}, ending(here.State)...), 0
	}
	ruleWidth := len(step.SendSelf)
	for _, choice := range here.choices {
		ruleWidth = max(ruleWidth, len(choice.Rule))
	}
	for i, choice := range here.choices {
		marker := " "
		if i == s.selected {
			marker = ">"
		}
		lines = append(lines, fmt.Sprintf("%s %d  %-*s  %s", marker, i+1, ruleWidth, choice.Rule, describe(choice)))
	}
	return lines, s.selected
}

// stateLines returns the state, wrapped to the width and with its changes marked,
// and the first line that differs from the state before.
func (s *Session) stateLines(width int, look Look) (lines []string, firstChange int) {
	text := s.here().Layout(width)
	before := text
	if n := len(s.stops); n > 1 {
		before = s.stops[n-2].Layout(width)
	}
	marked, firstOffset := changes(before, text)
	var line strings.Builder
	columns, inChange := 0, false
	emphasise := func(on bool) {
		if on != inChange {
			line.WriteString(map[bool]string{true: look.Changed, false: look.Reset}[on])
		}
		inChange = on
	}
	for i, r := range text {
		if r == '\n' || columns+runewidth.RuneWidth(r) > width {
			emphasise(false)
			lines, columns = append(lines, line.String()), 0
			line.Reset()
		}
		if i == firstOffset {
			firstChange = len(lines)
		}
		if r != '\n' {
			emphasise(marked[i])
			line.WriteRune(r)
			columns += runewidth.RuneWidth(r)
		}
	}
	return lines, firstChange
}

// maxTable bounds the work of comparing two states. Past it, all between the first and last change is marked.
const maxTable = 1 << 22

// changes marks the bytes of after that are in tokens which before lacks, by a longest common
// subsequence. It also returns the offset of the first token that differs.
func changes(before, after string) (marked []bool, first int) {
	old, now := syntax.Tokens(before), syntax.Tokens(after)
	same := func(i, j int) bool { return before[old[i].Start:old[i].End] == after[now[j].Start:now[j].End] }
	for len(old) > 0 && len(now) > 0 && same(0, 0) {
		old, now = old[1:], now[1:]
	}
	if len(now) > 0 {
		first = now[0].Start
	}
	for len(old) > 0 && len(now) > 0 && same(len(old)-1, len(now)-1) {
		old, now = old[:len(old)-1], now[:len(now)-1]
	}
	if len(old)*len(now) > maxTable {
		old = nil
	}
	// common[i][j] is the length of the subsequence for old[:i] and now[:j].
	common := make([][]int32, len(old)+1)
	for i := range common {
		common[i] = make([]int32, len(now)+1)
		for j := 1; i > 0 && j <= len(now); j++ {
			if common[i][j] = max(common[i-1][j], common[i][j-1]); same(i-1, j-1) {
				common[i][j] = common[i-1][j-1] + 1
			}
		}
	}
	marked = make([]bool, len(after))
	for i, j := len(old), len(now); j > 0; {
		switch {
		case i > 0 && same(i-1, j-1):
			i, j = i-1, j-1
		case i > 0 && common[i-1][j] >= common[i][j-1]:
			i--
		default:
			j--
			end := now[j].End
			if end+1 < len(after) && after[end] == ' ' && marked[end+1] {
				end++ // join it to the next token
			}
			for k := now[j].Start; k < end; k++ {
				marked[k] = true
			}
		}
	}
	return marked, first
}
