package translate

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/golang"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	"github.com/metaphor/metaphor/translate/internal/tidy"
)

func writeGo(program *pass.Program, _ string) (_ string, _ []syntax.Mapping, err error) {
	var p golang.Program
	if program.File.Calculus == syntax.Actors {
		watches := program.UsesBuiltin("watch")
		if program, err = prepare.SpellingOut(tidy.Channels)(program); err != nil {
			return "", nil, err
		}
		if watches {
			p.RunActor, p.Watch = program.HelperNames["runActor"], program.HelperNames["awaitEnding"]
		}
	}
	p.Result, p.Flow = program.Result, pools{flow.Analyse(program)}
	return golang.Write(program.Context, p)
}

// pools shows a [flow] to the writer of Go.
type pools struct{ *flow.Flow }

func (p pools) Of(n syntax.Node) golang.Pool { return p.Of(n) }

func (p pools) Definition(name string) golang.Pool { return p.TopLevel(name, false).Root() }

func (p pools) Arg(of golang.Pool, t *types.Type, i int) golang.Pool {
	s, _ := of.(*flow.Class)
	switch {
	case t.Kind == types.Data && t.ID != types.Builtin:
		return p.TypeParam(t.Name, i).Root()
	case t.Kind == types.Data:
		return s.Part(flow.BuiltinParts[t.Name])
	case t.Kind == types.Mu:
		return s
	}
	return s.Part(partsOfKind[t.Kind][i])
}

func (p pools) Payload(constructor string) golang.Pool {
	return p.TopLevel(constructor, false).Part(constructor)
}

var partsOfKind = map[types.Kind][]string{
	types.List: {flow.PartItem}, types.Chan: {flow.PartCarried}, types.Product: {flow.PartFirst, flow.PartSecond},
	types.Sum: {"inl", "inr"}, types.Func: {flow.PartParam, flow.PartResult},
}
