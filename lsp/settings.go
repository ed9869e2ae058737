package lsp

import (
	"encoding/json"
	"fmt"
)

type settings struct {
	DeadlockWarnings bool
}

func (s *server) didChangeConfiguration(params struct{ Settings json.RawMessage }) error {
	return s.configure(params.Settings)
}

// configure applies settings given bare or under "metaphor". Those left out keep their values.
func (s *server) configure(raw json.RawMessage) error {
	if len(raw) == 0 || raw[0] != '{' {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	given := struct {
		*settings
		Metaphor *settings
	}{}
	next := s.settings
	given.settings, given.Metaphor = &next, &next
	if err := json.Unmarshal(raw, &given); err != nil {
		return fmt.Errorf("bad settings: %w", err)
	}
	if next != s.settings {
		s.settings = next
		for _, doc := range s.documents {
			if doc.current != nil {
				s.replace(doc, doc.current)
			}
		}
	}
	return nil
}
