package ide

import (
	"context"
	"errors"
	"slices"
	"sort"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// behaviourWarnings are the warnings that say that a program does not do what was meant.
// Their fixes are there to change what it does, in the way that their titles say.
var behaviourWarnings = []string{"never-called", "long-else", "short-when", "spawned-self", "rebound-name"}

// A trial is a file before and after some edits. No edit is offered until it has passed one.
type trial struct {
	before, after *check.Result
	edits         []syntax.Edit      // in order
	written       []syntax.Span      // where the text of each edit is afterwards
	mends         *syntax.Diagnostic // nil for a refactoring
	title         string             // of the fix that mends it
}

func newTrial(ctx context.Context, r *check.Result, edits []syntax.Edit) *trial {
	return importer{file: r}.try(ctx, edits)
}

func (i importer) try(ctx context.Context, edits []syntax.Edit) *trial {
	t := &trial{before: i.file, edits: slices.Clone(edits)}
	slices.SortStableFunc(t.edits, func(a, b syntax.Edit) int { return a.Start - b.Start })
	growth := 0
	for _, edit := range t.edits {
		t.written = append(t.written, span(edit.Start, edit.Start+len(edit.Text)).Shift(growth))
		growth += len(edit.Text) - (edit.End - edit.Start)
	}
	t.after = finished(i.recheck(ctx, applied(i.file.File.Text, t.edits)))
	return t
}

// tryRefactoring says why some edits would change what the program means, if they would.
func tryRefactoring(ctx context.Context, r *check.Result, edits []syntax.Edit) error {
	return newTrial(ctx, r, edits).verdict(ctx)
}

// tryFix says why a fix of d must not be offered, if it must not.
func tryFix(ctx context.Context, w Workspace, r *check.Result, d syntax.Diagnostic, fix syntax.Fix) error {
	t := importer{file: r, others: w}.try(ctx, fix.Edits)
	t.mends = &d
	t.title = fix.Title
	return t.verdict(ctx)
}

func (t *trial) verdict(ctx context.Context) error {
	if added := t.addedErrors(); len(added) > 0 {
		return errors.New(added[0].Message)
	}
	switch {
	case t.onlyInImports(): // they have no effects, and a name that went with one would be an error
		return nil
	case t.discardsValue():
		return errors.New("a value would be thrown away")
	case !t.corrects() && !t.keepsTypes(ctx):
		return errors.New("the type of a definition would change")
	case t.corrects() && t.wasMisread():
		return nil
	}
	return t.compareEffects(ctx)
}

func (t *trial) onlyInImports() bool {
	return len(t.before.File.Imports()) > 0 && len(t.edits) > 0 && amongImports(t.before.File, t.edits[len(t.edits)-1].End)
}

// corrects reports whether the edits are for a program that has no meaning yet, or not the intended one.
func (t *trial) corrects() bool {
	return t.mends != nil && (!t.mends.Warning || slices.Contains(behaviourWarnings, t.mends.Code))
}

// wasMisread reports whether the tree before is not what the text was meant to say, so that it cannot tell
// what must stay. So it is with "spwan f(x)", or a missing ";". Such edits leave the other words in their order.
func (t *trial) wasMisread() bool {
	respells := t.mends.Code == "unknown-name" && len(t.edits) == 1 && t.edits[0].Span == t.mends.Span
	return t.mends.Code == "syntax" || respells || t.onlyRegroups()
}

// moved returns where an offset is after the edits. One in replaced text goes to the start of its replacement.
func (t *trial) moved(offset int) int {
	i := sort.Search(len(t.edits), func(i int) bool { return t.edits[i].Start > offset }) - 1
	switch {
	case i < 0:
		return offset
	case offset < t.edits[i].End:
		return t.written[i].Start
	}
	return t.written[i].End + offset - t.edits[i].End
}

// wrote reports whether s, in the file after the edits, lies in the text of one of them.
func (t *trial) wrote(s syntax.Span) bool {
	i := sort.Search(len(t.written), func(i int) bool { return t.written[i].End >= s.End })
	return i < len(t.written) && t.written[i].Start <= s.Start
}

// addedErrors returns the errors that the edits are to blame for, and the one to be mended if it is still there.
func (t *trial) addedErrors() (added []syntax.Diagnostic) {
	type kind struct {
		item int
		code string
	}
	known := map[kind]int{}
	for _, d := range t.before.Diagnostics {
		if !d.Warning && (t.mends == nil || d.Span != t.mends.Span || d.Message != t.mends.Message) {
			known[kind{t.after.File.ItemAt(t.moved(d.Start)), d.Code}]++
		}
	}
	for _, d := range t.after.Diagnostics {
		if d.Warning || t.excuses(d) {
			continue
		}
		k := kind{t.after.File.ItemAt(d.Start), d.Code}
		known[k]--
		if known[k] < 0 {
			added = append(added, d)
		}
	}
	return added
}

// excuses reports whether d is a hole that a fix leaves to be filled, or an error that the mended one hid.
func (t *trial) excuses(d syntax.Diagnostic) bool {
	switch {
	case t.mends == nil || t.mends.Warning:
		return false
	case d.Code == "hole" && t.wrote(d.Span):
		return true
	case t.onlyInImports() && !amongImports(t.after.File, d.Start): // what a failed import brought was not checked
		return true
	case t.mends.Code == "syntax" && d.Code == "unknown-module": // a path must be well formed whether or not its file is there
		return true
	case t.mends.Code == "syntax" && d.Code != "syntax": // the declaration was not checked at all, so only new text is to blame
		hidden := t.before.File.Items[t.before.File.ItemAt(t.mends.Start)]
		return !t.wrote(d.Span) || strings.Contains(hidden.Text, t.after.File.Text[d.Start:d.End])
	}
	// The same mistake may come again further on, as in `"a" + "b" + "c"`.
	return d.Start > t.moved(t.mends.Start) && slices.ContainsFunc(d.Fixes, func(fix syntax.Fix) bool {
		return fix.Title == t.title && fix.Edits[0].Start > t.written[0].End
	})
}

// changed returns the items that the edits touch, before and after.
func (t *trial) changed() (before, after []int) {
	add := func(items []int, f *syntax.File, s syntax.Span) []int {
		for i, last := itemsIn(f, s); i < last; i++ {
			if len(items) == 0 || items[len(items)-1] < i {
				items = append(items, i)
			}
		}
		return items
	}
	for i, edit := range t.edits { // with the byte before, since an edit at the end of a line may be at the end of an item
		before = add(before, t.before.File, span(edit.Start-1, edit.End))
		after = add(after, t.after.File, span(t.written[i].Start-1, t.written[i].End))
	}
	return before, after
}

// keepsTypes looks at the changed declarations and those recursive with them. The others depend only on these.
func (t *trial) keepsTypes(ctx context.Context) bool {
	if len(t.before.File.Items) != len(t.after.File.Items) {
		return false
	}
	items, _ := t.changed()
	seen := map[int]bool{}
	for _, item := range each(ctx, items) {
		if seen[item] {
			continue
		}
		for _, member := range t.before.Group(item) {
			seen[member] = true
			if was := definedType(t.before, member); was != nil && !sameScheme(was, definedType(t.after, member)) {
				return false
			}
		}
	}
	return true
}

// onlyRegroups reports whether the edits leave every word and operator as it is, and just say what belongs together.
func (t *trial) onlyRegroups() bool {
	words := func(text string) (kept []string) {
		l := scan.Of(text)
		for _, token := range l.Tokens {
			if word := l.Text(token); len(word) > 1 || !strings.Contains("();,", word) {
				kept = append(kept, word)
			}
		}
		return kept
	}
	return !slices.ContainsFunc(t.edits, func(edit syntax.Edit) bool {
		old := t.before.File.Text[edit.Start:edit.End]
		return !slices.Equal(words(old), words(edit.Text)) || strings.Count(edit.Text, "()") > strings.Count(old, "()")
	})
}
