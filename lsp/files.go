package lsp

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"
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

// A stamp tells cheaply that a file has not changed.
type stamp struct {
	info   fs.FileInfo // nil if there is no file
	taken  time.Time
	events int // how many changes to the file the client had reported
}

// clockGrain is the coarsest step in which file systems count time.
const clockGrain = 2 * time.Second

// stampOf takes a path whose links have been followed.
func (e *era) stampOf(path string) stamp {
	now := stamp{taken: time.Now(), events: e.events.count(path)}
	now.info, _ = os.Stat(path)
	return now
}

// vouchesFor is false for a file that was new when it was stamped, as it may have changed again in the same instant.
func (old stamp) vouchesFor(now stamp) bool {
	if old.info == nil || !lookAlike(old.info, now.info) || old.events != now.events {
		return false
	}
	return old.taken.Sub(old.info.ModTime()) > clockGrain
}

// lookAlike reports whether two looks at a path found the same. Either is nil if it found no file.
func lookAlike(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime())
}

// A diskText is what reading a file gave in an era.
type diskText struct {
	stamp
	era  *era
	text string
	err  error
}

func (t diskText) reread(path string, e *era) diskText {
	if now := e.stampOf(path); !t.vouchesFor(now) {
		text, err := readSource(path)
		t.stamp, t.err = now, err
		if text != t.text { // else keep the copy that trees share
			t.text = text
		}
	}
	t.era = e
	return t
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
	snap.world = s.nextEra()
	snap.closed = true
	return snap, nil
}
