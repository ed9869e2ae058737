package translate

import (
	"github.com/metaphor/metaphor/check/resolved"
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
		program, err = prepare.SpellingOut(tidy.ChannelsForGo)(program)
		if err != nil {
			return "", nil, err
		}
		if watches {
			p.RunActor = program.HelperNames["runActor"]
			p.Watch = program.HelperNames["awaitEnding"]
		}
	}
	program, err = prepare.ByPositionExcept(golang.HasForm)(program)
	if err != nil {
		return "", nil, err
	}
	p.Program = resolved.Of(program.Result)
	p.Flow = flow.Analyse(program)
	return golang.Write(program.Context, p)
}
