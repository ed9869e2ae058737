package words

import (
	"regexp"
	"strings"
)

var plainArgument = regexp.MustCompile(`^[\pL\pN_./:+@-]+$`)

// Argument writes a text so that a POSIX shell takes it as one word.
func Argument(text string) string {
	if plainArgument.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
