package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/report"
)

// A destination is a file that a flag names for a command's result.
type destination struct {
	path  string
	force bool
	ours  func(old []byte) bool // recognises a file that may be replaced without --force; may be nil
}

func (d *destination) addForceFlag(cmd *cobra.Command, pathFlag string) {
	cmd.Flags().BoolVar(&d.force, "force", false, "let "+pathFlag+" replace a file that exists")
}

// permits returns an error if writing data would lose a source, or without --force another file.
func (d *destination) permits(from *input, data []byte) error {
	info, err := os.Stat(d.path)
	if err != nil || !info.Mode().IsRegular() {
		return nil // nothing can be lost, and writing will say what is wrong
	}
	origin, err := os.Stat(from.path)
	if from.path == standardInput {
		origin, err = os.Stdin.Stat()
	}
	if err == nil && os.SameFile(info, origin) {
		return failf(report.Usage, "%s is the source file, which is never overwritten; choose another name", d.path)
	}
	if from.imports(info) {
		return failf(report.Usage, "%s is imported by the program, so it is never overwritten; choose another name", d.path)
	}
	if d.force || info.Size() == 0 {
		return nil
	}
	if info.Size() <= max(maxFileSize, int64(len(data))) {
		if old, err := os.ReadFile(d.path); err == nil && (bytes.Equal(old, data) || d.ours != nil && d.ours(old)) {
			return nil
		}
	}
	return failf(report.Usage, "%s exists already; add --force to replace it", d.path)
}

// write saves the result of a command that read from.
func (d *destination) write(ctx context.Context, from *input, data []byte) error {
	if err := d.permits(from, data); err != nil {
		return err
	}
	return writeFile(ctx, d.path, data)
}

// replacing is held while a temporary file exists, so that an interrupt leaves none behind.
var replacing sync.Mutex

// writeFile gives a file new contents, all at once or not at all. It writes through a symbolic
// link, and keeps the mode and, where it may, the owner.
func writeFile(ctx context.Context, path string, data []byte) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = replace(path, nil, data)
	case err != nil:
	case !old.Mode().IsRegular():
		err = os.WriteFile(path, data, 0o666) // a device or a pipe must not be renamed over
	case old.Mode().Perm()&0o222 == 0:
		err = errors.New("the file is read-only")
	default:
		// A rename asks only the folder, so ask the file as well.
		var file *os.File
		if file, err = os.OpenFile(path, os.O_WRONLY, 0); err == nil {
			_ = file.Close() // nothing was written
			err = replace(path, old, data)
		}
	}
	if err != nil {
		return fileFailure("write", path, err)
	}
	return nil
}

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
