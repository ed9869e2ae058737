package step

import (
	"cmp"
	"errors"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// The rules for faults, which the paper lacks.
//
// In rules, E[M]↯r is a process that has faulted at M for the reason r.
const (
	Recover Rule = "Recover"
	Catch   Rule = "Catch"
	Watch   Rule = "Watch"
)

// A fault is why a redex has no result. A process stays at the redex that faults.
type fault struct {
	syntax.Span // in the file
	reason      string
	overflows   bool // which Failed names more briefly
}

func (f *fault) Error() string { return f.reason }

// faults is the step to E[m]↯. It is a move, since it depends on what others have done.
func (f focus) faults(rule Rule, m syntax.Expr, why *fault) Step {
	step := f.becomes(rule, f.e.plug(m))
	step.Reason = why.reason
	step.Next.processes[f.self].fault = why
	return step
}

// Catch: E[recover(λ().E′[M]↯r)] ⟶ E[return Failed(r)] if E′ has no recover
func (f focus) catch(why *fault) ([]Step, error) {
	outside, call := f.program.innermostRecover(f.e)
	if call == nil {
		return nil, why
	}
	f.e = outside
	f.redex = call
	step := f.returns(Catch, failed(why))
	step.Next.processes[f.self].fault = nil
	step.Next.caught = cmp.Or(f.caught, why)
	return []Step{step}, nil
}

// recovering returns the λ().M of recover(λ().M), or nil for another term.
// It adds to the evaluation contexts: E ::= … | recover(λ().E).
func (p *program) recovering(m syntax.Expr) *syntax.Fun {
	call, ok := m.(*syntax.Apply)
	if !ok || !p.isBuiltin(call.Fn, syntax.Recover) {
		return nil
	}
	if fun, ok := call.Arg.(*syntax.Fun); ok && len(fun.Params) == 1 {
		if _, isUnit := fun.Params[0].(*syntax.PatTuple); isUnit {
			return fun
		}
	}
	return nil
}

// innermostRecover writes e as E[recover(λ().E′)], where E′ has no recover. The call is nil if e has none.
func (p *program) innermostRecover(e evalContext) (outside evalContext, call syntax.Expr) {
	i := slices.IndexFunc(e, func(f frame) bool { return p.recovering(f.term) != nil })
	if i < 0 {
		return nil, nil
	}
	return e[i+1:], e[i].term
}

func thunk(body syntax.Expr) syntax.Expr {
	return &syntax.Fun{Params: []syntax.Pattern{&syntax.PatTuple{}}, Body: body}
}

// Watch: ⟨a, E[watch(b)], V⟩ ∥ ⟨b, return V′, W⟩ ⟶ ⟨a, E[return Returned(V′)], V⟩ ∥ ⟨b, return V′, W⟩
// Watch: ⟨a, E[watch(b)], V⟩ ∥ ⟨b, M↯r, W⟩ ⟶ ⟨a, E[return Failed(r)], V⟩ ∥ ⟨b, M↯r, W⟩
func (f focus) watch(name syntax.Expr) []Step {
	b := f.focus(f.actor(name))
	if v, finished := f.actorResult(b.self); finished {
		return []Step{f.returns(Watch, returned(v))}
	}
	if b.awaited() == nil { // an actor that waits has not faulted, and may be waiting for this one
		_, err := b.steps()
		if why, faulted := errors.AsType[*fault](err); faulted {
			return []Step{f.returns(Watch, failed(why))}
		}
	}
	return nil
}

// awaited returns the name of the actor that the process waits for or watches, or nil.
func (f focus) awaited() syntax.Expr {
	if prim, ok := f.redex.(*syntax.Prim); ok && prim.Op == syntax.Wait {
		return prim.Args[0]
	}
	if call, ok := f.redex.(*syntax.Apply); ok && f.program.isBuiltin(call.Fn, syntax.Watch) {
		return call.Arg
	}
	return nil
}

// The constructors of the built-in Ending. A term holds these very nodes, so that they can be told
// from a file's own of the same names.
var returnedCtor, failedCtor = &syntax.Ctor{Name: "Returned"}, &syntax.Ctor{Name: "Failed"}

func returned(v syntax.Expr) syntax.Expr { return &syntax.Apply{Fn: returnedCtor, Arg: v} }

func failed(why *fault) syntax.Expr {
	reason := why.reason
	if why.overflows {
		reason = "overflow"
	}
	return &syntax.Apply{Fn: failedCtor, Arg: &syntax.String{Value: reason}}
}
