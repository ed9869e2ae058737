package step

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// This file writes the types that a state needs in order to check.

// knownType writes t with "_" for whatever may differ between the uses of a def, or has no name
// in this file. It returns nil if that is all of t.
func (p *program) knownType(t *types.Type) syntax.Type {
	if t == nil || t.Kind == types.Var {
		return nil
	}
	return types.NewPrinter().Syntax(p.blank(t))
}

// blank replaces the parts of t that [program.knownType] writes as "_".
func (p *program) blank(t *types.Type) *types.Type {
	if t.Kind == types.Var {
		return types.InvalidType
	}
	if t.Kind == types.Data && t.ID == types.Builtin {
		if symbol, _ := p.Type(t.Name); symbol.Item >= 0 {
			return types.InvalidType
		}
	}
	all := func(parts []*types.Type) (blanked []*types.Type) {
		for _, part := range parts {
			blanked = append(blanked, p.blank(part))
		}
		return blanked
	}
	if t.Alias != nil {
		// Only the alias is written, so its expansion can stay as it is.
		return t.WithAlias(&types.Alias{Name: t.Alias.Name, Args: all(t.Alias.Args)})
	}
	return t.WithArgs(all(t.Args)...)
}
