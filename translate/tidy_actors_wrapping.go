package translate

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// wrapping is coalescing with the injections and projections out of sight, in a helper for each
// operation and type: giveInt(1, c) stands for giveTo(OfInt(1), c).
type wrapping struct {
	*coalescing
	wrappers  map[string]string // by operation and constructors
	text      strings.Builder   // their definitions
	declaring bool              // the coalesced type is being written
}

// encodeWrapped translates a program so that all its channels carry one variant type.
func (s *channelSurvey) encodeWrapped(plan *coalescing) (*program, error) {
	t := s.start(plan.pass, plan.any)
	t.wrapped = &wrapping{coalescing: plan, wrappers: map[string]string{}}
	if err := plan.translateCopies(t.node); err != nil {
		return nil, err
	}
	plan.addText(t.anyDeclaration()+t.wrapped.text.String(), syntax.Actors)
	return t.finish(syntax.Actors)
}

// operation returns the helper for a primitive or an arm: the one of that name, or a wrapper of it.
func (t *tidyActors) operation(helper string, n syntax.Node) string {
	if t.wrapped == nil {
		return t.helpers.name(helper)
	}
	var cases []*token
	for _, a := range carriedBy(t.facts(), n) {
		cases = append(cases, t.wrapped.tokens[t.wrapped.current.of(a)])
	}
	if len(cases) == 0 {
		return t.helpers.name(helper)
	}
	return t.wrapper(helper, cases...)
}

func (t *tidyActors) wrapper(helper string, cases ...*token) string {
	words := make([]string, len(cases))
	for i, c := range cases {
		words[i] = strings.TrimPrefix(c.constructor, "Of")
	}
	key := helper + " " + strings.Join(words, " ")
	if name, known := t.wrapped.wrappers[key]; known {
		return name
	}
	var stem, definition string
	switch first := cases[0]; helper {
	case "giveTo":
		stem, definition = "give", fmt.Sprintf("(v, c) = %s(%s(v), c)", t.helpers.name(helper), first.constructor)
	case "signal":
		words, stem, definition = nil, helper, fmt.Sprintf("(c) = %s(%s(()), c)", t.helpers.name("giveTo"), first.constructor)
	case "onGive":
		stem, definition = helper, fmt.Sprintf("(v, c, next) = %s(%s(v), c, next)", t.helpers.name(helper), first.constructor)
	case "takeFrom":
		stem, definition = "take", fmt.Sprintf("(c) = %s(%s(c))", t.wrapper("as", first), t.helpers.name(helper))
	case "onTake":
		stem, definition = helper, fmt.Sprintf("(c, next) = %s(c, fun v -> next(%s(v)))", t.helpers.name(helper), t.wrapper("as", first))
	case "takeEither":
		params := "(lots, c, d)"
		if t.kit.Coordinated {
			params = "(c, d)"
		}
		stem, definition = "take", fmt.Sprintf("%s = case %s%[1]s { inl v -> inl %[3]s(v) | inr v -> inr %s(v) }",
			params, t.helpers.name(helper), t.wrapper("as", first), t.wrapper("as", cases[1]))
	case "as":
		stem, definition = helper, fmt.Sprintf("(any) = case any { %s(v) -> v %s }", first.constructor, t.wrongCase())
	}
	name := stem + strings.Join(words, "Or")
	if _, clashes := t.helpers.declares[strings.TrimRight(name, "'")]; clashes && name != helper { // it takes that helper's place
		name += "Value"
	}
	name = t.global.claim(name)
	t.wrapped.wrappers[key] = name
	fmt.Fprintf(&t.wrapped.text, "\ndef %s%s\n", name, definition)
	return name
}

// wrongCase is the last arm of a projection, which is never reached.
func (t *tidyActors) wrongCase() string {
	if len(t.wrapped.copies.carried) == 1 {
		return ""
	}
	return `| _ -> fail("a channel carries only one of the cases")`
}

func (t *tidyActors) anyDeclaration() string {
	w := t.wrapped
	if len(w.copies.carried) == 0 {
		return w.helperText()
	}
	w.declaring = true
	var text strings.Builder
	fmt.Fprintf(&text, "// A thread hears from all channels in one mailbox, so what they carry must have one type.\ntype %s =", w.any.Name)
	for _, a := range w.copies.carried {
		t.source.checkpoint()
		fmt.Fprintf(&text, " | %s(%s)", w.tokens[a].constructor, syntax.PrintNode(t.typ(spell(a)), 0))
	}
	return text.String() + "\n"
}
