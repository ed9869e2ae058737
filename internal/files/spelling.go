package files

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A Speller finds the letter case that names have on a disk which ignores it, as those of Windows and
// macOS do, so that a file has one name. It lists a folder once at most. It is safe for concurrent use.
type Speller struct {
	listings sync.Map // for each folder, its names by their lower case
}

// Spell returns a path with its last part as the disk has it. It is given os.Lstat and os.ReadDir.
func (s *Speller) Spell(path string, lstat func(string) (fs.FileInfo, error), readDir func(string) ([]fs.DirEntry, error)) string {
	folder, name := filepath.Split(path)
	lower := strings.ToLower(name)
	other := lower
	if other == name {
		other = strings.ToUpper(name)
	}
	if _, err := lstat(folder + other); err != nil || other == name {
		return path // case matters here, or the file is missing
	}
	listing, known := s.listings.Load(folder)
	if !known {
		names := map[string][]string{}
		entries, _ := readDir(folder) // if it cannot be listed, the name stays as it is
		for _, entry := range entries {
			key := strings.ToLower(entry.Name())
			names[key] = append(names[key], entry.Name())
		}
		listing, _ = s.listings.LoadOrStore(folder, names)
	}
	alike := listing.(map[string][]string)[lower]
	if len(alike) == 0 || slices.Contains(alike, name) {
		return path
	}
	if _, err := lstat(path); err != nil {
		return path // case matters here, and only the other spelling exists
	}
	return folder + alike[0]
}
