package prepare

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// ForRecover clears the way for watch to take the place of recover.
func ForRecover(program *pass.Program) (*pass.Program, error) {
	if !program.UsesBuiltin("recover") {
		return program, nil
	}
	return pass.Then(Unhide("watch"), primeFailed, hoistGuards)(program)
}

// hoistGuards computes before its case each guard that may call a function, for a translation that makes some
// pure functions impure: watch is not pure, as recover is.
func hoistGuards(program *pass.Program) (*pass.Program, error) {
	if !program.Uses(HasGuard) {
		return program, nil
	}
	p := pass.New(program, nil)
	mayRecover := func(a *syntax.Arm) bool {
		return a.Guard != nil && Contains(a.Guard, func(n syntax.Node) bool {
			v, ok := n.(*syntax.Var)
			return ok && program.HoldsFunction(p.Facts().TypeOf(v)) &&
				(!p.IsPrimitiveFunction(v) || p.Current.IsBuiltin(v, syntax.Recover))
		})
	}
	return p.RunMapped(func(source, copied syntax.Node) syntax.Node {
		n, ok := source.(*syntax.Case)
		if !ok || !slices.ContainsFunc(n.Arms, mayRecover) {
			return copied
		}
		match := copied.(*syntax.Case)
		subject := p.Temp()
		var before Block
		before.Add(Let(Bind(subject), match.Subject, nil))
		match.Subject = Variable(subject)
		for i, a := range match.Arms {
			if mayRecover(n.Arms[i]) {
				holds := p.Temp()
				before.Add(Let(Bind(holds), guardTest(program, subject, match.Arms[:i+1]), nil))
				a.Guard = Variable(holds)
				a.Pattern = pruned(a.Pattern, a.Body)
			}
		}
		return From(n, before.End(match))
	})
}

// guardTest evaluates the guard of the last of some arms, if a case would get as far as that.
func guardTest(program *pass.Program, subject string, arms []*syntax.Arm) syntax.Expr {
	test := CaseOf(Variable(subject))
	var covering []syntax.Pattern
	for i, a := range arms {
		copied := &syntax.Arm{Pattern: pruned(a.Pattern, a.Guard), Body: &syntax.Bool{}}
		if i == len(arms)-1 {
			copied.Body = a.Guard
		} else if a.Guard != nil {
			copied.Guard = Clone(a.Guard)
		}
		test.Arms = append(test.Arms, copied)
		if copied.Guard == nil {
			covering = append(covering, copied.Pattern)
		}
	}
	if !program.Exhaustive(covering) {
		test.Arms = append(test.Arms, Arm(Wildcard(), &syntax.Bool{}))
	}
	return test
}

// pruned copies a pattern, without the variables that e does not use. e may be nil.
func pruned(pattern syntax.Pattern, e syntax.Expr) syntax.Pattern {
	free := pass.Names{}
	if e != nil {
		check.Resolve(&syntax.Def{Name: Ident("main"), Body: e}, func(name check.Name) {
			free[name.Text] = free[name.Text] || name.Binder == nil && Is[*syntax.Var](name.Node)
		})
	}
	return Mapped(pattern, func(_, n syntax.Node) syntax.Node {
		if v, ok := n.(*syntax.PatVar); ok && !free[v.Name] {
			return From(v, Wildcard())
		}
		return n
	})
}

// ForSharedParameter clears the way for a common parameter. A guard may pass around a definition that communicates,
// but supplying the parameter would be a call, which is not pure. So such guards are computed before their case.
func ForSharedParameter(program *pass.Program) (*pass.Program, error) {
	if !program.Uses(HasGuard) || !program.Uses(IsPrim(syntax.Choose)) && !program.Uses(Is[*syntax.Choice]) {
		return program, nil
	}
	mayNeed := program.DefinitionsReaching(func(n syntax.Node) bool {
		return IsPrim(syntax.Choose)(n) || IsPrim(syntax.NewCh)(n) || IsPrim(syntax.NewChOf)(n)
	})
	called := map[syntax.Node]bool{}
	passesOne := program.Uses(func(n syntax.Node) bool {
		if application, ok := n.(*syntax.Apply); ok {
			called[syntax.Unparen(application.Fn)] = true
		}
		name, ok := n.(*syntax.Var)
		return ok && mayNeed[name.Name] && !called[name]
	})
	if !passesOne {
		return program, nil
	}
	return hoistGuards(program)
}
