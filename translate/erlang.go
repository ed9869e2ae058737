package translate

import (
	"path/filepath"
	"strings"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/erlang"
)

func writeErlang(r *program, path string) (_ string, _ []syntax.Mapping, err error) {
	p := erlang.Program{Label: r.Written}
	if path != "" {
		p.Module = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	if r.File.Calculus == syntax.Channels {
		p.Label = labelsBeforePriming(r)
		if r, err = translation(toTidyActorsWithWait).of(r); err != nil {
			return "", nil, err
		}
	}
	p.Result = r.Result
	return erlang.Write(r.ctx, p)
}
