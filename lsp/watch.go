package lsp

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"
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
		s.lookAgain() // at what changed before anything watched
	})
	return nil
}

type fileEvent struct{ URI string }

// didChangeWatchedFiles takes events only as a reason to look, since clients drop and merge them.
func (s *server) didChangeWatchedFiles(params struct{ Changes []fileEvent }) error {
	if len(params.Changes) == 0 || slices.ContainsFunc(params.Changes, func(event fileEvent) bool {
		return !strings.Contains(event.URI, "/.git/")
	}) {
		s.lookAgain()
	}
	return nil
}

func (s *server) didTouchFiles([]byte) error {
	s.lookAgain()
	return nil
}
