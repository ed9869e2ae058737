package files_test

import (
	"errors"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
)

// A disk is a Reader in memory. A text that starts with "-> " is a link to an absolute path,
// and one that starts with "! " cannot be read.
type disk struct {
	files        map[string]string
	reads, calls int
	onRead       func()
	ignoresCase  bool
}

func (d *disk) Canonical(name string) (string, error) {
	d.calls++
	return d.follow(path.Clean(name), 8)
}

func (d *disk) follow(name string, links int) (string, error) {
	if name == "/" {
		return name, nil
	}
	folder, err := d.follow(path.Dir(name), links)
	if err != nil {
		return "", err
	}
	name = path.Join(folder, path.Base(name))
	for file := range d.files {
		if !d.ignoresCase {
			break
		} else if strings.HasPrefix(strings.ToLower(file)+"/", strings.ToLower(name)+"/") {
			name = file[:len(name)]
		}
	}
	text, isFile := d.files[name]
	switch target, isLink := strings.CutPrefix(text, "-> "); {
	case isLink && links == 0:
		return "", &fs.PathError{Op: "stat", Path: name, Err: errors.New("too many links")}
	case isLink:
		return d.follow(target, links-1)
	case !isFile && !d.isFolder(name):
		return "", fs.ErrNotExist
	}
	return name, nil
}

func (d *disk) isFolder(name string) bool {
	for file := range d.files {
		if strings.HasPrefix(file, name+"/") {
			return true
		}
	}
	return false
}

func (d *disk) Read(name string) (string, error) {
	if d.reads++; d.onRead != nil {
		d.onRead()
	}
	name, err := d.Canonical(name)
	text, isFile := d.files[name]
	switch problem, isBad := strings.CutPrefix(text, "! "); {
	case err != nil:
		return "", err
	case !isFile:
		return "", errors.New("it is a folder")
	case isBad:
		return "", errors.New(problem)
	}
	return text, nil
}

func (d *disk) List(folder string) ([]string, error) {
	folder, err := d.Canonical(folder)
	if err != nil {
		return nil, err
	}
	names := map[string]bool{}
	for file := range d.files {
		if rest, ok := strings.CutPrefix(file, strings.TrimSuffix(folder, "/")+"/"); ok {
			name, _, _ := strings.Cut(rest, "/")
			names[name] = true
		}
	}
	return slices.Collect(maps.Keys(names)), nil
}
