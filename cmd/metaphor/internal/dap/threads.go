package dap

import (
	"fmt"
	"maps"
	"slices"
	"time"

	godap "github.com/google/go-dap"
)

// announceInterval is how often a running program's new and ended threads are told.
const announceInterval = time.Second

// Main is process 0, but clients take the thread 0 for none.
func threadOf(process int) int { return process + 1 }
func processOf(thread int) int { return thread - 1 }

func noThread(id int) error { return fmt.Errorf("there is no thread %d", id) }

func (s *server) threads() []godap.Thread {
	threads := []godap.Thread{}
	if s.phase != running && s.phase != stopped {
		return threads
	}
	for _, t := range s.session.Run.Threads() {
		if t.Number == 0 && s.launched.Entry != "" {
			t.Name = s.launched.Entry
		}
		if s.phase == stopped {
			if waiting := s.session.Run.Waiting(t.Number); waiting != "" {
				t.Name += " " + waiting
			}
		}
		threads = append(threads, godap.Thread{Id: threadOf(t.Number), Name: t.Name})
	}
	if len(threads) == 0 { // a client needs one to ask for a pause
		threads = append(threads, godap.Thread{Id: threadOf(0), Name: "main"})
	}
	return threads
}

func (s *server) listThreads() godap.ThreadsResponseBody {
	threads := s.threads()
	for _, t := range threads {
		s.announced[t.Id] = t.Name
	}
	return godap.ThreadsResponseBody{Threads: threads}
}

// announceThreads tells the client which threads have come and gone. It is called before a stop is told.
func (s *server) announceThreads() {
	current := map[int]string{}
	for _, t := range s.threads() {
		current[t.Id] = t.Name
	}
	mentioned := 0
	mention := func(reason string, id int) {
		s.event("thread", godap.ThreadEventBody{Reason: reason, ThreadId: id})
		mentioned = id
	}
	for _, id := range slices.Sorted(maps.Keys(s.announced)) {
		name, alive := current[id]
		if !alive || s.keepsNames && name != s.announced[id] {
			mention("exited", id)
			delete(s.announced, id)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(current)) {
		if _, known := s.announced[id]; !known {
			mention("started", id)
		}
	}
	s.announced = current
	s.announcedAt = time.Now()
	if mentioned != 0 {
		// Helix chooses the thread of the latest event, and keeps to it at a stop, unless it is told that it runs.
		s.continued(mentioned)
	}
}

// continued tells the client that no thread is still stopped, for whatever reason it was.
func (s *server) continued(thread int) {
	s.event("continued", godap.ContinuedEventBody{ThreadId: thread, AllThreadsContinued: true})
}
