package ide

import (
	"github.com/metaphor/metaphor/syntax"
)

// A verdict says whether a value matches a pattern, as far as their text tells.
type verdict uint8

const (
	never verdict = iota
	maybe
	always
)

func verdictOf(same bool) verdict {
	if same {
		return always
	}
	return never
}

// matches compares a value, or nil for an unknown one, with a pattern.
func matches(value syntax.Expr, pattern syntax.Pattern) verdict {
	value = syntax.Bare(value)
	switch p := syntax.Bare(pattern).(type) {
	case nil, *syntax.PatVar, *syntax.PatWild:
		return always
	case *syntax.PatCtor:
		if record, ok := value.(*syntax.Record); ok {
			return min(verdictOf(bare(record.Name.Name) == bare(p.Name.Name)), matches(nil, p.Arg))
		}
		var payload syntax.Expr
		if call, ok := value.(*syntax.Apply); ok {
			value = syntax.Bare(call.Fn)
			payload = call.Arg
		}
		if ctor, ok := value.(*syntax.Ctor); ok {
			return min(verdictOf(bare(ctor.Name) == bare(p.Name.Name)), matches(payload, p.Arg))
		}
	case *syntax.PatFields:
		all := always
		for _, item := range p.Items {
			all = min(all, matches(nil, item))
		}
		return all
	case *syntax.PatInject:
		if prim, ok := value.(*syntax.Prim); ok && (prim.Op == syntax.Inl || prim.Op == syntax.Inr) {
			return min(verdictOf(prim.Op == p.Op), matches(prim.Args[0], p.Arg))
		}
	case *syntax.PatLiteral:
		if known := literal(value); known != nil {
			return verdictOf(known == literal(p.Value))
		}
	case *syntax.PatTuple:
		values := make([]syntax.Expr, len(p.Items))
		all := always
		if tuple, ok := value.(*syntax.Tuple); ok && len(tuple.Items) == len(values) {
			values = tuple.Items
		}
		for i, item := range p.Items {
			all = min(all, matches(values[i], item))
		}
		return all
	}
	return maybe
}

func literal(e syntax.Expr) any {
	switch e := e.(type) {
	case *syntax.Int:
		return e.Value
	case *syntax.String:
		return e.Value
	case *syntax.Bool:
		return e.Value
	}
	return nil
}
