package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

// The protocol's codes for a request that was cancelled, and for one that was refused.
const codeCancelled, codeFailed = -32800, -32803

// timed returns how long a request takes when it is left to finish.
func (e *editor) timed(method string, params object) (time.Duration, error) {
	began := time.Now()
	err := e.Call(method, params, nil)
	return time.Since(began), err
}

// interrupt cancels a request after a delay, does something more, and then waits for the answer.
// It returns the milliseconds from the cancellation to that answer.
func (e *editor) interrupt(method string, params object, delay time.Duration, more func() error) (float64, error) {
	id, err := e.Start(method, params)
	time.Sleep(delay)
	began := time.Now()
	if err := errors.Join(err, e.Notify("$/cancelRequest", object{"id": id}), more()); err != nil {
		return 0, err
	}
	err = e.Finish(id, nil)
	failure, ok := errors.AsType[*lsptest.Error](err)
	if ok && (failure.Code == codeCancelled || failure.Code == codeFailed) {
		err = nil
	}
	return since(began), err
}

// measureCancelling interrupts the slowest requests, at moments spread evenly over the time that each takes.
func measureCancelling(e *editor, rounds int) ([]series, error) {
	at := func(text string) object {
		line := e.find(text)[0]
		params := lsptest.At(e.uri, line, strings.Index(e.lines[line], text))
		params["newName"] = "grow"
		params["context"] = object{"includeDeclaration": true}
		return params
	}
	var results recorder
	for _, request := range []struct{ method, place string }{
		{"textDocument/rename", "scale("}, {"textDocument/references", "scale("},
		{"metaphor/handlers", "send Add"}, {"metaphor/senders", "Add1(n)"},
		{"textDocument/documentSymbol", ""}, {"textDocument/foldingRange", ""},
		{"textDocument/semanticTokens/full", ""}, {"textDocument/formatting", ""}, {"metaphor/translate", ""},
	} {
		params := at(request.place)
		whole, err := e.timed(request.method, params)
		if err != nil {
			return nil, err
		}
		name := fmt.Sprintf("cancelling %s, which takes %d (ms)", request.method, whole.Milliseconds())
		for i := range rounds {
			results.take(name, func() (float64, error) {
				delay := whole * time.Duration(i) / time.Duration(rounds)
				return e.interrupt(request.method, params, delay, func() error { return nil })
			})
		}
	}
	return results.rows, results.err
}

// measureLiveView types as the plugins do with a view open: an edit cancels the translation that is under way.
func measureLiveView(s subject, e *editor, rounds int) ([]series, error) {
	const method = "metaphor/translate"
	params := object{"textDocument": lsptest.Document(e.uri)}
	whole, err := e.timed(method, params)
	name := fmt.Sprintf("an edit while the view refreshes, which takes %d (ms)", whole.Milliseconds())
	if err != nil {
		return nil, err
	}
	var results recorder
	line := e.find("total + scaled")[0]
	edit := func() (float64, error) { return e.edit(line, 1, fresh(s.body), false) }
	for i := range rounds {
		results.take("an edit with no view (ms)", edit)
		results.take(name, func() (took float64, err error) {
			_, err = e.interrupt(method, params, whole*time.Duration(i)/time.Duration(rounds), func() (err error) {
				took, err = edit()
				return err
			})
			return took, err
		})
	}
	const typingPause = 500 * time.Millisecond // after which the server starts to search
	for i := range rounds {
		time.Sleep(typingPause + whole/4*time.Duration(i)/time.Duration(rounds))
		results.take("an edit during the search for deadlocks (ms)", edit)
	}
	return results.rows, results.err
}

// measureInterruptions is for our server alone, since gopls has no such view or requests.
func measureInterruptions(s subject, lines, rounds int) ([]series, error) {
	e, _, err := start(s, lines)
	if err != nil {
		return nil, err
	}
	cancelling, err := measureCancelling(e, rounds)
	viewing, viewErr := measureLiveView(s, e, rounds)
	return append(cancelling, viewing...), errors.Join(err, viewErr, e.stop())
}
