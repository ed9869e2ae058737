package tidy

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/flow"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// findRetries notes the receives that a call of def would come back to, with nothing done on the way.
func (t *tidyChannels) findRetries(def *syntax.Def) {
	if receive, ok := syntax.Unparen(def.Body).(*syntax.Select); ok {
		t.retries[receive] = def
		return
	}
	isHidden := func(n syntax.Node) bool {
		v, ok := n.(*syntax.PatVar)
		return ok && t.variables.binders[v.Name] > 1
	}
	for _, param := range def.Params {
		if Contains(param, isHidden) {
			return
		}
	}
	if t.variables.binders[def.Name.Name] == 0 {
		t.findRetriesIn(def.Body, def)
	}
}

func (t *tidyChannels) findRetriesIn(e syntax.Expr, def *syntax.Def) {
	switch e := e.(type) {
	case *syntax.Select:
		t.retries[e] = def
	case *syntax.Paren:
		t.findRetriesIn(e.X, def)
	case *syntax.If:
		if isRepeatable(e.Cond) {
			t.findRetriesIn(e.Then, def)
			t.findRetriesIn(e.Else, def)
		}
	case *syntax.Case:
		repeatable := isRepeatable(e.Subject)
		for _, a := range e.Arms {
			repeatable = repeatable && (a.Guard == nil || isRepeatable(a.Guard))
			if repeatable {
				t.findRetriesIn(a.Body, def)
			}
		}
	}
}

// isRepeatable reports whether e has no effect, and no call that might take long.
func isRepeatable(e syntax.Expr) bool {
	return !Contains(e, func(n syntax.Node) bool { return Is[*syntax.Apply](n) || Is[*syntax.Prim](n) || isLong(n) })
}

// callAgain returns a call of def, if there is one, with the arguments that it was given, if its parameters name them all.
func (t *tidyChannels) callAgain(def *syntax.Def) syntax.Expr {
	if def == nil {
		return nil
	}
	again := Variable(def.Name.Name)
	functions := t.needs.TopLevel(def.Name.Name, false)
	for _, param := range def.Params {
		arg := valueOf(param, def.Name.Name)
		if arg == nil {
			return nil
		}
		again = t.apply(functions, again, arg, syntax.Call)
		functions = functions.Part(flow.PartResult)
	}
	return again
}

// valueOf returns the value that p matched, or nil if p has a part that is not a name, or hides the function's.
func valueOf(p syntax.Pattern, function string) syntax.Expr {
	switch p := syntax.Unparen(p).(type) {
	case *syntax.PatTyped:
		return valueOf(p.X, function)
	case *syntax.PatVar:
		if p.Name != function {
			return Variable(p.Name)
		}
	case *syntax.PatTuple:
		all := Tuple()
		for _, item := range p.Items {
			value := valueOf(item, function)
			if value == nil {
				return nil
			}
			all.Items = append(all.Items, value)
		}
		return all
	}
	return nil
}
