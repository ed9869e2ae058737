package main

import (
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// replacing is held while a temporary file exists, so that an interrupt leaves none behind.
var replacing sync.Mutex

// writeFile gives a file new contents, all at once or not at all. It writes through a symbolic
// link, and keeps the mode and, where it may, the owner.
func writeFile(ctx context.Context, path string, data []byte) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if err := createOrReplace(path, data); err != nil {
		return fileFailure("write", path, err)
	}
	return nil
}

func createOrReplace(path string, data []byte) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(path, nil, data)
	case err != nil:
		return err
	case !old.Mode().IsRegular():
		return os.WriteFile(path, data, 0o666) // a device or a pipe must not be renamed over
	case old.Mode().Perm()&0o222 == 0:
		return errors.New("the file is read-only")
	}
	// A rename asks only the folder, so ask the file as well.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_ = file.Close() // nothing was written
	return replace(path, old, data)
}

// replace writes a temporary file beside the one at path, and renames it. If there is none yet, old is nil.
func replace(path string, old fs.FileInfo, data []byte) error {
	replacing.Lock()
	defer replacing.Unlock()

	path = followLinks(path)
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // until it has the old file's owner and mode
	}
	folder, _ := filepath.Split(path)
	temporary, err := os.OpenFile(folder+".metaphor-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	err = fill(temporary, old, data)
	if closeErr := temporary.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(temporary.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temporary.Name()) // the first error is the one to report
	}
	return err
}

func fill(file *os.File, old fs.FileInfo, data []byte) error {
	if _, err := file.Write(data); err != nil {
		return err
	}
	if old != nil {
		keepOwner(file, old)
		if err := file.Chmod(old.Mode()); err != nil {
			return err
		}
	}
	return file.Sync()
}

// followLinks returns the file that path leads to, which need not exist.
// The caller's Stat has ruled out a cycle.
func followLinks(path string) string {
	for {
		target, err := os.Readlink(path)
		if err != nil {
			return path
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target // not Join, which would undo a ".." that follows a link
		}
		path = target
	}
}
