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
	width = max(width, 20)
	height = max(height, 8)
	styled := func(style, text string) string { return style + runewidth.Truncate(text, width, "…") + look.Reset }

	footer := s.footer(width, height, look, styled)
	header := []string{styled(look.Strong, s.here().caption)}
	before := &s.stops[max(len(s.stops)-2, 0)]
	var state []string
	var firstChange int
	if target := s.here().target; target == nil {
		state, firstChange = stateLines(before.State, s.here().State, width, look)
	} else {
		header = append(header, s.matchLines(width, look, styled)...)
		state, firstChange = besideLines(before, s.here(), width, look)
	}
	otherRows := len(header) + 2 // with a line on each side of the state
	state, position := s.scrolled(state, firstChange, max(height-len(footer)-otherRows, 1))

	screen := slices.Concat(header, []string{""}, state, []string{styled(look.Faint, position)}, footer)
	return screen[max(len(screen)-height, 0):]
}

// footer returns the lines below the state: the latest that were printed, the menu, and the keys.
func (s *Session) footer(width, height int, look Look, styled func(style, text string) string) (lines []string) {
	here := s.here()
	printed := here.Printed()
	for _, line := range printed[max(len(printed)-height/8, 0):] {
		lines = append(lines, styled(look.Faint, "printed "+syntax.PrintNode(&syntax.String{Value: line}, oneLine)))
	}

	menu, selected := s.menu()
	rows := min(len(menu), max(height/3, 2))
	first := min(max(selected-rows+1, 0), len(menu)-rows)
	for i := first; i < first+rows; i++ {
		style := ""
		if i == selected {
			style = look.Strong
		}
		lines = append(lines, styled(style, menu[i]))
	}
	if rows < len(menu) {
		lines = append(lines, styled(look.Faint, fmt.Sprintf("  and %d more", len(menu)-rows)))
	}
	if here.err != nil {
		lines = append(lines, styled(look.Strong, here.err.Error()))
	}

	toggle := "skip"
	if s.skipPure {
		toggle = "show"
	}
	keys := "Enter step   1-9 ↑↓ pick   b back   p " + toggle + " pure steps   q quit"
	for _, line := range wrapped(s.notice, width) {
		lines = append(lines, styled("", line))
	}
	return append(lines, styled(look.Faint, keys))
}

// scrolled returns the lines of a state that there is room for and, unless those are all, says which they are.
func (s *Session) scrolled(state []string, firstChange, room int) (visible []string, position string) {
	if s.follow && (firstChange < s.scroll || firstChange >= s.scroll+room-2) {
		s.scroll = firstChange - room/3
	}
	s.follow = false
	s.scroll = max(min(s.scroll, len(state)-room), 0)
	if len(state) <= room {
		return state, ""
	}
	position = fmt.Sprintf("lines %d-%d of %d; j and k scroll", s.scroll+1, s.scroll+room, len(state))
	return state[s.scroll : s.scroll+room], position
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

// wrapped breaks a message at spaces, into a few lines at most.
func wrapped(message string, width int) []string {
	const maxLines = 4
	lines := []string{""}
	for word := range strings.FieldsSeq(message) {
		last := &lines[len(lines)-1]
		switch {
		case *last == "":
			*last = word
		case runewidth.StringWidth(*last+" "+word) <= width || len(lines) == maxLines:
			*last += " " + word
		default:
			lines = append(lines, word)
		}
	}
	return lines
}

// matchLines says by which steps the translation has matched the last one.
func (s *Session) matchLines(width int, look Look, styled func(style, text string) string) (lines []string) {
	target := s.here().target
	if len(s.stops) == 1 {
		return []string{styled("", "The source is on the left, and its translation to "+string(target.to)+" on the right.")}
	}
	style := look.Faint
	if !target.Matches {
		style = look.Strong
	}
	for _, line := range wrapped(target.summary(), width) {
		lines = append(lines, styled("", line))
	}
	for _, line := range wrapped(target.verdict(), width) {
		lines = append(lines, styled(style, line))
	}
	return lines
}

// besideLines is [stateLines] for a state on the left and the translation's on the right.
func besideLines(before, now *stop, width int, look Look) (lines []string, firstChange int) {
	const divider = " │ "
	side := (width - runewidth.StringWidth(divider)) / 2
	left, firstChange := stateLines(before.State, now.State, side, look)
	plain, _ := stateLines(now.State, now.State, side, Look{})
	right, _ := stateLines(before.target.Next.Target, now.target.Reached, side, look)
	for i := range max(len(left), len(right)) {
		line := strings.Repeat(" ", side)
		if i < len(left) {
			line = left[i] + strings.Repeat(" ", max(side-runewidth.StringWidth(plain[i]), 0))
		}
		line += look.Faint + divider + look.Reset
		if i < len(right) {
			line += right[i]
		}
		lines = append(lines, line)
	}
	return lines, firstChange
}

// stateLines returns the state, wrapped to the width and with its changes marked,
// and the first line that differs from the state before.
func stateLines(before, now *step.State, width int, look Look) (lines []string, firstChange int) {
	text := now.Layout(width)
	marked, firstOffset := changes(before.Layout(width), text)
	var line strings.Builder
	columns := 0
	inChange := false
	emphasise := func(on bool) {
		switch {
		case on && !inChange:
			line.WriteString(look.Changed)
		case !on && inChange:
			line.WriteString(look.Reset)
		}
		inChange = on
	}
	for i, r := range text {
		if r == '\n' || columns+runewidth.RuneWidth(r) > width {
			emphasise(false)
			lines = append(lines, line.String())
			columns = 0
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
