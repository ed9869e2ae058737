package ide

import (
	"context"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// trialBytes bounds the work for one request. A trial costs about as much as the text
// of its declaration, and a little for each other one.
const trialBytes = 1 << 20

// mostSearches is for how many unknown names one request looks through other modules.
const mostSearches = 8

func trialCost(f *syntax.File, offset int) int {
	return len(f.Items[f.ItemAt(offset)].Text) + 4*len(f.Items)
}

// Fixable returns the diagnostics that touch a span, with those of their fixes that pass a trial.
// If the span has very many, it stops after the first ones.
func Fixable(ctx context.Context, w Workspace, r *check.Result, within syntax.Span) []syntax.Diagnostic {
	var found []syntax.Diagnostic
	spent, searches := 0, 0
	for _, d := range each(ctx, r.Diagnostics) {
		if d.Start > within.End || spent > trialBytes {
			break
		}
		if !overlaps(d.Span, within) {
			continue
		}
		if d.Code == "syntax" {
			d.Fixes = append(armFixes(r, d), d.Fixes...)
		}
		spent += len(d.Fixes) * trialCost(r.File, d.Start)
		fails := func(fix syntax.Fix) bool { return tryFix(ctx, w, r, d, fix) != nil }
		d.Fixes = slices.DeleteFunc(slices.Clone(d.Fixes), fails)
		if (d.Code == "unknown-name" || d.Code == "unknown-module") && searches < mostSearches {
			searches++
			imports := importFixes(ctx, w, r, d)
			if prefixOf(r.File.Text[d.Start:d.End]) != "" { // a prefix makes a missing import the likeliest cause
				d.Fixes = append(imports, d.Fixes...)
			} else {
				d.Fixes = append(d.Fixes, imports...)
			}
		}
		if len(d.Fixes) > 0 {
			found = append(found, d)
		}
	}
	return found
}

// TriedHints returns hints with Exact left only on those that pass a trial. Editors ask for hints at every
// keystroke, so they are tried together, and not at all in a very long declaration.
func TriedHints(ctx context.Context, r *check.Result, hints []Hint) []Hint {
	const longest = 1 << 16
	var edits []syntax.Edit
	for i, hint := range hints {
		hints[i].Exact = hint.Exact && len(r.File.Items[r.File.ItemAt(hint.Offset)].Text) <= longest
		if hints[i].Exact {
			edits = append(edits, syntax.Edit{Span: point(hint.Offset), Text: hint.Label})
		}
	}
	if len(edits) == 0 || tryRefactoring(ctx, r, edits) == nil {
		return hints
	}
	if len(hints) == 1 {
		hints[0].Exact = false
		return hints
	}
	// Bisection finds the hints that are to blame.
	TriedHints(ctx, r, hints[:len(hints)/2])
	TriedHints(ctx, r, hints[len(hints)/2:])
	return hints
}

// AddSignature returns the fix that writes out the types of the def whose head is at offset.
func AddSignature(ctx context.Context, r *check.Result, offset int) (syntax.Fix, bool) {
	c := cursorAt(r.File, offset)
	def, ok := c.Decl.(*syntax.Def)
	if !ok || len(c.Errors) > 0 || c.at < def.Start || c.at >= def.Body.Pos().Start || definedType(r, c.index) == nil {
		return syntax.Fix{}, false
	}
	// A written variable is rigid, which defs that call each other may not bear. Then "_" will do.
	for _, prepare := range []func(*types.Type) *types.Type{nil, withoutVariables} {
		h := newHinter(r, c.index, 0)
		h.prepare = prepare
		h.head(def)
		fix := syntax.Fix{Title: "Add the inferred signature of `" + def.Name.Name + "`"}
		for _, hint := range h.hints {
			at := c.Place(point(hint.Offset))
			if last := len(fix.Edits) - 1; last >= 0 && fix.Edits[last].Start == at.Start {
				fix.Edits[last].Text += hint.Label
			} else {
				fix.Edits = append(fix.Edits, syntax.Edit{Span: at, Text: hint.Label})
			}
		}
		if len(fix.Edits) == 0 {
			break
		}
		if tryRefactoring(ctx, r, fix.Edits) == nil {
			return fix, true
		}
	}
	return syntax.Fix{}, false
}

// withoutVariables replaces the variables that the source did not name by a type that prints as "_".
func withoutVariables(t *types.Type) *types.Type {
	blanks := types.Substitution{}
	for _, v := range types.Vars(t) {
		if v.Name == "" {
			blanks[v.ID] = types.InvalidType
		}
	}
	return types.Substitute(t, blanks)
}

// sameScheme reports whether each type is an instance of the other.
func sameScheme(a, b *types.Type) bool {
	instance := func(general, specific *types.Type) bool {
		return types.Equal(types.Substitute(general, types.Match(general, specific)), specific)
	}
	return b != nil && compatible(a, b) && instance(a, b) && instance(b, a)
}
