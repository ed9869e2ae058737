package ide

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// skeletonBytes bounds a skeleton, since a few lines of protocols can have a great many states.
const skeletonBytes = 1 << 15

// Skeletons returns the fixes that write a def for either end of the protocol that is named or declared at offset.
// They add no errors but their holes.
func Skeletons(ctx context.Context, r *check.Result, offset int) (fixes []syntax.Fix) {
	c := cursorAt(r.File, offset)
	protocol := protocolUnder(r, c)
	if protocol == nil {
		return nil
	}
	below := c.Place(point(trimmedEnd(c.Text, len(c.Text))))
	for _, side := range []*types.Type{protocol, types.Opposite(protocol)} {
		// A written variable is rigid, which defs that call each other may not bear. Then "_" will do.
		for _, t := range []*types.Type{side, withBlanks(side)} {
			text, ok := skeletonOf(r, t)
			edits := []syntax.Edit{{Span: below, Text: "\n\n" + text}}
			if ok && addsOnlyHoles(ctx, r, edits) {
				fixes = append(fixes, syntax.Fix{Title: "Write a `def` that follows `" + spell(side) + "`", Edits: edits})
				break
			}
		}
	}
	return fixes
}

func addsOnlyHoles(ctx context.Context, r *check.Result, edits []syntax.Edit) bool {
	added := newTrial(ctx, r, edits).addedErrors()
	return !slices.ContainsFunc(added, func(d syntax.Diagnostic) bool { return d.Code != "hole" })
}

// armFixes returns the fix for a "case take s { }" with nothing between its braces, if d is there.
// The checker has none, since that is a syntax error.
func armFixes(r *check.Result, d syntax.Diagnostic) []syntax.Fix {
	c := cursorAt(r.File, d.Start)
	for n := range c.around() {
		match, ok := n.(*syntax.Case)
		if !ok {
			continue
		}
		l := c.tree.tokens()
		opener := l.After(match.Subject.Pos().End)
		closer := l.After(opener.End)
		choice := offeredBy(r, c.index, match)
		if choice == nil || !l.Is(opener, "{") || !l.Is(closer, "}") {
			break
		}
		line := c.Text[wholeLines(c.Text, point(match.Start)).Start:]
		margin := "\n" + cmp.Or(line[:len(line)-len(strings.TrimLeft(line, " \t"))], "  ")
		arms := ""
		for _, label := range choice.Args {
			arms += margin + "| " + withFields(label, func(*types.Type) string { return "_" }) + " -> ?"
		}
		blank := c.Place(span(trimmedEnd(c.Text, closer.Start), closer.Start))
		return []syntax.Fix{{Title: "Add an arm for each label", Edits: []syntax.Edit{{Span: blank, Text: arms + margin}}}}
	}
	return nil
}

// protocolUnder returns the protocol whose name the cursor is on, or else whose declaration it is in, or nil.
func protocolUnder(r *check.Result, c cursor) *types.Type {
	if c.node() == nil {
		return nil
	}
	s, _ := symbolAt(r, c)
	for _, s := range append([]check.Symbol{s}, r.Declared(c.index)...) {
		if isType(s) && s.Node != nil && isProtocol(s.Type) {
			return s.Type
		}
	}
	return nil
}

func withBlanks(t *types.Type) *types.Type {
	blanks := types.Substitution{}
	for _, v := range types.Vars(t) {
		blanks[v.ID] = types.InvalidType
	}
	return types.Substitute(t, blanks)
}

// A skeleton has a def for each named protocol that it reaches, and for that of each end that it takes.
type skeleton struct {
	strings.Builder
	r       *check.Result
	printer *types.Printer
	states  []*types.Type
	names   []string // of the def for each state
	locals  int      // in the def that is being written
}

func skeletonOf(r *check.Result, protocol *types.Type) (string, bool) {
	s := skeleton{r: r, printer: newPrinter(protocol)}
	s.defFor(protocol)
	for i := 0; i < len(s.states); i++ {
		fmt.Fprintf(&s.Builder, "def %s(s: %s) =\n", s.names[i], s.printer.String(s.states[i]))
		s.locals = 0
		s.follow(dueIn(r, s.states[i]))
		if s.Len() > skeletonBytes {
			return "", false
		}
		s.WriteString("\n\n")
	}
	f := syntax.Parse(s.String(), r.File.Calculus)
	text, _ := syntax.Print(f, 0)
	return strings.TrimSpace(text), len(f.Errors()) == 0
}

// defFor returns the name of the def that follows t, which is written later if it is new.
func (s *skeleton) defFor(t *types.Type) string {
	if i := slices.IndexFunc(s.states, func(state *types.Type) bool { return types.Equal(state, t) }); i >= 0 {
		return s.names[i]
	}
	stem := "follow" + protocolName(t)
	name := stem
	for n := 2; ; n++ {
		if _, taken := s.r.Value(name); !taken && !slices.Contains(s.names, name) {
			break
		}
		name = fmt.Sprint(stem, n)
	}
	s.states = append(s.states, t)
	s.names = append(s.names, name)
	return name
}

// protocolName returns "" for a protocol that is spelt out.
func protocolName(t *types.Type) string {
	switch {
	case t.Alias != nil:
		return bare(t.Alias.Name)
	case t.Kind == types.Dual:
		return "Dual" + protocolName(t.Args[0])
	}
	return bare(t.Name)
}

// follow writes what the holder of the end "s" does when t is left.
func (s *skeleton) follow(t *types.Type) {
	switch {
	case s.Len() > skeletonBytes:
	case protocolName(t) != "":
		s.WriteString(s.defFor(t) + "(s)")
	case t.Kind == types.Give:
		s.WriteString("give ? s;\n")
		s.follow(t.Args[1])
	case t.Kind == types.Take:
		name, handOn := s.local(t.Args[0])
		if handOn != "" {
			name += ": " + s.printer.String(t.Args[0])
		}
		s.WriteString("let " + name + " = take s in\n" + handOn)
		s.follow(t.Args[1])
	case t.Kind == types.Pick:
		s.pick(t.Args)
	case t.Kind == types.Offer:
		s.offer(t.Args)
	default:
		s.WriteString("?")
	}
}

// local names something that is taken. If that is an end, handOn is the step that gives it a thread.
func (s *skeleton) local(t *types.Type) (name, handOn string) {
	s.locals++
	name = fmt.Sprint("x", s.locals)
	if isProtocol(t) {
		handOn = "fork " + s.defFor(t) + "(" + name + ");\n"
	}
	return name, handOn
}

// pick leaves the decision among several labels to a number.
func (s *skeleton) pick(labels []*types.Type) {
	give := func(label *types.Type) {
		_, next := label.Step()
		s.WriteString("give " + withFields(label, func(*types.Type) string { return "?" }) + " s;\n")
		s.follow(next)
	}
	last := len(labels) - 1
	if last == 0 {
		give(labels[0])
		return
	}
	s.WriteString("case ? {")
	for i, label := range labels[:last] {
		fmt.Fprintf(&s.Builder, "\n| %d -> ", i+1)
		give(label)
	}
	s.WriteString("\n| _ -> ")
	give(labels[last])
	s.WriteString("\n}")
}

func (s *skeleton) offer(labels []*types.Type) {
	s.WriteString("case take s {\n")
	for _, label := range labels {
		steps := ""
		pattern := withFields(label, func(t *types.Type) string {
			name, handOn := s.local(t)
			steps += handOn
			return name
		})
		_, next := label.Step()
		s.WriteString("| " + pattern + " -> " + steps)
		s.follow(next)
		s.WriteString("\n")
	}
	s.WriteString("}")
}
