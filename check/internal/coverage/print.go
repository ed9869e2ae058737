package coverage

import (
	"strconv"

	"github.com/metaphor/metaphor/syntax"
)

// Spell writes p as source text. Parts beyond a size that anyone would read become "_", and so do
// examples, unless they are asked for.
func (p *Pattern) Spell(examples bool) string {
	const oneLine = 1 << 20
	w := speller{examples: examples}
	return syntax.PrintNode(w.pattern(p), oneLine)
}

const mostParts = 40

type speller struct {
	examples bool
	parts    int // written so far
}

func (w *speller) pattern(p *Pattern) syntax.Pattern {
	w.parts++
	switch {
	case p == Anything || w.parts > mostParts || p.example && !w.examples:
		return &syntax.PatWild{}
	case p.literal != "":
		return &syntax.PatVar{Name: p.literal}
	case p.of == booleans:
		return &syntax.PatVar{Name: strconv.FormatBool(p.tag == 0)}
	case p.of == pairs:
		w.parts-- // only its items count
		return w.tuple(p, 0)
	case p.of == sums:
		return &syntax.PatInject{Op: injections[p.tag], Arg: w.pattern(p.parts[0])}
	case p.of == lists:
		return w.list(p)
	}
	const mostFields = 8
	constructed := &syntax.PatCtor{Name: &syntax.Ident{Name: p.ConstructorName()}}
	if len(p.parts) > 0 {
		constructed.Arg = w.tuple(p.parts[0], min(p.of.fields(p.tag), mostFields))
	}
	return constructed
}

// tuple spreads nested pairs out. If they end in "_", it makes up at least so many items.
func (w *speller) tuple(p *Pattern, least int) syntax.Pattern {
	var items []syntax.Pattern
	for p.of == pairs && w.parts < mostParts {
		items = append(items, w.pattern(p.parts[0]))
		p = p.parts[1]
	}
	items = append(items, w.pattern(p))
	for p == Anything && len(items) < least {
		items = append(items, &syntax.PatWild{})
	}
	if len(items) == 1 {
		return items[0]
	}
	return &syntax.PatTuple{Items: items}
}

func (w *speller) list(p *Pattern) syntax.Pattern {
	if len(p.parts) == 0 {
		return &syntax.PatList{}
	}
	head := w.pattern(p.parts[0])
	tail := w.pattern(p.parts[1])
	if list, ok := tail.(*syntax.PatList); ok {
		return &syntax.PatList{Items: append([]syntax.Pattern{head}, list.Items...)}
	}
	return &syntax.PatCons{Head: head, Tail: tail}
}
