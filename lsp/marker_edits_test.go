package lsp_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

// The verbs here apply the server's edits, and show the new text with its diagnostics.

type markerWorkspaceEdit struct {
	Changes         map[string][]markerEdit
	DocumentChanges []struct {
		TextDocument struct {
			URI     string
			Version int
		}
		Edits []markerEdit
	}
}

func (m *markers) applyWorkspaceEdit(document string, edit *markerWorkspaceEdit) string {
	if len(edit.DocumentChanges) == 0 {
		return "(without a version)\n" + m.outcome(document, edit.Changes[document])
	}
	change := edit.DocumentChanges[0]
	if len(edit.DocumentChanges) > 1 {
		return m.applyToFiles(edit)
	}
	if change.TextDocument.URI != document || change.TextDocument.Version != 1 {
		m.T.Errorf("the edit is for %v", change.TextDocument)
	}
	return m.outcome(document, change.Edits)
}

// applyToFiles shows the lines that change in each file.
func (m *markers) applyToFiles(edit *markerWorkspaceEdit) (answer string) {
	for _, change := range edit.DocumentChanges {
		document := change.TextDocument.URI
		if closed := strings.HasPrefix(document, m.uriOf("closed/")); closed != (change.TextDocument.Version == 0) {
			m.T.Errorf("the edit is for %v", change.TextDocument)
		}
		before := strings.Split(m.sources[document].Text(), "\n")
		for i, line := range strings.Split(m.apply(document, change.Edits), "\n") {
			if line != before[i] {
				answer += fmt.Sprintf("%s%d: %s\n", m.label("", document), i+1, line)
			}
		}
	}
	return answer
}

// accept writes a completion's label, with the edits that come with it.
func (m *markers) accept(marker string, label []string) string {
	var list struct{ Items []markerCompletion }
	document := m.mustAsk("textDocument/completion", marker, nil, &list)
	for _, item := range list.Items {
		if item.Label == label[0] {
			return m.outcome(document, append(item.AdditionalTextEdits, markerEdit{*cmp.Or(item.TextEdit.Replace, &item.TextEdit.Range), item.Label}))
		}
	}
	return ""
}

func (m *markers) prepareRename(marker string, _ []string) string {
	var name struct {
		Range       lsptest.Range
		Placeholder string
	}
	document, err := m.ask("textDocument/prepareRename", marker, nil, &name)
	if err != nil {
		return "refused: " + err.Error()
	}
	return name.Placeholder + " at " + m.quote(document, name.Range)
}

func (m *markers) rename(marker string, name []string) string {
	var edit markerWorkspaceEdit
	document, err := m.ask("textDocument/rename", marker, lsptest.Object{"newName": strings.Join(name, " ")}, &edit)
	if err != nil {
		return "refused: " + err.Error()
	}
	return m.applyWorkspaceEdit(document, &edit)
}

func (m *markers) format(file string, _ []string) string {
	var edits []markerEdit
	document := m.askFile("textDocument/formatting", file, nil, &edits)
	if len(edits) == 0 {
		return ""
	}
	return m.outcome(document, edits)
}

func (m *markers) actionsAt(marker string, only []string) (document string, actions []lsptest.Object) {
	document, at := m.place(marker)
	m.mustAsk("textDocument/codeAction", marker, lsptest.Object{
		"range": lsptest.Range{Start: at, End: at}, "context": lsptest.Object{"diagnostics": []any{}, "only": only},
	}, &actions)
	return document, actions
}

func (m *markers) actions(marker string, only []string) (answer string) {
	_, actions := m.actionsAt(marker, only)
	for _, action := range actions {
		answer += fmt.Sprintf("%s: %s", action["kind"], action["title"])
		if action["isPreferred"] == true {
			answer += " (preferred)"
		}
		if action["data"] != nil {
			answer += " (to resolve)"
		}
		answer += "\n"
	}
	return answer
}

func (m *markers) applyAction(marker string, words []string) string {
	document, actions := m.actionsAt(marker, []string{})
	for _, action := range actions {
		if !strings.Contains(action["title"].(string), strings.Join(words, " ")) {
			continue
		}
		var resolved struct{ Edit *markerWorkspaceEdit }
		encoded, err := json.Marshal(action)
		m.Must(errors.Join(err, json.Unmarshal(encoded, &resolved)))
		if action["command"] == "metaphor.applyEdit" {
			m.Must(m.Call("workspace/executeCommand", action, nil))
			m.Next("workspace/applyEdit", &resolved)
		} else if resolved.Edit == nil {
			m.Must(m.Call("codeAction/resolve", action, &resolved))
		}
		if resolved.Edit != nil {
			return m.applyWorkspaceEdit(document, resolved.Edit)
		}
	}
	m.T.Errorf("at %s, no action with an edit matches %q: %v", marker, words, actions)
	return ""
}
