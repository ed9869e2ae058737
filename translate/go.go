package translate

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/golang"
)

func writeGo(r *program, _ string) (_ string, _ []syntax.Mapping, err error) {
	var p golang.Program
	if r.File.Calculus == syntax.Actors {
		watches := r.mentions("watch")
		if r, err = translation(toTidyChannels).of(r); err != nil {
			return "", nil, err
		}
		if watches {
			p.RunActor, p.Watch = r.helperCalled("runActor"), r.helperCalled("awaitEnding")
		}
	}
	p.Result, p.Flow = r.Result, pools{newFlow(r)}
	return golang.Write(r.ctx, p)
}

// pools shows a [flow] to the writer of Go.
type pools struct{ *flow }

func (p pools) Of(n syntax.Node) golang.Pool { return p.of(n) }

func (p pools) Definition(name string) golang.Pool { return p.named(name, false).root() }

func (p pools) Arg(of golang.Pool, t *types.Type, i int) golang.Pool {
	s, _ := of.(*pool)
	switch {
	case t.Kind == types.Data && t.ID != types.Builtin:
		return p.typeParam(t.Name, i).root()
	case t.Kind == types.Data:
		return s.part(builtinParts[t.Name])
	case t.Kind == types.Mu:
		return s
	}
	return s.part(partsOfKind[t.Kind][i])
}

func (p pools) Payload(constructor string) golang.Pool {
	return p.named(constructor, false).part(constructor)
}

var partsOfKind = map[types.Kind][]string{
	types.List: {partItem}, types.Chan: {partCarried}, types.Product: {partFirst, partSecond},
	types.Sum: {"inl", "inr"}, types.Func: {partParam, partResult},
}
