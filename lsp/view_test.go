package lsp_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

type pieces []struct {
	Text string
	Next bool
}

// String puts the redex in brackets.
func (code pieces) String() string {
	var text strings.Builder
	for _, piece := range code {
		if piece.Next {
			piece.Text = "«" + piece.Text + "»"
		}
		text.WriteString(piece.Text)
	}
	return strings.ReplaceAll(text.String(), "»«", "")
}

type drawnState struct {
	Parts []struct {
		ID, Name, Status, StandsFor string
		Term                        pieces
		Messages                    []pieces
	}
}

type drawnStep struct {
	Rule     string
	Text     pieces
	Location *struct {
		URI   string
		Range lsptest.Range
	}
	State *drawnState
}

type scene struct {
	Path        []int
	State       *drawnState
	Choices     []drawnStep
	Notes       []string
	Translation struct {
		State *drawnState
		Match struct {
			Steps   []drawnStep
			Matches bool
		}
	}
}

func (e editor) scene(document string, params lsptest.Object) (s scene) {
	e.T.Helper()
	params["textDocument"] = lsptest.Document(document)
	e.Must(e.Call("metaphor/step", params, &s))
	return s
}

func TestASceneDependsOnlyOnItsPath(t *testing.T) {
	e := startModernEditor(t)
	const document = "file:///race.lch"
	e.Open(document, "def main =\n  let c = newCh in\n  fork give 1 c;\n  choose { take c as n -> n | give 2 c -> 0 }")
	along := func(path ...int) scene { return e.scene(document, lsptest.Object{"path": path}) }

	given := along(0, 0, 1)
	e.wantIn(fmt.Sprint(given.State), "main", "«choose {", "thread 1 finished", "channel c1", "[1]")
	if len(given.Choices) != 2 || given.Choices[0].Rule != "ChooseTake" || given.Choices[1].Location.Range.Start != (lsptest.Position{Line: 3, Character: 30}) {
		t.Errorf("each arm should be a choice with its place: %+v", given.Choices)
	}
	e.wantIn(fmt.Sprint(along(0, 0, 1, 0).Notes), "main finished with 1")
	e.wantIn(fmt.Sprint(along(0, 0, 1, 1).Notes), "main finished with 0")
	e.wantIn(fmt.Sprint(along().State), "let c = «newCh» in")
	if again := along(0, 0, 1, 7, 0); !slices.Equal(again.Path, given.Path) || fmt.Sprint(again.State) != fmt.Sprint(given.State) {
		t.Errorf("a path should be followed as far as it can, but got %+v", again)
	}
	if pure := along(-1, 0); pure.Choices[0].Rule != "LiftM" {
		t.Errorf("the pure steps should be shown, but got %+v", pure.Choices)
	}
	e.wantIn(fmt.Sprint(e.scene(document, lsptest.Object{"finish": true}).Notes), "No step is possible")
}

func TestTheViewIsToldWhatStopsIt(t *testing.T) {
	e := startModernEditor(t)
	const document = "file:///a.lch"
	e.Open(document, "def main = 1 + true")
	params := lsptest.Object{"textDocument": lsptest.Document(document)}
	e.wantFailure(e.Call("metaphor/step", params, nil), -32803, "a.lch cannot be stepped through: it has an error on line 1")

	e.rewrite(document, "def spin(n) = spin(n)\ndef main = spin(0)")
	e.wantIn(fmt.Sprint(e.scene(document, lsptest.Object{}).Notes), "main is still computing")

	e.rewrite(document, "config main { newCh }"+strings.Repeat(" || thread { () }", 200))
	large := e.scene(document, lsptest.Object{})
	e.wantIn(fmt.Sprint(large.Notes), "too large to draw")
	if large.State != nil || len(large.Choices) != 1 {
		t.Errorf("got %+v", large)
	}

	params["entry"] = "testMissing"
	e.wantFailure(e.Call("metaphor/step", params, nil), -32803, "testMissing")
}

func TestTheCodeActionDerivesAnExpressionInItsContext(t *testing.T) {
	e, _ := startWith(t, helix)
	const document = "file:///a.lact"
	e.Open(document, "def tell(p) = let n = receive + 1 in send n p\ntype T = T")
	at := func(line, character int) lsptest.Range {
		place := lsptest.Position{Line: line, Character: character}
		return lsptest.Range{Start: place, End: place}
	}
	action := e.actionsAt(document, at(0, 38), "refactor.derive")[0].Command
	e.perform(action.Command, action.Arguments...)
	e.wantIn(e.read(e.nextShown()), "─ Send\n", "Γ₁ | Int ⊢ send n p : Unit", "Γ₁ = Γ, p : ActorRef(Int), n : Int")

	if actions := e.actionsAt(document, at(1, 5), "refactor.derive"); len(actions) > 0 {
		t.Errorf("on a type, got %+v", actions)
	}
	params := lsptest.Object{"textDocument": lsptest.Document(document), "range": at(1, 5)}
	e.wantFailure(e.Call("metaphor/derive", params, nil), -32803, "no expression or definition here")
}

func TestATakeIsFollowedThroughTheChannelsActor(t *testing.T) {
	e := startModernEditor(t)
	const document = "file:///two.lch"
	// Its channels have two types, so what is stepped is the result of coalescing.
	e.Open(document, "def main =\n  let c = newCh in\n  let d = newCh in\n  give 7 c;\n  give true d;\n  take c")
	along := func(path ...int) scene { return e.scene(document, lsptest.Object{"target": "default", "path": path}) }

	take := along(0, 0, 0, 0).Choices[0]
	if take.Rule != "Take" || take.Location == nil || take.Location.Range.Start.Line != 5 {
		t.Errorf("the Take should be on the last line of the source: %+v", take)
	}
	match := along(0, 0, 0, 0, 0).Translation.Match
	var rules []string
	for _, st := range match.Steps {
		rules = append(rules, st.Rule)
	}
	if !match.Matches || strings.Join(rules, " ") != "Self Send Receive Send Receive" {
		t.Fatalf("got %v, and matches is %v", rules, match.Matches)
	}
	if actor := match.Steps[1].State.Parts[1]; actor.StandsFor != "buffer 0" || len(actor.Messages) != 1 {
		t.Errorf("the request should be in the mailbox of the first channel's actor: %+v", actor)
	}
	if spawned := along(0).Translation.Match.Steps[0].State.Parts[1]; spawned.StandsFor != "buffer 0" {
		t.Errorf("the new actor should stand for the new channel: %+v", spawned)
	}

	params := lsptest.Object{"textDocument": lsptest.Document(document), "target": "go"}
	e.wantFailure(e.Call("metaphor/step", params, nil), -32803, "cannot be stepped through")
}
