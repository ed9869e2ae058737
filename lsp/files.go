package lsp

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/syntax/source"
)

// maxSourceSize is the parser's limit, beyond which reading a file is of no use.
const maxSourceSize = 16 << 20

var errUnreadable = errors.New("is not open, and cannot be read")

// pathOf returns the place on disk that a URI names, if it names one.
func pathOf(spelled string) (string, bool) {
	parsed, err := uri.Parse(spelled)
	if err != nil || !parsed.IsFile() {
		return "", false
	}
	// The library leaves bytes that are not UTF-8 escaped, which names another file.
	if exact, err := url.Parse(spelled); err == nil && !utf8.ValidString(exact.Path) {
		return exact.Path, true
	}
	return parsed.FsPath(), true
}

// documentKey is the same for all spellings of a URI.
func documentKey(spelled string) string {
	if path, ok := pathOf(spelled); ok && !utf8.ValidString(path) {
		return path
	}
	if canonical, err := uri.Parse(spelled); err == nil {
		return string(canonical)
	}
	return spelled
}

// path returns the document's place on disk, if it has one.
func (snap *snapshot) path() (string, bool) {
	path, ok := pathOf(string(snap.uri))
	return path, ok && !strings.HasSuffix(path, string(filepath.Separator)) // Neovim calls a buffer with no name "file://"
}

// readSource refuses what might never end, such as a pipe or a device.
func readSource(path string) (string, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", errors.New("it is not a regular file")
	case info.Size() > maxSourceSize:
		return "", errors.New("it is larger than 16 MiB")
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	text, _, err := source.Decode(data)
	return text, err
}

// snapshot returns a document as it is in the editor, or else as it is on disk.
func (s *server) snapshot(spelled string) (*snapshot, error) {
	if snap := s.opened(spelled); snap != nil {
		return snap, nil
	}
	if spelled == "" {
		return nil, errors.New("the document has no URI")
	}
	_, text, isStd := stdModule(spelled)
	path, isFile := pathOf(spelled)
	calculus, isSource := calculusOf(spelled, "")
	if !isFile && !isStd || !isSource {
		return nil, fmt.Errorf("%s %w: it is not a .lch or .lact file", spelled, errUnreadable)
	}
	if !isStd {
		var err error
		text, err = readSource(path)
		if err != nil {
			return nil, fmt.Errorf("%s %w: %w", filepath.Base(path), errUnreadable, err)
		}
	}
	snap := s.newSnapshot(spelled, text, calculus)
	s.mu.Lock()
	defer s.mu.Unlock()
	snap.overlay = s.freshOverlay()
	snap.closed = true
	return snap, nil
}

// baseName returns the last part of a URI's path, unescaped.
func baseName(u uri.URI) string {
	_, rest, _ := strings.Cut(string(u), ":")
	if end := strings.IndexAny(rest, "?#"); end >= 0 {
		rest = rest[:end]
	}
	if plain, err := url.PathUnescape(rest); err == nil {
		rest = plain
	}
	return path.Base(strings.ReplaceAll(rest, `\`, "/"))
}
