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

// A Side is one of the ways in which a process can move.
type Side int32

// The sides. Either leaves the decision to the scheduler, and suits every move.
const (
	Either  Side = iota
	Left         // of the paper's choose
	Right        // likewise
	Timeout      // the arm with "after" or "else"
	firstArm
)

// Arm returns the side for any other arm of "choose { }", by its index among all the arms.
func Arm(index int) Side { return firstArm + Side(index) }

// Arm returns the index that [Arm] was given, or a negative number.
func (s Side) Arm() int { return int(s - firstArm) }

var sideLetters = []string{Either: "", Left: "l", Right: "r", Timeout: "t"}

func (s Side) String() string {
	if s >= firstArm {
		return "a" + strconv.Itoa(s.Arm()+1)
	}
	return sideLetters[s]
}

func parseSide(text string) Side {
	if i := slices.Index(sideLetters, text); i >= 0 {
		return Side(i)
	}
	return Arm(number(text[1:]) - 1)
}

// A Move is made by one process or, on a channel with no room, by a giver and the taker that it meets.
// Main is process 0, and the others are numbered in order of creation.
type Move struct {
	Process   int
	Side      Side
	Meets     bool
	Taker     int
	TakerSide Side
}

// Allows reports whether made, which leaves nothing open, is a move that m asks for.
// If m names no taker, its process may be either of two that meet.
func (m Move) Allows(made Move) bool {
	is := func(process int, side Side, made int, madeSide Side) bool {
		return process == made && (side == Either || side == madeSide)
	}
	first := is(m.Process, m.Side, made.Process, made.Side)
	if m.Meets {
		return first && made.Meets && is(m.Taker, m.TakerSide, made.Taker, made.TakerSide)
	}
	return first || made.Meets && is(m.Process, m.Side, made.Taker, made.TakerSide)
}

func (m Move) String() string {
	text := strconv.Itoa(m.Process) + m.Side.String()
	if m.Meets {
		text += "+" + strconv.Itoa(m.Taker) + m.TakerSide.String()
	}
	return text
}

// A Turn makes one move Count times.
type Turn struct {
	Move
	Count int
}

// A Schedule fixes the first moves of a run. A move is a print, a sleep, a time-out, or any
// communication but newCh and self. Afterwards, whoever has gone longest without a move goes next.
type Schedule []Turn

const emptySchedule = "default"

const moverSyntax = `(\d{1,9})([lrt]?|a[1-9]\d{0,7})`

// turnSyntax has groups for a process and its side, a taker and its side, and a count.
var turnSyntax = regexp.MustCompile(`^` + moverSyntax + `(?:\+` + moverSyntax + `)?(?:x([1-9]\d{0,8}))?$`)

// number reads digits that turnSyntax has admitted, so they fit. It gives 0 for none.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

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
		move := Move{
			Process:   number(parts[1]),
			Side:      parseSide(parts[2]),
			Meets:     parts[3] != "",
			Taker:     number(parts[3]),
			TakerSide: parseSide(parts[4]),
		}
		schedule = append(schedule, Turn{Move: move, Count: max(number(parts[5]), 1)})
	}
	return schedule, nil
}

func (s Schedule) String() string {
	if len(s) == 0 {
		return emptySchedule
	}
	entries := make([]string, len(s))
	for i, turn := range s {
		entries[i] = turn.String()
		if turn.Count > 1 {
			entries[i] += "x" + strconv.Itoa(turn.Count)
		}
	}
	return strings.Join(entries, ".")
}

// After returns what is left of s after so many moves.
func (s Schedule) After(moves int) Schedule {
	for len(s) > 0 && s[0].Count <= moves {
		moves -= s[0].Count
		s = s[1:]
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
func (s *Schedule) Add(move Move) { s.AddTurn(Turn{move, 1}) }

// AddTurn appends a move so many times.
func (s *Schedule) AddTurn(turn Turn) {
	last := len(*s) - 1
	if last >= 0 && (*s)[last].Move == turn.Move {
		(*s)[last].Count += turn.Count
		return
	}
	*s = append(*s, turn)
}
