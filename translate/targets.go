package translate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/plain"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	"github.com/metaphor/metaphor/translate/internal/tidy"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A Target names a translation.
type Target string

// The targets, spelt as on the command line.
const (
	Channels       Target = "channels"         // λact to λch (§5)
	Actors         Target = "actors"           // λch to λact (§6)
	ActorsWait     Target = "actors-wait"      // λch to λact with wait (§7.1)
	OneChannelType Target = "one-channel-type" // λch to λch, by coalescing (Appendix A)
	PlainChannels  Target = "plain-channels"   // λch to λch without capacities, close or "choose { }"
	PlainSessions  Target = "plain-sessions"   // λch to λch without protocols (§7.4)
	PlainReceive   Target = "plain-receive"    // λact to λact without selective receive (§7.2)
	Core           Target = "core"             // either calculus to its fine-grain form (§3 and §4)

	TidyChannels   Target = "tidy-channels"    // like Channels, as a person would write it
	TidyActors     Target = "tidy-actors"      // likewise for Actors
	TidyActorsWait Target = "tidy-actors-wait" // likewise for ActorsWait

	Go     Target = "go"     // either calculus to a Go program
	Erlang Target = "erlang" // either calculus to an Erlang module
)

// routes has a row for each target and calculus that it translates from, the default first.
var routes = []route{
	{Actors, "actors", syntax.Channels, syntax.Actors, prepare.KeepingFailed(pass.Then(readyForActors, paper.Actors))},
	{ActorsWait, "actors, using wait", syntax.Channels, syntax.Actors, prepare.KeepingFailed(pass.Then(readyForActors, paper.ActorsWait))},
	{OneChannelType, "one channel type", syntax.Channels, syntax.Channels, paper.OneChannelType},
	{PlainChannels, "plain channels", syntax.Channels, syntax.Channels, plain.Channels},
	{PlainSessions, "plain sessions", syntax.Channels, syntax.Channels, plain.Sessions},
	{Core, "the fine-grain core", syntax.Channels, syntax.Channels, core},
	{TidyActors, "tidy actors", syntax.Channels, syntax.Actors, prepare.KeepingFailed(tidy.Actors)},
	{TidyActorsWait, "tidy actors, using wait", syntax.Channels, syntax.Actors, prepare.KeepingFailed(tidy.ActorsWait)},
	{Channels, "channels", syntax.Actors, syntax.Channels, pass.Then(paper.PlainReceive, paper.Channels)},
	{PlainReceive, "plain receive", syntax.Actors, syntax.Actors, paper.PlainReceive},
	{Core, "the fine-grain core", syntax.Actors, syntax.Actors, core},
	{TidyChannels, "tidy channels", syntax.Actors, syntax.Channels, tidy.Channels},
}

var core = pass.Then(prepare.ByPosition, paper.Core)

// readyForActors leaves only what the translations into λact have rules for.
var readyForActors = pass.Then(prepare.ForSharedParameter, plain.ChannelsForActors, prepare.ForRecover)

type route struct {
	to          Target
	title       string
	from, into  syntax.Calculus
	translation pass.Translation
}

// languages has the targets that are no calculus. Each takes any program.
var languages = map[Target]struct {
	title, extension string
	write            writer
}{
	Go:     {"Go", "go", writeGo},
	Erlang: {"Erlang", "erl", writeErlang},
}

// A writer turns a linked program into the text of a file, and that text's source map.
type writer func(program *pass.Program, s settings) (string, []syntax.Mapping, error)

// Title completes the phrase "Translate to …".
func (t Target) Title() string {
	if language, ok := languages[t]; ok {
		return language.title
	}
	for _, route := range routes {
		if route.to == t {
			return route.title
		}
	}
	return string(t)
}

// Tidy returns the tidy form of t, or t if it has none.
func (t Target) Tidy() Target {
	for _, route := range routes {
		if route.to == "tidy-"+t {
			return route.to
		}
	}
	return t
}

// Extension returns what the name of a file ends in, after the dot, if it holds the translation of a program in that calculus.
func (t Target) Extension(from syntax.Calculus) string {
	if language, ok := languages[t]; ok {
		return language.extension
	}
	if route, err := findRoute(from, t); err == nil {
		return route.into.String()
	}
	return from.String()
}

// Targets returns the translations into a calculus that apply to a program, the default first.
// [File] also accepts [Go] and [Erlang]; and [PlainReceive], [PlainChannels] and [PlainSessions] for a program with
// nothing for them to remove, which they do not change.
func Targets(r *check.Result) (targets []Target) {
	linked, err := check.Link(context.Background(), r)
	if err != nil {
		linked = r // it has errors, but an editor still wants a list
	}
	source := pass.NewProgram(context.Background(), linked)
	for _, route := range routes {
		if route.from == r.File.Calculus && hasWork(source, route.to) {
			targets = append(targets, route.to)
		}
	}
	return targets
}

func hasWork(program *pass.Program, to Target) bool {
	switch to {
	case PlainReceive:
		return program.Uses(Is[*syntax.Select])
	case PlainChannels:
		return plain.HasGoChannels(program)
	case PlainSessions:
		return plain.HasSessions(program)
	}
	return true
}

func findRoute(from syntax.Calculus, to Target) (route, error) {
	problem := fmt.Sprintf("there is no translation %q", to)
	choices := []string{}
	for _, route := range routes {
		switch {
		case route.from == from && route.to == to:
			return route, nil
		case route.from == from:
			choices = append(choices, string(route.to))
		case route.to == to:
			problem = fmt.Sprintf("%q translates .%s programs", to, route.from)
		}
	}
	choices = slices.Insert(choices, 1, string(Go), string(Erlang)) // the usual targets come first
	last := len(choices) - 1
	return route{}, fmt.Errorf("%s; a .%s program translates to %s or %s", problem, from, strings.Join(choices[:last], ", "), choices[last])
}
