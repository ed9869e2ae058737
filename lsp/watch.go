package lsp

import (
	"strings"
	"sync"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/syntax/source"
)

const sourcesGlob = "**/*.{lch,lact}"

// didInitialize asks the client to watch the sources, and whatever comes or goes, as that may be a folder of them.
func (s *server) didInitialize([]byte) error {
	if !s.client.supports("workspace", "didChangeWatchedFiles", "dynamicRegistration") {
		return nil
	}
	const method = "workspace/didChangeWatchedFiles"
	watchers := []map[string]any{
		{"globPattern": sourcesGlob, "kind": protocol.WatchKindChange},
		{"globPattern": "**/*", "kind": protocol.WatchKindCreate | protocol.WatchKindDelete},
	}
	registration := map[string]any{"id": method, "method": method, "registerOptions": map[string]any{"watchers": watchers}}
	s.background("watching files", func() {
		s.request("client/registerCapability", map[string]any{"registrations": []any{registration}})
		s.rescanDisk() // at what changed before anything watched
	})
	return nil
}

type fileEvent struct{ URI string }

// didChangeWatchedFiles looks at every file again, since clients drop and merge events.
// Those that are named are read even if they look the same.
func (s *server) didChangeWatchedFiles(params struct{ Changes []fileEvent }) error {
	s.mu.Lock()
	now := s.freshOverlay()
	s.mu.Unlock()
	matters := len(params.Changes) == 0
	for _, event := range params.Changes {
		path, isFile := pathOf(event.URI)
		_, isSource := source.CalculusOf(path)
		if isFile && isSource {
			now.events.add(now.follow(path).path)
		}
		matters = matters || isSource || !strings.Contains(event.URI, "/.git/")
	}
	if matters {
		s.rescanDisk()
	}
	return nil
}

// eventCounts says how often the client has reported a change to each source.
type eventCounts struct {
	mu     sync.Mutex
	byPath map[string]int
}

func (c *eventCounts) add(path string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byPath == nil {
		c.byPath = map[string]int{}
	}
	c.byPath[path]++
}

func (c *eventCounts) count(path string) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.byPath[path]
}

func (s *server) didTouchFiles([]byte) error {
	s.rescanDisk()
	return nil
}
