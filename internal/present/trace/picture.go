package trace

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/internal/present/highlight"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// This file turns a state into the processes and buffers that the editors' view draws.

const (
	mostParts     = 100
	mostNodes     = 20_000 // in all the terms of a state
	configColumns = 50
)

var tooLargeToDraw = fmt.Sprintf("The state is too large to draw: it has over %d processes and buffers, or over %d nodes. "+
	"`metaphor step` prints it.", mostParts, mostNodes)

type picture struct {
	Parts   []picturePart     `json:"parts"`
	Config  []highlight.Piece `json:"config,omitempty"`
	Printed []string          `json:"printed,omitempty"`
}

type picturePart struct {
	ID        string              `json:"id"`
	Kind      string              `json:"kind"` // "thread", "actor" or "buffer"
	Name      string              `json:"name"`
	Status    string              `json:"status,omitempty"`
	Term      []highlight.Piece   `json:"term,omitempty"`
	Messages  [][]highlight.Piece `json:"messages,omitempty"`
	StandsFor string              `json:"standsFor,omitempty"` // in a translation, the ID of a part of the source
}

func processID(number int) string { return fmt.Sprint("process ", number) }
func bufferID(number int) string  { return fmt.Sprint("buffer ", number) }

func leafID(number int, leaf syntax.Process) string {
	if _, isBuffer := leaf.(*syntax.Buffer); isBuffer {
		return bufferID(number)
	}
	return processID(number)
}

var statusWords = map[step.StatusKind]string{step.Finished: "finished", step.Blocked: "waiting", step.Faulted: "faulted"}

// picture returns nil for a state that is too large to draw.
func (o SceneOptions) picture(s *step.State) *picture {
	if isTooLarge(s) {
		return nil
	}
	statuses := map[int]step.Status{}
	for _, status := range s.Statuses() {
		statuses[status.Process] = status
	}
	possible, _ := s.Steps() // with an error, no redex is marked
	for _, st := range possible {
		statuses[st.Process] = step.Status{Redex: st.Redex}
		if st.Meets {
			statuses[st.Taker] = step.Status{Redex: st.TakerRedex}
		}
	}
	process := func(i int, kind string, body syntax.Expr, messages []syntax.Expr) picturePart {
		return picturePart{
			ID:       processID(i),
			Kind:     kind,
			Name:     s.Who(i),
			Status:   statusWords[statuses[i].Kind],
			Term:     aroundRedex(body, statuses[i].Redex),
			Messages: abridgeAll(messages),
		}
	}
	p := &picture{Printed: lastPrinted(s)}
	if o.Configs {
		p.Config = highlight.Code(render.Safe(s.Layout(configColumns)))
	}
	for i, leaf := range s.Leaves {
		switch leaf := leaf.(type) {
		case *syntax.Thread:
			p.Parts = append(p.Parts, process(i, "thread", leaf.Body, nil))
		case *syntax.Actor:
			actor := process(i, "actor", leaf.Body, leaf.Values)
			if leaf.Main {
				actor.Name += " " + leaf.Name.Name
			}
			p.Parts = append(p.Parts, actor)
		case *syntax.Buffer:
			p.Parts = append(p.Parts, bufferPart(i, leaf))
		}
	}
	return p
}

func bufferPart(number int, b *syntax.Buffer) picturePart {
	var marks []string
	if b.Capacity != nil {
		marks = append(marks, "capacity "+abridge(b.Capacity))
	}
	if b.Closed {
		marks = append(marks, "closed")
	}
	return picturePart{
		ID:       bufferID(number),
		Kind:     "buffer",
		Name:     "channel " + b.Name.Name,
		Status:   strings.Join(marks, ", "),
		Messages: abridgeAll(b.Values),
	}
}

func isTooLarge(s *step.State) bool {
	parts := 0
	nodes := 0
	for _, leaf := range s.Leaves {
		parts++
		syntax.Inspect(leaf, func(syntax.Node) bool {
			nodes++
			return nodes <= mostNodes
		})
	}
	return parts > mostParts || nodes > mostNodes
}

func abridgeAll(values []syntax.Expr) (texts [][]highlight.Piece) {
	const most = 12
	for _, v := range values[:min(len(values), most)] {
		texts = append(texts, highlight.Code(render.SafeLine(abridge(v))))
	}
	if len(values) > most {
		texts = append(texts, []highlight.Piece{{Text: fmt.Sprintf("%d more", len(values)-most)}})
	}
	return texts
}

func lastPrinted(s *step.State) (lines []string) {
	const most = 10
	printed := s.Printed()
	for _, line := range printed[max(len(printed)-most, 0):] {
		lines = append(lines, render.SafeLine(line))
	}
	return lines
}
