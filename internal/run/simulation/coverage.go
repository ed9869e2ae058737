package simulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// ErrNotCovered is wrapped by the error for a step that has no match, in a program with a form that no theorem covers.
var ErrNotCovered = errors.New("no theorem of the paper covers")

// uncoveredBuiltins has those that each translation encodes. To actors, a program that sleeps gets channels with locks.
var uncoveredBuiltins = map[translate.Target][]syntax.Op{
	translate.Channels:   {syntax.Watch},
	translate.Actors:     {syntax.Recover, syntax.Sleep},
	translate.ActorsWait: {syntax.Recover, syntax.Sleep},
}

func notCovered(form string, to translate.Target) error {
	return fmt.Errorf("%w %s in the translation to %s, and its steps are not matched one by one; `metaphor verify` compares the outcomes",
		ErrNotCovered, form, to)
}

// uncovered returns the error that says why no theorem promises a match for a step, or nil if one does.
// A choose or a wait excuses only its own step. Time and faults change how all of a program is translated.
func (s *Simulation) uncovered(ctx context.Context, st step.Step) error {
	if s.isUncovered(st.Rule) {
		return notCovered("`"+st.Redex.(*syntax.Prim).Op.String()+"`", s.To)
	}
	written, err := check.Link(ctx, s.written)
	if err != nil {
		return err
	}
	form := cmp.Or(s.firstUncovered(written), s.firstUncovered(s.source.Checked()))
	if form == "" {
		return nil
	}
	return notCovered("`"+form+"`", s.To)
}

func (s *Simulation) isUncovered(rule step.Rule) bool {
	return rule == step.Choose || rule == step.Wait && s.To == translate.Channels
}

func (s *Simulation) firstUncovered(linked *check.Result) (form string) {
	program := resolved.Of(linked)
	for i, item := range program.File.Items {
		syntax.Inspect(item.Decl, func(n syntax.Node) bool {
			if form == "" {
				form = s.uncoveredForm(program.Decl(i), n)
			}
			return form == ""
		})
	}
	return form
}

// uncoveredForm returns the keyword or function at n, if the translation encodes it and the paper does not.
func (s *Simulation) uncoveredForm(decl *resolved.Decl, n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Offer:
		if n.Op == syntax.After && s.To != translate.Channels { // to channels, plain-receive has removed it
			return n.Op.String()
		}
	case *syntax.Var:
		op, isBuiltin := decl.Builtin(n)
		if isBuiltin && slices.Contains(uncoveredBuiltins[s.To], op) {
			return n.Name
		}
	}
	return ""
}
