package lsp

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/metaphor/metaphor/check"
)

// neighbours are the files around a document, as the features see them.
type neighbours struct{ *snapshot }

// Users is for [ide.Workspace].
func (n neighbours) Users(module *check.Result) []*check.Result { return n.users(module) }

// Import is for [ide.Workspace].
func (n neighbours) Import(path string) (*check.Result, error) { return n.importModule(path) }

// pathSegment matches the names that an import can spell.
var pathSegment = regexp.MustCompile(`^[\pL\pN_'-]+$`)

// List is for [ide.Workspace].
func (n neighbours) List(folder string) (modules, folders []string) {
	if n.isView() {
		return nil, nil
	}
	own := n.result().Name
	folder = filepath.Join(filepath.Dir(own), filepath.FromSlash(folder))
	names, _ := n.world.list(folder) // one that cannot be read has nothing to offer
	for _, name := range names {
		base, isSource := strings.CutSuffix(name, "."+n.history.calculus.String())
		switch path := filepath.Join(folder, name); {
		case !pathSegment.MatchString(base) || path == own || name == "node_modules":
		case isSource:
			modules = append(modules, base)
		default:
			if info, err := os.Stat(path); err == nil && info.IsDir() {
				folders = append(folders, name)
			}
		}
	}
	return modules, folders
}
