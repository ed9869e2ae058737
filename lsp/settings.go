package lsp

import (
	"encoding/json"
	"fmt"
)

type settings struct {
	DeadlockWarnings bool
	Tidy             bool // the default translation is the tidy form
}

func (s *server) prefersTidy() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.settings.Tidy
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
	given.settings = &next
	given.Metaphor = &next
	if err := json.Unmarshal(raw, &given); err != nil {
		return fmt.Errorf("bad settings: %w", err)
	}
	old := s.settings
	s.settings = next
	if next.DeadlockWarnings != old.DeadlockWarnings {
		for _, doc := range s.documents {
			if doc.current != nil {
				s.replace(doc, doc.current)
			}
		}
	}
	return nil
}
