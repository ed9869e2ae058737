package report

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/internal/version"
)

// DescribeBug words the cause of a panic for a user, who has done nothing wrong.
func DescribeBug(cause any) string {
	firstLine, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
	return fmt.Sprintf("internal error: %.200s\n"+
		"This is a bug in Metaphor %s, not in your program. Please report it, with the program and the command.",
		firstLine, version.String())
}
