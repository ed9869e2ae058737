package tidy

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// shortened is f for "fun x -> f(x)", if naming f computes nothing, as naming a constant would.
func shortened(p *pass.Pass, f *syntax.Fun) syntax.Expr {
	param, isName := f.Params[0].(*syntax.PatVar)
	applied, isCall := f.Body.(*syntax.Apply)
	if !isName || !isCall {
		return f
	}
	if arg, ok := syntax.Unparen(applied.Arg).(*syntax.Var); !ok || arg.Name != param.Name {
		return f
	}
	switch fn := applied.Fn.(type) {
	case *syntax.Ctor:
		return fn
	case *syntax.Var:
		isValue := p.Local[fn.Name]
		if _, topLevel := p.Source.Value(fn.Name); topLevel {
			def := pass.DefinitionOf(p.Source, fn.Name)
			isValue = def != nil && len(def.Params) > 0
		}
		if isValue && fn.Name != param.Name {
			return fn
		}
	}
	return f
}
