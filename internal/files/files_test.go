package files

import (
	"io/fs"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"
)

func TestSources(t *testing.T) {
	disk := fstest.MapFS{
		".root/a.lch": {}, ".root/b/c.lact": {}, ".root/d.lch/e.lch": {}, ".root/locked/f.lch": {}, ".root/z.lch": {},
		".root/.hidden.lch": {}, ".root/.git/g.lch": {}, ".root/node_modules/h.lch": {}, ".root/notes.txt": {},
	}
	readDir := func(folder string) ([]fs.DirEntry, error) {
		if filepath.Base(folder) == "locked" {
			return nil, fs.ErrPermission
		}
		return disk.ReadDir(filepath.ToSlash(folder))
	}
	all := []string{".root/a.lch", ".root/b/c.lact", ".root/d.lch/e.lch", ".root/locked: permission denied", ".root/z.lch"}
	for most := 1; most <= len(all)+1; most++ {
		var got []string
		for path, err := range Sources(".root", readDir) {
			if err != nil {
				path += ": " + err.Error()
			}
			if got = append(got, filepath.ToSlash(path)); len(got) == most {
				break
			}
		}
		if want := all[:min(most, len(all))]; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
