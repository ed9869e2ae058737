package lsp

import (
	"io/fs"
	"os"
	"time"
)

// A stamp tells cheaply that a file has not changed.
type stamp struct {
	info   fs.FileInfo // nil if there is no file
	taken  time.Time
	events int // how many changes to the file the client had reported
}

// clockGrain is the coarsest step in which file systems count time.
const clockGrain = 2 * time.Second

// stampOf takes a path whose links have been followed.
func (d *diskView) stampOf(path string) stamp {
	now := stamp{taken: time.Now(), events: d.events.count(path)}
	now.info, _ = os.Stat(path)
	return now
}

// vouchesFor is false for a file that was new when it was stamped, as it may have changed again in the same instant.
func (old stamp) vouchesFor(now stamp) bool {
	if old.info == nil || !sameFileInfo(old.info, now.info) || old.events != now.events {
		return false
	}
	return old.taken.Sub(old.info.ModTime()) > clockGrain
}

// sameFileInfo reports whether two looks at a path found the same. Either is nil if it found no file.
func sameFileInfo(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime())
}

// A diskText is what reading a file gave in a view of the disk.
type diskText struct {
	stamp
	diskView *diskView
	text     string
	err      error
}

// reread reads the file again, unless its stamp says that it has not changed.
func (t diskText) reread(path string, d *diskView) diskText {
	if now := d.stampOf(path); !t.vouchesFor(now) {
		text, err := readSource(path)
		t.stamp = now
		t.err = err
		if text != t.text { // else keep the copy that trees share
			t.text = text
		}
	}
	t.diskView = d
	return t
}
