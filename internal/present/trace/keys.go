package trace

import "regexp"

// keyPattern matches one key as terminals send it: an escape sequence, or a character.
var keyPattern = regexp.MustCompile(`\x1b\[[0-9;]*[@-~]|\x1bO.|(?s:.)`)

const (
	controlC = "\x03"
	controlD = "\x04"
	pageRows = 10
)

// Press acts on the keys that were typed. It returns false once one of them ends the session.
func (s *Session) Press(keys string) bool {
	for _, key := range keyPattern.FindAllString(keys, -1) {
		switch key {
		case "q", controlC, controlD:
			return false
		case "\r", "\n", " ", "\x1b[C", "\x1bOC": // or right
			s.pick(s.selected)
		case "1", "2", "3", "4", "5", "6", "7", "8", "9":
			s.pick(int(key[0] - '1'))
		case "\x1b[A", "\x1bOA": // up
			s.moveSelection(-1)
		case "\x1b[B", "\x1bOB", "\t": // down
			s.moveSelection(1)
		case "b", "\x7f", "\b", "\x1b[D", "\x1bOD": // or backspace, or left
			s.back()
		case "p":
			s.toggleSkip()
		case "j":
			s.scroll++
		case "k":
			s.scroll--
		case "\x1b[6~": // page down
			s.scroll += pageRows
		case "\x1b[5~": // page up
			s.scroll -= pageRows
		}
	}
	return true
}
