package translate

import (
	"path/filepath"
	"strings"

	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/erlang"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
)

func writeErlang(program *pass.Program, s settings) (_ string, _ []syntax.Mapping, err error) {
	p := erlang.Program{Linked: program.Linked}
	if s.path != "" {
		p.Module = strings.TrimSuffix(filepath.Base(s.path), filepath.Ext(s.path))
	}
	program, err = prepare.ByPositionExcept(erlang.HasForm)(program)
	if err != nil {
		return "", nil, err
	}
	p.Program = resolved.Of(program.Result)
	return erlang.Write(program.Context, p)
}
