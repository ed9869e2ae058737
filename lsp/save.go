package lsp

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// saveCommand writes a translation next to its source, and returns the copy's URI.
func saveCommand(_ context.Context, call invocation) (any, error) {
	path, saved := call.path()
	if !saved {
		return nil, fmt.Errorf("%s is not a file yet; save it first, so that its translation can go next to it", call.name())
	}
	target := call.target(call.argument)
	label, extension := call.ending(target)
	start := strings.TrimSuffix(path, filepath.Ext(path)) + label
	path, err := saveUnderFreeName(start, extension, func(path string) (translation, error) { return call.translate(target, path) })
	if err != nil {
		return nil, err
	}
	call.server.show(protocol.MessageTypeInfo, "The translation is saved as "+filepath.Base(path))
	return uri.File(path), nil
}

// saveUnderFreeName numbers the name until it finds one that is free, or a file that has its text already.
// Each name has a text of its own, since an Erlang module is named after its file.
func saveUnderFreeName(start, extension string, translateFor func(path string) (translation, error)) (string, error) {
	path := start + extension
	for number := 2; ; number++ {
		out, err := translateFor(path)
		if err != nil {
			return "", err
		}
		switch err := createFile(path, out.Text); {
		case err == nil || holds(path, out.Text):
			return path, nil
		case !errors.Is(err, fs.ErrExist):
			return "", fmt.Errorf("cannot save the translation: %w", err)
		}
		path = fmt.Sprintf("%s-%d%s", start, number, extension)
	}
}

// createFile fails if the name is taken, and leaves nothing behind if it cannot finish.
func createFile(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	err = errors.Join(err, file.Close())
	if err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

// holds reports whether path is a regular file with exactly this text.
func holds(path, text string) bool {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() || info.Size() != int64(len(text)) {
		return false
	}
	old, err := os.ReadFile(path)
	return err == nil && string(old) == text
}
