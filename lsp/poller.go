package lsp

import (
	"context"
	"io/fs"
	"os"
	"sync/atomic"
	"time"

	"github.com/metaphor/metaphor/check"
)

const (
	pollPause = 500 * time.Millisecond
	// pollShare makes the pause so many times as long as a round, if there are many files or the disk is slow.
	pollShare = 50
)

// A poller notices changes to the files that open documents import. Editors report none outside
// the workspace's folders or behind a link, and some report none at all.
type poller struct {
	paths atomic.Pointer[[]string]
}

func (p *poller) assign(paths []string) { p.paths.Store(&paths) }

// run calls changed after each round in which a file looked different, until ctx ends.
func (p *poller) run(ctx context.Context, changed func()) {
	var last map[string]fs.FileInfo
	pause := pollPause
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		began := time.Now()
		found := p.look()
		pause = max(pollPause, pollShare*time.Since(began))
		if anyDiffers(last, found) {
			changed()
		}
		last = found
	}
}

// look returns what is at each path, or nil if nothing is.
func (p *poller) look() map[string]fs.FileInfo {
	found := map[string]fs.FileInfo{}
	if paths := p.paths.Load(); paths != nil {
		for _, path := range *paths {
			found[path], _ = os.Stat(path)
		}
	}
	return found
}

// anyDiffers counts a path that is new to the poller, since its file may have changed after it was read.
func anyDiffers(last, found map[string]fs.FileInfo) bool {
	for path, now := range found {
		before, known := last[path]
		if !known || !sameFileInfo(before, now) {
			return true
		}
	}
	return false
}

// importsOnDisk returns the paths that a module's imports spell, be there a file or not, but for those of open documents.
func (o *overlay) importsOnDisk(module *check.Result) (paths []string) {
	for _, n := range module.File.Imports() {
		if n.Path == nil || n.Path.Name == "" || isStdPath(n.Path.Name) {
			continue
		}
		path := targetOf(module.Name, n.Path.Name)
		if _, open := o.named()[o.follow(path).path]; !open {
			paths = append(paths, path)
		}
	}
	return paths
}
