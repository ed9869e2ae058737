//go:build !race

package theorems

import (
	"fmt"
	"iter"
	"regexp"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// A mutant is a translation with one mistake, made by editing its output.
type mutant struct {
	mistake              string
	target               translate.Target
	pattern, replacement string
	claim                string // that a test must find false
}

var mutants = []mutant{
	{"spawn returns a channel that its thread does not read", translate.Channels,
		`(;\s+)chMb'*\b`, `${1}newCh`, "has other outcomes"},
	{"a channel's actor keeps its values in a stack", translate.Actors,
		`vals \+\+ \[v\]`, `v :: vals`, "has other outcomes"},
	{"a channel's actor remembers only the latest taker", translate.ActorsWait,
		`pids \+\+ \[pid\]`, `[pid]`, "has other outcomes"},
	{"a value is given twice", translate.OneChannelType,
		`(give Of\w+\(\w+\) [\w']+);`, `$1; $1;`, "has other outcomes"},
	{"messages that are passed over are not saved", translate.PlainReceive,
		`\(found, x :: saved\)`, `(found, if true then saved else x :: saved)`, "has other outcomes"},
	{"two operands are computed right to left", translate.Core,
		`(let [\w']+ <= (?:take [\w']+|receive) in\s+)(let [\w']+ <= (?:take [\w']+|receive) in\s+)`, `$2$1`, "has other outcomes"},
	{"a short queue is a stack", translate.TidyActors, `front \+\+ \[item\]`, `item :: front`, "has other outcomes"},
	{"a channel's actor remembers only the latest taker", translate.TidyActorsWait,
		`enqueue\(taker, takers\)`, `enqueue(taker, emptyQueue)`, "has other outcomes"},
	{"a message that is put aside is lost", translate.TidyChannels,
		`msg :: aside`, `if true then aside else [msg]`, "has other outcomes"},

	{"send is left as it is", translate.Channels, `\bgive\b`, `send`, "does not check"},
	{"a name is bound and never used", translate.Core, `def main =`, `def main = let spare = 0 in`, "has a new warning"},
	{"a polymorphic function is made monomorphic", translate.ActorsWait, `def twiceOf\(fn\)\(arg\)`, `def twiceOf(fn)(arg: Int)`, "has another type"},
	{"a projection expects no case", translate.OneChannelType, `(?s)\(y\) -> y(\s+\| _ -> (error'*\(\)))`, `(y) -> if true then $2 else y$1`, "reaches error"},
}

// addedMutants break the translations of Go's and Erlang's forms.
var addedMutants = []mutant{
	{"a full channel takes one more value", translate.PlainChannels, `count < room`, `count <= room`, "has other outcomes"},
	{"a giver does not wait for its taker", translate.PlainChannels, `(give \(v, taken\) c);\s+take taken`, `$1`, "has other outcomes"},
	{"closed is ready while values are left", translate.PlainChannels, `shut && count == 0`, `shut`, "has other outcomes"},
	{"the first arm that is ready is always taken", translate.PlainChannels, `give false coin`, `give true coin`, "has other outcomes"},
	{"a close wakes nobody", translate.PlainChannels,
		`finish'*\(\s*bell,\s+(Done'*\(0\)),\s+false,`, `(give $1 bell; `, "has other outcomes"},
	{"a choice times out at once", translate.PlainChannels, `sleep\(ms\)`, `sleep(ms * 0)`, "has other outcomes"},
	{"a receive times out at once", translate.PlainReceive, `ms <= 0`, `ms <= 1000`, "has other outcomes"},
	{"the messages before a marker are lost", translate.PlainReceive, `x :: (untilMarker\(\))`, `if true then $1 else [x]`, "has other outcomes"},
	{"a watcher never hears of a fault", translate.Channels,
		`(def runActor\(pid, body\) =)\s+give recover\(body\)`, `$1 give (let v = body() in recover(fun () -> v))`, "has other outcomes"},
}

// sessionMutants break the translation of protocols.
var sessionMutants = []mutant{
	{"a giver goes on with a channel that it has not handed over", translate.PlainSessions,
		`(give \(v, next\) c;\s+)next`, `${1}if true then newCh else next`, "has other outcomes"},
	{"a picker does the same", translate.PlainSessions,
		`(give label\(v, next\) c;\s+)next`, `${1}if true then newCh else next`, "has other outcomes"},
}

// TestBrokenTranslationsAreCaught shows that the generated programs and the claims are enough to find mistakes.
func TestBrokenTranslationsAreCaught(t *testing.T) {
	for _, group := range []struct {
		mutants  []mutant
		subjects iter.Seq2[string, *subject]
	}{
		{mutants, inPaperForms.generated(0, enough)},
		{addedMutants, extended.generated(0, enough)},
		{sessionMutants, generatedSessions},
	} {
		for _, m := range group.mutants {
			t.Run(string(m.target)+": "+m.mistake, func(t *testing.T) {
				t.Parallel()
				for name, s := range group.subjects {
					if v := property(m.isFaithful).try(s, tally{}); v != nil && strings.HasSuffix(v.claim, m.claim) {
						t.Logf("caught by %s", name)
						return
					}
				}
				t.Errorf("no program shows that the translation %s", m.claim)
			})
		}
	}
}

func generatedSessions(yield func(string, *subject) bool) {
	for seed := range uint64(enough) {
		if !yield(fmt.Sprint("sessions seed ", seed), load(generate.Sessions(seed), syntax.Channels)) {
			return
		}
	}
}

func (m mutant) isFaithful(s *subject, seen tally) error {
	out, err := s.translated(m.target)
	if err != nil {
		return err
	}
	text := regexp.MustCompile(m.pattern).ReplaceAllString(out.File.Text, m.replacement)
	if text == out.File.Text {
		return nil
	}
	broken := loadTranslation(text, out.File.Calculus)
	if m.claim == "reaches error" {
		return broken.neverReachesError(s, seen)
	}
	if m.target == translate.PlainSessions { // nothing is claimed of its types
		return broken.keepsOutcomes(s, seen)
	}
	return broken.isFaithful(s, m.target, seen)
}
