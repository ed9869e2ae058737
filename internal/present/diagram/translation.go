package diagram

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax"
)

// A Translation labels a run of a translated program in the words of its source.
type Translation struct {
	Original *machine.Trace   // a run of the source
	Sources  []check.Source   // the source's files
	Mappings []syntax.Mapping // from the translation to those; its helpers have none
}

// A creationSite is a lane of the original run, and the offset in the source at which it makes others.
type creationSite struct{ maker, offset int }

// NameLanes gives each lane the name of the process or channel that it stands for. If several stand for one,
// they are numbered, as in "jobs.2". Any other lane says which operation of the source it helps with.
func (t Translation) NameLanes(run *machine.Trace) {
	parts, helpers := t.match(run)
	for original, lanes := range parts {
		t.nameParts(run, t.Original.Lanes[original], lanes)
	}
	operations := map[int]string{} // by lane, since a helper's helper is for the same one
	unnamed := 0
	for _, e := range helpers {
		lane := &run.Lanes[e.Other]
		operations[e.Other] = cmp.Or(t.operation(e), operations[e.Lane])
		if operations[e.Other] == "" || operations[e.Other] == wholeDefinition {
			continue
		}
		lane.Runs = "for " + operations[e.Other]
		if !lane.Bound {
			unnamed++
			lane.Name = fmt.Sprint("helper ", unnamed)
		}
	}
}

// wholeDefinition is the operation of what a translation sets up before main begins.
const wholeDefinition = "def"

// match returns the lanes that stand for each lane of the original, and the events that made the others.
// The two runs may differ in their order, so it counts what each process makes at each place.
func (t Translation) match(run *machine.Trace) (parts map[int][]int, helpers []machine.Event) {
	made := map[creationSite][]int{}
	for _, e := range creations(t.Original) {
		at := creationSite{e.Lane, e.Span.Start}
		made[at] = append(made[at], e.Other)
	}
	actsFor := map[int]int{} // the original of each process, or that of the one which it helps
	for i, lane := range run.Lanes {
		isNamesake := func(l machine.Lane) bool { return l.Name == lane.Name && !l.Channel }
		actsFor[i] = slices.IndexFunc(t.Original.Lanes, isNamesake)
	}

	parts = map[int][]int{}
	counts := map[string]int{}
	for _, e := range creations(run) {
		maker := actsFor[e.Lane]
		actsFor[e.Other] = maker
		stack := stackOf(e)
		createsInOriginal := func(span syntax.Span) bool { return made[creationSite{maker, t.sourceOf(span)}] != nil }
		depth := slices.IndexFunc(stack, createsInOriginal)
		lane := run.Lanes[e.Other]
		if depth < 0 && maker >= 0 && lane.Channel && !lane.Bound && t.operation(e) == wholeDefinition {
			parts[maker] = append(parts[maker], e.Other) // main's mailbox
			continue
		}
		if depth < 0 {
			helpers = append(helpers, e)
			continue
		}
		// One operation of the source may make several lanes, each by a stack of its own through the helpers.
		route := fmt.Sprint(maker, stack[:depth+1])
		originals := made[creationSite{maker, t.sourceOf(stack[depth])}]
		if nth := counts[route]; nth < len(originals) {
			actsFor[e.Other] = originals[nth]
			parts[originals[nth]] = append(parts[originals[nth]], e.Other)
		}
		counts[route]++
	}
	return parts, helpers
}

// nameParts names the lanes that stand for one of the original. Channels and processes are numbered apart.
func (t Translation) nameParts(run *machine.Trace, original machine.Lane, parts []int) {
	ofKind := map[bool][]int{}
	for _, i := range parts {
		ofKind[run.Lanes[i].Channel] = append(ofKind[run.Lanes[i].Channel], i)
	}
	for _, alike := range ofKind {
		for n, i := range alike {
			lane := &run.Lanes[i]
			function, _, _ := strings.Cut(lane.Name, "#")
			switch {
			case original.Channel && !lane.Channel && !lane.Bound && function != "actor":
				lane.Runs = function // the helper that plays the channel
			case !original.Channel && !lane.Channel:
				lane.Runs = original.Runs
			}
			lane.Name = original.Name
			if len(alike) > 1 {
				lane.Name += fmt.Sprint(".", n+1)
			}
		}
	}
}

// job matches a message that holds nothing but a function.
var job = regexp.MustCompile(`^(\w+)\(<fun>\)$`)

// NameJobs says which operation of the source a helper's message is for, where it would only show a function.
func (t Translation) NameJobs(run *machine.Trace) {
	type mail struct {
		to    int
		value string
	}
	underWay := map[mail][]string{}
	for i, e := range run.Events {
		match := job.FindStringSubmatch(e.Value)
		if match == nil || t.mentions(match[1]) {
			continue
		}
		key := mail{e.Other, e.Value}
		switch {
		case e.Kind == machine.Sent:
			run.Events[i].Value = match[1] + " for " + cmp.Or(t.operation(e), "a helper")
			underWay[key] = append(underWay[key], run.Events[i].Value)
		case e.Kind == machine.Received && len(underWay[key]) > 0:
			run.Events[i].Value = underWay[key][0]
			underWay[key] = underWay[key][1:]
		}
	}
}

func (t Translation) mentions(constructor string) bool {
	word := regexp.MustCompile(`\b` + constructor + `\(`)
	return slices.ContainsFunc(t.Sources, func(file check.Source) bool { return word.MatchString(file.Text) })
}

var firstWord = regexp.MustCompile(`^[\pL_][\pL\pN_.']*`)

// operation returns the word with which the source asks for an event, such as "give", or "" if it does not.
func (t Translation) operation(e machine.Event) string {
	for _, span := range stackOf(e) {
		if offset := t.sourceOf(span); offset >= 0 {
			file := origin.At(t.Sources, offset)
			return firstWord.FindString(file.Text[offset-file.Offset:])
		}
	}
	return ""
}

// sourceOf returns the offset of the source that a part of the translation stands for, or -1 in a helper.
func (t Translation) sourceOf(span syntax.Span) int {
	for _, m := range slices.Backward(t.Mappings) { // children come after their parents
		if m.Output.Contains(span) {
			return m.Source.Start
		}
	}
	return -1
}

// stackOf returns the place of an event, and then the calls that led there.
func stackOf(e machine.Event) []syntax.Span { return append([]syntax.Span{e.Span}, e.Calls...) }

func creations(run *machine.Trace) []machine.Event {
	return slices.DeleteFunc(slices.Clone(run.Events), func(e machine.Event) bool {
		return e.Kind != machine.Spawned && e.Kind != machine.Created
	})
}
