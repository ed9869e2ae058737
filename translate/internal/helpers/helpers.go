// Package helpers holds the programs that translations add to their output, as λch and λact source files.
//
// Each file is a module that checks and is formatted as it stands. A translation joins several into a library,
// and varies them in one way, by flags:
//
//	//#if wait && !timed
//	def takeFrom(c) = wait spawn (send Take(self) c; receive)
//	//#else
//	//| def takeFrom(c) = send Take(self) c; receive
//	//#end
//
// A condition is spelt as in Go's build constraints, and "//#elif" adds another. Only one branch can be live in the
// file itself, so the others' lines start with "//|". The flag "alone" is never set: it marks what a file needs only
// in order to check by itself. Any other line that starts with "//#" is a note, which stays out of the output.
package helpers

import (
	"embed"
	"fmt"
	"go/build/constraint"
	"slices"
	"strings"
)

//go:embed *.lch *.lact
var files embed.FS

// Flags says which variant of some files is wanted. It must have every flag that they ask about.
type Flags map[string]bool

// Text joins the variants of some files, in order. It leaves out their imports, so the list must have those too.
func Text(flags Flags, names ...string) string {
	var text strings.Builder
	for _, name := range names {
		source, err := files.ReadFile(name)
		if err != nil {
			panic(err)
		}
		text.WriteString("\n" + Variant(withoutImports(string(source)), flags))
	}
	return text.String()
}

// A conditional is an "//#if" that is still open.
type conditional struct {
	live    bool // the branch at hand is wanted
	decided bool // an earlier one was
}

// Variant keeps the lines of source that the flags ask for.
func Variant(source string, flags Flags) string {
	var text strings.Builder
	var open []conditional
	for line := range strings.Lines(source) {
		trimmed := strings.TrimSpace(line)
		word, rest, _ := strings.Cut(trimmed, " ")
		switch word {
		case "//#if":
			open = append(open, conditional{live: flags.satisfy(rest)})
		case "//#elif", "//#else":
			last := &open[len(open)-1]
			last.decided = last.decided || last.live
			last.live = !last.decided && (word == "//#else" || flags.satisfy(rest))
		case "//#end":
			open = open[:len(open)-1]
		case "//#":
		default:
			if slices.ContainsFunc(open, func(c conditional) bool { return !c.live }) {
				continue
			}
			if word == "//|" {
				line = rest + "\n"
			}
			text.WriteString(line)
		}
	}
	return text.String()
}

// withoutImports drops each line that starts with "import", with the rest of its list of names.
func withoutImports(source string) string {
	for {
		before, rest, found := strings.Cut(source, "\nimport ")
		if !found {
			return source
		}
		_, after, _ := strings.Cut(rest, ")")
		source = before + after
	}
}

func (flags Flags) satisfy(condition string) bool {
	expr, err := constraint.Parse("//go:build " + condition)
	if err != nil {
		panic(err)
	}
	return expr.Eval(func(flag string) bool {
		set, known := flags[flag]
		if !known && flag != "alone" {
			panic(fmt.Sprintf("helpers: the flag %q was not given", flag))
		}
		return set
	})
}
