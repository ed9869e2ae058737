// Package schedule holds what the machine and the stepper have in common, which is no evaluation:
// how the moves of a run are named, and how its outcome is written.
package schedule

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Side is one of the two channels of a choose.
type Side uint8

// The sides. Either leaves the decision to the scheduler, and suits every other move too.
const (
	Either Side = iota
	Left
	Right
)

// A Turn makes one process move Count times.
// Main is process 0, and the others are numbered in order of creation.
type Turn struct {
	Process int
	Side    Side
	Count   int
}

// A Schedule fixes the first moves of a run. A move is a print, or any communication
// primitive but newCh and self. Afterwards, whoever has gone longest without a move goes next.
type Schedule []Turn

const emptySchedule = "default"

var turnSyntax = regexp.MustCompile(`^(\d{1,9})([lr]?)(?:x([1-9]\d{0,8}))?$`)

// Parse reads what [Schedule.String] writes, such as "0x3.1.2r".
func Parse(text string) (Schedule, error) {
	text = strings.TrimSpace(text)
	if text == "" || text == emptySchedule {
		return nil, nil
	}
	var schedule Schedule
	for entry := range strings.SplitSeq(text, ".") {
		parts := turnSyntax.FindStringSubmatch(entry)
		if parts == nil {
			return nil, fmt.Errorf("cannot read %.20q in the schedule: write process numbers joined by dots, "+
				"as in 0x3.1.2r, or copy a schedule from `metaphor explore`", entry)
		}
		turn := Turn{Side: map[string]Side{"l": Left, "r": Right}[parts[2]], Count: 1}
		turn.Process, _ = strconv.Atoi(parts[1]) // the pattern admits only numbers that fit
		if parts[3] != "" {
			turn.Count, _ = strconv.Atoi(parts[3])
		}
		schedule = append(schedule, turn)
	}
	return schedule, nil
}

func (s Schedule) String() string {
	if len(s) == 0 {
		return emptySchedule
	}
	entries := make([]string, len(s))
	for i, turn := range s {
		entries[i] = strconv.Itoa(turn.Process) + [...]string{Left: "l", Right: "r"}[turn.Side]
		if turn.Count > 1 {
			entries[i] += "x" + strconv.Itoa(turn.Count)
		}
	}
	return strings.Join(entries, ".")
}

// After returns what is left of s after so many moves.
func (s Schedule) After(moves int) Schedule {
	for len(s) > 0 && s[0].Count <= moves {
		s, moves = s[1:], moves-s[0].Count
	}
	if len(s) > 0 && moves > 0 {
		s = slices.Clone(s)
		s[0].Count -= moves
	}
	return s
}

// A Scheduler returns the moves of the run that begins with some fixed ones. It returns more than
// have been made, unless the run ends, meets a limit, or cannot make the fixed moves.
// The machine has the only one, and the stepper is handed it.
type Scheduler func(fixed Schedule, made int) Schedule

// The reasons that a process cannot take its turn.
const (
	Absent      = "does not exist"
	Ended       = "has ended"
	Blocked     = "is blocked"
	NotAtChoose = "is not at a `choose`"
)

// Misfit returns the error for a schedule whose move, counted from 1, a process cannot make.
func Misfit(move, process int, problem string) error {
	return fmt.Errorf("the schedule does not fit this program: move %d is for process %d, which %s", move, process, problem)
}

// Add appends a move.
func (s *Schedule) Add(process int, side Side) {
	if n := len(*s); n > 0 && (*s)[n-1].Process == process && (*s)[n-1].Side == side {
		(*s)[n-1].Count++
		return
	}
	*s = append(*s, Turn{process, side, 1})
}
