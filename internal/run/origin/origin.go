// Package origin says which file a place in a linked program comes from.
package origin

import (
	"path/filepath"
	"sort"
	"strings"

	"github.com/metaphor/metaphor/check"
)

// At returns the source that holds an offset. Only the program's own has the Offset 0.
func At(sources []check.Source, offset int) check.Source {
	nextStartsLater := func(i int) bool { return sources[i+1].Offset > offset }
	return sources[sort.Search(len(sources)-1, nextStartsLater)]
}

// IsModule reports whether a source is another than the program's own.
func IsModule(s check.Source) bool { return s.Offset > 0 }

// IsLibrary reports whether a source is a module of the standard library. What happens
// in one is told at the call that led there.
func IsLibrary(s check.Source) bool { return IsModule(s) && strings.HasPrefix(s.Name, "std/") }

// Path returns the path of one of a program's modules, for someone who calls the program's own file shown.
func Path(program *check.Result, shown, module string) string {
	if !filepath.IsAbs(module) {
		return module + "." + program.File.Calculus.String()
	}
	relative, err := filepath.Rel(filepath.Dir(program.Name), module)
	if err != nil {
		return module
	}
	return filepath.Join(filepath.Dir(shown), relative)
}
