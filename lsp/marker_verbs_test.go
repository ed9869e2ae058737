package lsp_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
	"github.com/metaphor/metaphor/syntax/source"
)

// A verb's subject is a marker or, for those about a whole document, a file's name.
var markerVerbs = map[string]func(m *markers, subject string, rest []string) string{
	"hover":             (*markers).hover,
	"signature":         (*markers).signature,
	"complete":          completeVerb(lsptest.Object{"triggerKind": 1}), // then how many items to show, or which
	"space":             completeVerb(lsptest.Object{"triggerKind": 2, "triggerCharacter": " "}),
	"dot":               completeVerb(lsptest.Object{"triggerKind": 2, "triggerCharacter": "."}),
	"accept":            (*markers).accept, // then the label of a completion
	"definition":        placesVerb("textDocument/definition", nil),
	"type-definition":   placesVerb("textDocument/typeDefinition", nil),
	"implementation":    placesVerb("textDocument/implementation", nil),
	"handlers":          placesVerb("metaphor/handlers", nil),
	"senders":           placesVerb("metaphor/senders", nil),
	"highlights":        placesVerb("textDocument/documentHighlight", nil),
	"references":        placesVerb("textDocument/references", lsptest.Object{"context": lsptest.Object{"includeDeclaration": true}}),
	"uses":              placesVerb("textDocument/references", lsptest.Object{"context": lsptest.Object{"includeDeclaration": false}}),
	"calls":             (*markers).calls,
	"selection":         (*markers).selection,
	"prepare-rename":    (*markers).prepareRename,
	"rename":            (*markers).rename,      // then the new name
	"actions":           (*markers).actions,     // then the kinds to ask for
	"apply":             (*markers).applyAction, // then words from the action's title
	"format":            (*markers).format,
	"symbols":           (*markers).symbols,
	"workspace-symbols": (*markers).workspaceSymbols, // the subject is the query, in quotes
	"folds":             (*markers).folds,
	"hints":             (*markers).hints,  // then perhaps two markers, for a range
	"tokens":            (*markers).tokens, // likewise
	"capability":        (*markers).capability,
}

// markerDoc is a string, or text with a kind.
type markerDoc struct{ text string }

func (d *markerDoc) UnmarshalJSON(raw []byte) error {
	var content struct{ Kind, Value string }
	if json.Unmarshal(raw, &content) != nil {
		return json.Unmarshal(raw, &d.text)
	}
	if d.text = content.Value; content.Kind != "markdown" {
		d.text = "(" + content.Kind + ")\n" + d.text
	}
	return nil
}

func (m *markers) capability(name string, _ []string) string {
	encoded, err := json.Marshal(m.offered[name])
	m.Must(err)
	return string(encoded)
}

func (m *markers) hover(marker string, _ []string) string {
	var hover *struct {
		Contents markerDoc
		Range    lsptest.Range
	}
	document := m.mustAsk("textDocument/hover", marker, nil, &hover)
	if hover == nil {
		return ""
	}
	return m.quote(document, hover.Range) + hover.Contents.text
}

func (m *markers) signature(marker string, _ []string) string {
	var help *struct {
		ActiveParameter int
		Signatures      []struct {
			Label         string
			Documentation markerDoc
			Parameters    []struct{ Label json.RawMessage }
		}
	}
	if m.mustAsk("textDocument/signatureHelp", marker, nil, &help); help == nil {
		return ""
	}
	s := help.Signatures[0]
	if help.ActiveParameter < len(s.Parameters) {
		var columns [2]int
		active, label := s.Parameters[help.ActiveParameter].Label, source.NewLines(s.Label)
		if json.Unmarshal(active, &columns) != nil {
			return fmt.Sprintf("%s\nat %s\n%s", s.Label, active, s.Documentation.text)
		}
		start, end := label.Offset(0, columns[0], source.UTF16), label.Offset(0, columns[1], source.UTF16)
		s.Label = s.Label[:start] + "⟦" + s.Label[start:end] + "⟧" + s.Label[end:]
	}
	return s.Label + "\n" + s.Documentation.text
}

type markerCompletion struct {
	Label, Detail, SortText string
	Kind, InsertTextFormat  int
	Documentation           markerDoc
	AdditionalTextEdits     []markerEdit
	TextEdit                struct {
		markerEdit
		Replace *lsptest.Range
	}
}

// completeVerb lists the labels in order: all, or the first few. Given labels, it shows those items in full.
func completeVerb(trigger lsptest.Object) func(*markers, string, []string) string {
	return func(m *markers, marker string, rest []string) (answer string) {
		var list struct{ Items []markerCompletion }
		document := m.mustAsk("textDocument/completion", marker, lsptest.Object{"context": trigger}, &list)
		slices.SortFunc(list.Items, func(a, b markerCompletion) int { return cmp.Compare(a.SortText, b.SortText) })
		if count, err := strconv.Atoi(strings.Join(rest, "")); err == nil {
			list.Items, rest = list.Items[:min(count, len(list.Items))], nil
		}
		for _, item := range list.Items {
			if len(rest) == 0 {
				answer += " " + item.Label
			} else if slices.Contains(rest, item.Label) {
				answer += fmt.Sprintf("%s (kind %d) %s\n  replaces %s  with %q (format %d)\n%s", item.Label, item.Kind, item.Detail,
					m.quote(document, *cmp.Or(item.TextEdit.Replace, &item.TextEdit.Range)), item.TextEdit.NewText, item.InsertTextFormat, item.Documentation.text)
				answer = strings.TrimRight(answer, "\n") + "\n"
			}
		}
		return strings.TrimPrefix(answer, " ")
	}
}

// placesVerb shows locations, links or highlights.
func placesVerb(method string, extra lsptest.Object) func(*markers, string, []string) string {
	return func(m *markers, marker string, _ []string) (answer string) {
		var places []struct {
			URI, TargetURI                                                 string
			Range, OriginSelectionRange, TargetRange, TargetSelectionRange lsptest.Range
			Kind                                                           int
		}
		document := m.mustAsk(method, marker, extra, &places)
		for _, p := range places {
			switch {
			case p.TargetURI != "":
				answer += "from " + m.quote(document, p.OriginSelectionRange) +
					"to   " + m.cite(document, p.TargetURI, p.TargetSelectionRange) + "in   " + m.cite(document, p.TargetURI, p.TargetRange)
			case p.URI != "":
				answer += m.cite(document, p.URI, p.Range)
			default:
				answer += [...]string{1: "text  ", "read  ", "write "}[p.Kind] + m.quote(document, p.Range)
			}
		}
		return answer
	}
}

func (m *markers) calls(marker string, _ []string) string {
	var items []lsptest.Object
	document := m.mustAsk("textDocument/prepareCallHierarchy", marker, nil, &items)
	if len(items) == 0 {
		return ""
	}
	answer := fmt.Sprintln(items[0]["name"], ":", cmp.Or(items[0]["detail"], "-"))
	for _, direction := range []string{"incoming", "outgoing"} {
		var calls []struct {
			From, To   struct{ Name, URI string }
			FromRanges []lsptest.Range
		}
		m.Must(m.Call("callHierarchy/"+direction+"Calls", lsptest.Object{"item": items[0]}, &calls))
		for _, call := range calls {
			answer += direction + " " + m.label(document, call.From.URI+call.To.URI) + call.From.Name + call.To.Name + "\n"
			for _, site := range call.FromRanges {
				answer += "  " + m.quote(cmp.Or(call.From.URI, items[0]["uri"].(string)), site)
			}
		}
	}
	return answer
}

func (m *markers) selection(marker string, _ []string) (answer string) {
	type selection struct {
		Range  lsptest.Range
		Parent *selection
	}
	var selections []*selection
	document, at := m.place(marker)
	m.mustAsk("textDocument/selectionRange", marker, lsptest.Object{"positions": []lsptest.Position{at}}, &selections)
	for s := selections[0]; s != nil; s = s.Parent {
		answer += m.quote(document, s.Range)
	}
	return answer
}

type markerSymbol struct {
	Name, Detail, ContainerName string
	Kind                        int
	Range, SelectionRange       lsptest.Range
	Children                    []markerSymbol
	Location                    struct {
		URI   string
		Range lsptest.Range
	}
}

func (m *markers) outline(document, indent string, symbols []markerSymbol) (answer string) {
	for _, s := range symbols {
		answer += indent + strings.TrimSpace(fmt.Sprintf("%s (kind %d) %s", s.Name, s.Kind, s.Detail+s.ContainerName)) + "\n"
		if at := s.Location; at.URI != "" {
			answer += "  " + strings.TrimPrefix(at.URI, m.root+"/") + ":" + m.quote(at.URI, at.Range)
		} else {
			answer += indent + "  " + m.quote(document, s.Range) + m.outline(document, indent+"  ", s.Children)
		}
	}
	return answer
}

// askFile makes a request about a file: all of it, or what lies between two markers.
func (m *markers) askFile(method, file string, between []string, result any) (document string) {
	document = m.uriOf(file)
	within := lsptest.Range{End: lsptest.Position{Line: m.sources[document].Count()}}
	if len(between) == 2 {
		_, within.Start = m.place(between[0])
		_, within.End = m.place(between[1])
	}
	m.Must(m.Call(method, lsptest.Object{"textDocument": lsptest.Document(document), "range": within}, result))
	return document
}

func (m *markers) symbols(file string, _ []string) string {
	var symbols []markerSymbol
	document := m.askFile("textDocument/documentSymbol", file, nil, &symbols)
	return m.outline(document, "", symbols)
}

func (m *markers) workspaceSymbols(query string, _ []string) string {
	var symbols []markerSymbol
	m.Must(m.Call("workspace/symbol", lsptest.Object{"query": strings.Trim(query, `"`)}, &symbols))
	return m.outline("", "", symbols)
}

func (m *markers) folds(file string, _ []string) (answer string) {
	var folds []struct {
		StartLine, EndLine           int
		StartCharacter, EndCharacter *int
		Kind                         string
	}
	document := m.askFile("textDocument/foldingRange", file, nil, &folds)
	for _, f := range folds {
		answer += strings.TrimSpace(fmt.Sprintf("lines %d-%d %s", f.StartLine+1, f.EndLine+1, f.Kind))
		if f.StartCharacter == nil {
			answer += "\n"
			continue
		}
		answer += ", " + m.quote(document, lsptest.Range{
			Start: lsptest.Position{Line: f.StartLine, Character: *f.StartCharacter},
			End:   lsptest.Position{Line: f.EndLine, Character: *f.EndCharacter},
		})
	}
	return answer
}

// hints shows those that can be inserted in ⟦brackets⟧, and the others in ‹angles›.
func (m *markers) hints(file string, between []string) string {
	var hints []struct {
		Position       lsptest.Position
		Label, Tooltip string
		PaddingLeft    bool
		TextEdits      []markerEdit
	}
	document := m.askFile("textDocument/inlayHint", file, between, &hints)
	var shown []markerEdit
	for _, hint := range hints {
		edit := markerEdit{lsptest.Range{Start: hint.Position, End: hint.Position}, "‹" + hint.Label + "›"}
		if len(hint.TextEdits) > 0 {
			edit = markerEdit{hint.TextEdits[0].Range, "⟦" + hint.TextEdits[0].NewText + "⟧"}
		} else if hint.PaddingLeft {
			edit.NewText = " " + edit.NewText
		}
		if hint.Tooltip != "" {
			edit.NewText += "‹shown as " + strings.TrimLeft(hint.Label, ": ") + "›"
		}
		shown = append(shown, edit)
	}
	return m.apply(document, shown)
}

// tokens shows each line's tokens as text:type.modifier.
func (m *markers) tokens(file string, between []string) (answer string) {
	var provider struct {
		Legend struct{ TokenTypes, TokenModifiers []string }
	}
	m.Must(json.Unmarshal([]byte(m.capability("semanticTokensProvider", nil)), &provider))
	method := "textDocument/semanticTokens/full"
	if len(between) > 0 {
		method = "textDocument/semanticTokens/range"
	}
	var tokens struct{ Data []int }
	document := m.askFile(method, file, between, &tokens)
	var at lsptest.Position
	for token := range slices.Chunk(tokens.Data, 5) {
		if token[0] > 0 {
			at, answer = lsptest.Position{Line: at.Line + token[0]}, strings.TrimSpace(answer)+"\n"
		}
		at.Character += token[1]
		end := lsptest.Position{Line: at.Line, Character: at.Character + token[2]}
		answer += m.sources[document].Text()[m.offset(document, at):m.offset(document, end)] + ":" + provider.Legend.TokenTypes[token[3]]
		for i, modifier := range provider.Legend.TokenModifiers {
			if token[4]&(1<<i) != 0 {
				answer += "." + modifier
			}
		}
		answer += " "
	}
	return strings.TrimSpace(answer)
}
