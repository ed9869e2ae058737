package golang

import (
	"go/token"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/translate/internal/pass"
)

// neededHelpers returns, in order, the helpers that the program reaches. It marks all that they mention as used.
func (w *writer) neededHelpers() (needed []helperDecl) {
	pass.Reachable(slices.Collect(maps.Keys(w.used)), func(name string) (mentions []string) {
		w.used[name] = true
		if w.isPackage() {
			mentions = slices.Clone(forCallers[name])
		}
		for _, h := range w.helpers.decls {
			if (h.receiver == name || h.name == name) && w.needsHelper(h) {
				mentions = append(mentions, h.mentions...)
			}
		}
		return mentions
	})
	for _, h := range w.helpers.decls {
		if w.needsHelper(h) {
			needed = append(needed, h)
		}
	}
	return needed
}

// needsHelper reports whether a helper's name is used. A method's type must be used too.
func (w *writer) needsHelper(h helperDecl) bool {
	return w.used[h.name] && (h.receiver == "" || w.used[h.receiver])
}

// renamed returns a helper's text with the names that the helpers have in this file. Fields and methods keep theirs.
func (w *writer) renamed(source string) string {
	var out strings.Builder
	copied := 0
	previous := token.ILLEGAL
	next := tokens([]byte(source))
	for kind, at := next(); kind != token.EOF; kind, at = next() {
		if kind == token.IDENT && previous != token.PERIOD {
			out.WriteString(source[copied:at.Start])
			out.WriteString(w.helperName(source[at.Start:at.End]))
			copied = at.End
		}
		previous = kind
	}
	return out.String() + source[copied:]
}

// writeHelpers ends the file with the helpers, and then the harness.
func (w *writer) writeHelpers() {
	entry := output{}
	if w.entry != nil {
		w.layOut(&entry, fill("func main() { § }\n\n", w.entry))
	}
	var support, harness strings.Builder
	harness.WriteString(entry.String())
	for _, h := range w.neededHelpers() {
		if h.isHarness {
			harness.WriteString(w.helperText(h))
		} else {
			support.WriteString(w.helperText(h))
		}
	}
	if support.Len() > 0 {
		w.out.WriteString("// ---- Helpers: what the source's language and library have, and Go's do not.\n\n" + support.String())
	}
	if harness.Len() > 0 {
		w.out.WriteString("// ---- The harness: it makes a run end as it does in `metaphor run`.\n\n" + harness.String())
	}
}

func (w *writer) helperText(h helperDecl) string {
	source := w.renamed(h.text)
	if h.name == "sourceNames" {
		source = strings.TrimSuffix(source, "}") + w.sourceNames() + "}"
	} else if h.receiver == "" && strings.HasPrefix(source, "//") { // its comment names it too
		source = strings.Replace(source, " "+h.name+" ", " "+w.helperName(h.name)+" ", 1)
	}
	return source + "\n\n"
}

// imports returns the declaration of the packages that are used.
func (w *writer) imports() string {
	var paths []string
	for name, path := range w.helpers.packages {
		if w.used[name] {
			paths = append(paths, strconv.Quote(path)+"\n")
		}
	}
	slices.Sort(paths)
	if len(paths) == 0 {
		return ""
	}
	return "import (\n" + strings.Join(paths, "") + ")\n\n"
}
