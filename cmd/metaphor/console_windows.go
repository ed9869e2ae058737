package main

import (
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// enableEscapes asks a console to obey escape sequences, and reports whether it will. An old one refuses.
// The mode is not put back, since the other commands of a pipeline may be relying on it by then.
func enableEscapes(f *os.File) bool {
	const wanted = windows.ENABLE_PROCESSED_OUTPUT | windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	var mode uint32
	console := windows.Handle(f.Fd())
	return windows.GetConsoleMode(console, &mode) == nil && (mode&wanted == wanted || windows.SetConsoleMode(console, mode|wanted) == nil)
}

// expandWildcards does what the shells of Windows leave to the program. No name there can have * or ?.
func expandWildcards(arguments []string) (paths []string) {
	for _, argument := range arguments {
		matches, _ := filepath.Glob(strings.ReplaceAll(argument, "[", "[[]")) // a name can have brackets
		if len(matches) == 0 {
			matches = []string{argument}
		}
		paths = append(paths, matches...)
	}
	return paths
}
