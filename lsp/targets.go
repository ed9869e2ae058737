package lsp

import (
	"context"
	"fmt"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/translate"
)

// A targetChoice is an entry in the menu of translations.
type targetChoice struct {
	Name      translate.Target `json:"name"`
	Title     string           `json:"title"`
	More      bool             `json:"more,omitempty"` // it belongs one step away, under moreTitle
	Tidy      bool             `json:"tidy,omitempty"`
	OtherForm translate.Target `json:"otherForm,omitempty"` // the tidy form of the paper's, or the reverse
}

const moreTitle = "More translations…"

// languageTargets take any program, and give no calculus.
var languageTargets = []translate.Target{translate.Go, translate.Erlang}

func (c targetChoice) actionTitle() string { return "Translate to " + c.Title }

// menu returns the translations that apply. The usual ones come first: the other calculus in
// the form that the settings prefer, its other form, Go and Erlang.
func (snap *snapshot) menu() []targetChoice {
	targets := translate.Targets(snap.result())
	tidyFirst := snap.server.prefersTidy()
	var groups [][]targetChoice
	for _, t := range targets {
		isTidyForm := slices.ContainsFunc(targets, func(paper translate.Target) bool { return paper != t && paper.Tidy() == t })
		if !isTidyForm {
			groups = append(groups, formsOf(t, tidyFirst))
		}
	}
	menu := groups[0]
	for _, t := range languageTargets {
		menu = append(menu, formsOf(t, tidyFirst)...)
	}
	for _, choice := range slices.Concat(groups[1:]...) {
		choice.More = true
		menu = append(menu, choice)
	}
	return menu
}

// formsOf returns a target, and its tidy form if it has one.
func formsOf(t translate.Target, tidyFirst bool) []targetChoice {
	paper := targetChoice{Name: t, Title: t.Title()}
	if t.Tidy() == t {
		return []targetChoice{paper}
	}
	tidy := targetChoice{Name: t.Tidy(), Title: t.Tidy().Title(), Tidy: true, OtherForm: t}
	paper.OtherForm = tidy.Name
	if tidyFirst {
		return []targetChoice{tidy, paper}
	}
	return []targetChoice{paper, tidy}
}

// target takes the name of a target, or "" for the default.
func (snap *snapshot) target(name string) translate.Target {
	if name == "" {
		return snap.menu()[0].Name
	}
	return translate.Target(name)
}

func targetsRequest(_ context.Context, snap *snapshot, _ *struct{}) (any, error) {
	return map[string][]targetChoice{"targets": snap.menu()}, nil
}

// translateActions are offered on a file with errors too, so that the command can say why it fails.
// A client that cannot be asked to choose gets the rarer targets as actions, to put last.
func translateActions(snap *snapshot, params *protocol.CodeActionParams) (usual, rare []protocol.CodeAction) {
	kind := protocol.CodeActionKind("refactor.translate")
	if !wanted(kind, params.Context.Only) {
		kind = "source.translate"
	}
	if !wanted(kind, params.Context.Only) {
		return nil, nil
	}
	menu := snap.menu()
	for _, choice := range menu {
		action := commandAction(snap, kind, choice.actionTitle(), "metaphor.translate", string(choice.Name))
		if choice.More {
			rare = append(rare, action)
		} else {
			usual = append(usual, action)
		}
	}
	if snap.client.offersChoices() {
		usual = append(usual, commandAction(snap, kind, moreTitle, "metaphor.moreTranslations"))
		rare = nil
	}
	if _, saved := snap.path(); saved {
		title := fmt.Sprintf("Save the translation to %s next to this file", menu[0].Title)
		usual = append(usual, commandAction(snap, kind, title, "metaphor.saveTranslation", string(menu[0].Name)))
	}
	return usual, rare
}

// moreTranslationsCommand asks which of the rarer translations to show.
func moreTranslationsCommand(ctx context.Context, call invocation) (any, error) {
	if _, err := call.withoutErrors("translated"); err != nil {
		return nil, err
	}
	type item struct {
		Title string `json:"title"`
	}
	rare := slices.DeleteFunc(call.menu(), func(c targetChoice) bool { return !c.More })
	question := map[string]any{
		"type": protocol.MessageTypeInfo, "message": fmt.Sprintf("Translate %s to", call.name()),
		"actions": converted(rare, func(c targetChoice) item { return item{c.Title} }),
	}
	var answer any // clients have several ways to say that nothing was chosen
	if _, err := call.server.conn.Call(ctx, "window/showMessageRequest", question, &answer); err != nil {
		return nil, fmt.Errorf("the editor could not ask which translation to show: %w", err)
	}
	chosen := slices.IndexFunc(rare, func(c targetChoice) bool { return at(answer, "title") == c.Title })
	if chosen < 0 {
		return nil, nil
	}
	// The question may have stood through some edits.
	latest, err := call.server.snapshot(string(call.uri))
	if err != nil {
		return nil, err
	}
	return translateCommand(ctx, invocation{snapshot: latest.during(ctx), argument: string(rare[chosen].Name), token: call.token})
}
