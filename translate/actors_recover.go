package translate

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

const recoverHelpers = `
// Calls f in an actor of its own, and watches it. That actor ends with (), like every other
// that may call f, so a second one keeps the value.
def attempt(f) =
  let keeper = spawn receive in
  case watch(spawn send f() keeper) {
  | Failed(why) -> Failed(why)
  | _ -> watch(keeper)
  }
`

// readyForActors leaves only what the translations into λact have rules for.
var readyForActors = then(readyToShare, then(toQueuedChannels, readyToRecover))

// readyToRecover clears the way for watch to take the place of recover.
func readyToRecover(r *program) (*program, error) {
	if !r.mentions("recover") {
		return r, nil
	}
	return then(unhide("watch"), then(primeFailed, hoistGuards))(r)
}

func isGuardedArm(n syntax.Node) bool {
	a, ok := n.(*syntax.Arm)
	return ok && a.Guard != nil
}

// hoistGuards computes before its case each guard that may call a function, for a translation that makes some
// pure functions impure: watch is not pure, as recover is.
func hoistGuards(r *program) (*program, error) {
	if !r.uses(isGuardedArm) {
		return r, nil
	}
	p := newPass(r, library{})
	mayRecover := func(a *syntax.Arm) bool {
		return a.Guard != nil && contains(a.Guard, func(n syntax.Node) bool {
			v, ok := n.(*syntax.Var)
			return ok && r.holds(p.facts().TypeOf(v), types.Func) &&
				(!p.isPrimitiveFunction(v) || p.isBuiltin(v, syntax.Recover))
		})
	}
	return p.runMapped(func(source, copied syntax.Node) syntax.Node {
		n, ok := source.(*syntax.Case)
		if !ok || !slices.ContainsFunc(n.Arms, mayRecover) {
			return copied
		}
		match, subject := copied.(*syntax.Case), p.temp()
		var before block
		before.add(let(bind(subject), match.Subject, nil))
		match.Subject = variable(subject)
		for i, a := range match.Arms {
			if mayRecover(n.Arms[i]) {
				holds := p.temp()
				before.add(let(bind(holds), guardTest(r, subject, match.Arms[:i+1]), nil))
				a.Guard = variable(holds)
				a.Pattern = pruned(a.Pattern, a.Body)
			}
		}
		return from(n, before.end(match))
	})
}

// guardTest evaluates the guard of the last of some arms, if a case would get as far as that.
func guardTest(r *program, subject string, arms []*syntax.Arm) syntax.Expr {
	test := caseOf(variable(subject))
	var covering []syntax.Pattern
	for i, a := range arms {
		copied := &syntax.Arm{Pattern: pruned(a.Pattern, a.Guard), Body: &syntax.Bool{}}
		if i == len(arms)-1 {
			copied.Body = a.Guard
		} else if a.Guard != nil {
			copied.Guard = clone(a.Guard)
		}
		if test.Arms = append(test.Arms, copied); copied.Guard == nil {
			covering = append(covering, copied.Pattern)
		}
	}
	if !r.Exhaustive(covering) {
		test.Arms = append(test.Arms, arm(wildcard(), &syntax.Bool{}))
	}
	return test
}

// pruned copies a pattern, without the variables that e does not use. e may be nil.
func pruned(pattern syntax.Pattern, e syntax.Expr) syntax.Pattern {
	free := names{}
	if e != nil {
		check.Resolve(&syntax.Def{Name: ident("main"), Body: e}, func(name check.Name) {
			free[name.Text] = free[name.Text] || name.Binder == nil && is[*syntax.Var](name.Node)
		})
	}
	return mapped(pattern, func(_, n syntax.Node) syntax.Node {
		if v, ok := n.(*syntax.PatVar); ok && !free[v.Name] {
			return from(v, wildcard())
		}
		return n
	})
}
