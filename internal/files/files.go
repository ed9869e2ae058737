// Package files finds the sources in a folder and the modules that they import, so that the command
// and the server agree on which there are.
package files

import (
	"io/fs"
	"iter"
	"path/filepath"
	"strings"

	"github.com/metaphor/metaphor/syntax/source"
)

// Sources yields the paths of the .lch and .lact files below root, in order of their names.
// It passes over hidden files and folders, node_modules, and links to folders. A path may still
// be a named pipe or a broken link.
//
// It lists each folder with readDir, such as os.ReadDir. If that fails, it yields the folder with
// the error, and goes on. So a caller can bound or cancel a walk from its readDir.
func Sources(root string, readDir func(folder string) ([]fs.DirEntry, error)) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		var search func(folder string) bool
		search = func(folder string) bool {
			entries, err := readDir(folder)
			if err != nil && !yield(folder, err) {
				return false
			}
			for _, entry := range entries {
				if strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules" {
					continue
				}
				path := filepath.Join(folder, entry.Name())
				_, isSource := source.CalculusOf(path)
				goOn := true
				if entry.IsDir() {
					goOn = search(path)
				} else if isSource {
					goOn = yield(path, nil)
				}
				if !goOn {
					return false
				}
			}
			return true
		}
		search(root)
	}
}
