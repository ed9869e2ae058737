package lsp

import (
	"strings"
	"sync"
	"time"
)

// batchInterval is how long a printed line waits for others before it is sent.
const batchInterval = 50 * time.Millisecond

// A transcript is the text of a job. A client that gave a token gets it in parts, as it grows.
type transcript struct {
	server *server
	token  any // for partial results, or nil

	mu     sync.Mutex
	unsent strings.Builder
	length int         // of all that was printed
	batch  *time.Timer // set while lines wait to be sent
}

// A transcriptPart is whole lines. The ranges of its links count from its own start.
type transcriptPart struct {
	Text  string       `json:"text"`
	Links []reportLink `json:"links,omitempty"`
}

// print adds a line of the program's own, in which nothing is a link.
func (t *transcript) print(line string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.unsent.WriteString(line + "\n")
	t.length += len(line) + 1
	if t.token != nil && t.batch == nil {
		t.batch = time.AfterFunc(batchInterval, func() { t.report(transcriptPart{}) })
	}
}

// report adds our own words, after the lines that are waiting.
func (t *transcript) report(part transcriptPart) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.token == nil {
		t.unsent.WriteString(part.Text)
		return
	}
	if t.batch != nil {
		t.batch.Stop()
		t.batch = nil
	}
	t.send(transcriptPart{Text: wellFormed(t.unsent.String())})
	t.unsent.Reset()
	t.send(part)
}

func (t *transcript) send(part transcriptPart) {
	if part.Text != "" {
		t.server.notify("$/progress", map[string]any{"token": t.token, "value": part})
	}
}

// printedBytes returns how much the program has printed.
func (t *transcript) printedBytes() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.length
}

// rest returns what the client has not been sent.
func (t *transcript) rest() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return wellFormed(t.unsent.String())
}
