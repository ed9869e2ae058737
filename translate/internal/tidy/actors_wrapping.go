package tidy

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/paper"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// wrapping is coalescing with the injections and projections out of sight, in a helper for each
// operation and type: giveInt(1, c) stands for giveTo(OfInt(1), c).
type wrapping struct {
	*paper.Coalescing
	wrappers  map[string]string // by operation and constructors
	text      strings.Builder   // their definitions
	declaring bool              // the coalesced type is being written
}

// encodeWrapped translates a program so that all its channels carry one variant type.
func (s *actorsPlan) encodeWrapped(plan *paper.Coalescing) (*pass.Program, error) {
	t := s.start(plan.Pass, plan.Any)
	t.wrapped = &wrapping{Coalescing: plan, wrappers: map[string]string{}}
	if err := plan.TranslateCopies(t.node); err != nil {
		return nil, err
	}
	plan.AddText(t.anyDeclaration()+t.wrapped.text.String(), syntax.Actors)
	return t.finish()
}

// operation returns the helper for a primitive or an arm: the one of that name, or a wrapper of it.
func (t *tidyActors) operation(helper string, n syntax.Node) string {
	if t.wrapped == nil {
		return t.Helpers.Name(helper)
	}
	var cases []*paper.Token
	for _, a := range paper.CarriedBy(t.Facts(), n) {
		cases = append(cases, t.wrapped.Tokens[t.wrapped.Copy.Of(a)])
	}
	if len(cases) == 0 {
		return t.Helpers.Name(helper)
	}
	return t.wrapper(helper, cases...)
}

// wrapper returns the name of the helper's wrapper for some carried types, and defines it the first time.
func (t *tidyActors) wrapper(helper string, cases ...*paper.Token) string {
	words := make([]string, len(cases))
	for i, c := range cases {
		words[i] = strings.TrimPrefix(c.Constructor, "Of")
	}
	key := helper + " " + strings.Join(words, " ")
	if name, known := t.wrapped.wrappers[key]; known {
		return name
	}
	var stem, definition string
	switch first := cases[0]; helper {
	case "giveTo":
		stem = "give"
		definition = fmt.Sprintf("(v, c) = %s(%s(v), c)", t.Helpers.Name(helper), first.Constructor)
	case "signal":
		words = nil
		stem = helper
		definition = fmt.Sprintf("(c) = %s(%s(()), c)", t.Helpers.Name("giveTo"), first.Constructor)
	case "onGive":
		stem = helper
		definition = fmt.Sprintf("(v, c, next) = %s(%s(v), c, next)", t.Helpers.Name(helper), first.Constructor)
	case "takeFrom":
		stem = "take"
		definition = fmt.Sprintf("(c) = %s(%s(c))", t.wrapper("as", first), t.Helpers.Name(helper))
	case "onTake":
		stem = helper
		definition = fmt.Sprintf("(c, next) = %s(c, fun v -> next(%s(v)))", t.Helpers.Name(helper), t.wrapper("as", first))
	case "takeEither":
		params := "(lots, c, d)"
		if t.features.coordinated {
			params = "(c, d)"
		}
		stem, definition = "take", fmt.Sprintf("%s = case %s%[1]s { inl v -> inl %[3]s(v) | inr v -> inr %s(v) }",
			params, t.Helpers.Name(helper), t.wrapper("as", first), t.wrapper("as", cases[1]))
	case "as":
		stem = helper
		definition = fmt.Sprintf("(any) = case any { %s(v) -> v %s }", first.Constructor, t.wrongCase())
	}
	name := stem + strings.Join(words, "Or")
	clashes := t.Helpers.Declaration(strings.TrimRight(name, "'")) != nil
	if clashes && name != helper { // it takes that helper's place
		name += "Value"
	}
	name = t.Global.Claim(name)
	t.wrapped.wrappers[key] = name
	fmt.Fprintf(&t.wrapped.text, "\ndef %s%s\n", name, definition)
	return name
}

// wrongCase is the last arm of a projection, which is never reached.
func (t *tidyActors) wrongCase() string {
	if len(t.wrapped.Copies.Carried) == 1 {
		return ""
	}
	return `| _ -> fail("a channel carries only one of the cases")`
}

// anyDeclaration returns the text that declares the coalesced type.
func (t *tidyActors) anyDeclaration() string {
	w := t.wrapped
	if len(w.Copies.Carried) == 0 {
		return w.HelperText()
	}
	w.declaring = true
	var text strings.Builder
	text.WriteString("// A thread hears from all channels in one mailbox, so what they carry must have one type.\n")
	fmt.Fprintf(&text, "type %s =", w.Any.Name)
	for _, a := range w.Copies.Carried {
		cancel.Check(t.Source.Context)
		fmt.Fprintf(&text, " | %s(%s)", w.Tokens[a].Constructor, syntax.PrintNode(t.Type(Spell(a)), 0))
	}
	return text.String() + "\n"
}
