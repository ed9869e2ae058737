package ide

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/types"
	"github.com/metaphor/metaphor/syntax"
)

// Fixable returns the diagnostics that touch a span and have fixes.
func Fixable(r *check.Result, within syntax.Span) []syntax.Diagnostic {
	var found []syntax.Diagnostic
	for _, d := range r.Diagnostics {
		if d.Start > within.End {
			break
		}
		if len(d.Fixes) > 0 && overlaps(d.Span, within) {
			found = append(found, d)
		}
	}
	return found
}

// AddSignature returns the fix that writes out the types of the def whose head is at offset.
// It tries the fix first, and offers none that would add an error or change the def's type.
func AddSignature(r *check.Result, offset int) (syntax.Fix, bool) {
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
			if last := len(fix.Edits) - 1; last >= 0 && fix.Edits[last].Start == c.Offset+hint.Offset {
				fix.Edits[last].Text += hint.Label
			} else {
				fix.Edits = append(fix.Edits, syntax.Edit{Span: point(c.Offset + hint.Offset), Text: hint.Label})
			}
		}
		if len(fix.Edits) == 0 {
			break
		}
		after := edited(r, fix.Edits...)
		if _, broken := addedError(r, after); !broken && sameScheme(h.own, definedType(after, c.index)) {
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
