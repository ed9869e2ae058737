package translate

import (
	"path/filepath"
	"strings"

	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/erlang"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	"github.com/metaphor/metaphor/translate/internal/tidy"
)

func writeErlang(program *pass.Program, s settings) (_ string, _ []syntax.Mapping, err error) {
	path := s.path
	p := erlang.Program{Label: program.Written}
	if path != "" {
		p.Module = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	if program.File.Calculus == syntax.Channels {
		p.Label = prepare.LabelsBeforePriming(program)
		program, err = prepare.SpellingOut(tidy.ActorsWait)(program)
		if err != nil {
			return "", nil, err
		}
	}
	program, err = prepare.ByPositionExcept(erlang.HasForm)(program)
	if err != nil {
		return "", nil, err
	}
	p.Program = resolved.Of(program.Result)
	return erlang.Write(program.Context, p)
}
