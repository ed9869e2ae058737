package lsp

import (
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/metaphor/metaphor/check"
)

// neighbours are the files around a document, as the features see them.
type neighbours struct{ *snapshot }

// Users is for [ide.Workspace].
func (n neighbours) Users(module *check.Result) []*check.Result { return n.users(module) }

// Import is for [ide.Workspace].
func (n neighbours) Import(path string) (*check.Result, error) { return n.importModule(path) }

// outsidePaths reports whether an import cannot spell a name that has r.
func outsidePaths(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_'-", r)
}

// List is for [ide.Workspace].
func (n neighbours) List(folder string) (modules, folders []string) {
	if n.isView() {
		return nil, nil
	}
	ownFolder, ownFile := filepath.Split(n.result().Name)
	here := folder == ""
	folder = filepath.Join(ownFolder, filepath.FromSlash(folder))
	names, _ := n.overlay.list(folder) // one that cannot be read has nothing to offer
	extension := "." + n.history.calculus.String()
	for _, name := range names {
		base, isSource := strings.CutSuffix(name, extension)
		if base == "" || strings.ContainsFunc(base, outsidePaths) {
			continue // no import can spell it
		}
		switch {
		case here && name == ownFile, name == "node_modules":
		case isSource:
			modules = append(modules, base)
		default:
			if info, err := os.Stat(filepath.Join(folder, name)); err == nil && info.IsDir() {
				folders = append(folders, name)
			}
		}
	}
	return modules, folders
}
