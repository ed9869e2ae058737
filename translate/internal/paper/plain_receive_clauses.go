package paper

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// selective is ⟦receive {clauses}⟧mb = find(clauses, mb). The figure's find and loop each copy every
// clause's body. Here they are given a test made of the patterns and guards, which says which
// clause matched and with what; a "case" on that answer has each body once.
func (t *plainReceive) selective(b *Block, n *syntax.Select, prefer yield) (syntax.Expr, yield) {
	answers := t.answers(n.Arms)
	search := From(n, t.Helpers.Call("find", Tuple(t.test(n.Arms, answers), t.mb())))
	if len(n.Arms) == 1 {
		return t.onlyClause(b, n, answers[0], search, prefer)
	}
	found := t.Fresh("found")
	From(n, t.bind(b, Bind(found), search, withQueue))
	got := t.yieldOf(n.Arms, prefer)
	return From(n, t.dispatch(Variable(found), n.Arms, answers, got)), got
}

func (t *plainReceive) answers(clauses []*syntax.Arm) []answer {
	answers := make([]answer, len(clauses))
	for i, clause := range clauses {
		answers[i] = answer{clause: i, clauses: len(clauses), variables: t.neededByBody(clause)}
	}
	return answers
}

// yieldOf says what the bodies of some clauses yield: the queue only if one of them touches it.
func (t *plainReceive) yieldOf(clauses []*syntax.Arm, prefer yield) yield {
	if slices.ContainsFunc(clauses, func(clause *syntax.Arm) bool { return t.touches(clause.Body) }) {
		return prefer
	}
	return alone
}

// dispatch is the "case" that goes from a test's answer to the body of the clause that gave it.
func (t *plainReceive) dispatch(found syntax.Expr, clauses []*syntax.Arm, answers []answer, got yield) *syntax.Case {
	dispatch := CaseOf(found)
	for i, clause := range clauses {
		dispatch.Arms = append(dispatch.Arms, From(clause, Arm(answers[i].pattern(), t.term(clause.Body, got))))
	}
	return dispatch
}

// onlyClause needs no "case": a "let" takes the answer apart.
func (t *plainReceive) onlyClause(b *Block, n *syntax.Select, a answer, search syntax.Expr, prefer yield) (syntax.Expr, yield) {
	body := n.Arms[0].Body
	if len(a.variables) == 0 {
		From(n, t.bind(b, Wildcard(), search, withQueue))
		return t.step(b, body, prefer)
	}
	if Is[*syntax.Var](body) && prefer == withQueue {
		return search, withQueue
	}
	// The clause's variables must not reach what follows in b.
	outer := t.queue
	defer func() { t.queue = outer }()
	var inner Block
	From(n, t.bind(&inner, a.pattern(), search, withQueue))
	return inner.End(t.term(body, prefer)), prefer
}

// neededByBody returns the variables of a clause's pattern that its body uses.
func (t *plainReceive) neededByBody(clause *syntax.Arm) (needed []string) {
	inGuard := map[syntax.Node]int{}
	syntax.Inspect(clause.Guard, func(n syntax.Node) bool {
		inGuard[t.Current.Binder(n)]++
		return true
	})
	check.Resolve(clause.Pattern, func(name check.Name) {
		if t.Current.Uses(name.Node) > inGuard[name.Node] && !slices.Contains(needed, name.Text) {
			needed = append(needed, name.Text)
		}
	})
	return needed
}

// An answer is what the test says when a clause matches: the variables that its body needs,
// under as many inl and inr as it takes to tell the clause from the others.
type answer struct {
	clause, clauses int
	variables       []string
}

func (a answer) value() syntax.Expr {
	return buildAnswer(a, Variable,
		func(items ...syntax.Expr) syntax.Expr { return Tuple(items...) },
		func(side syntax.Op, v syntax.Expr) syntax.Expr { return Prim(side, v) })
}

func (a answer) pattern() syntax.Pattern {
	return buildAnswer(a, Bind, func(items ...syntax.Pattern) syntax.Pattern { return BindTuple(items...) }, BindInjection)
}

func buildAnswer[N syntax.Node](a answer, name func(string) N, group func(...N) N, tag func(syntax.Op, N) N) N {
	var items []N
	for _, v := range a.variables {
		items = append(items, name(v))
	}
	built := group(items...)
	if len(items) == 1 {
		built = items[0]
	}
	for _, side := range Injections(a.clause, a.clauses) {
		built = tag(side, built)
	}
	return built
}

// test builds the function that find applies to each message. It is one "case", unless a message
// could fail one clause's guard and then match a later clause; there a new "case" starts.
func (t *plainReceive) test(clauses []*syntax.Arm, answers []answer) syntax.Expr {
	var tests []syntax.Expr
	start := 0
	guarded := map[string]bool{}
	for i, clause := range clauses {
		label := labelOf(clause.Pattern)
		if guarded[label] || guarded[anyLabel] || (label == anyLabel && len(guarded) > 0) {
			tests = append(tests, t.testOfRun(clauses[start:i], answers[start:i]))
			start = i
			guarded = map[string]bool{}
		}
		if clause.Guard != nil {
			guarded[label] = true
		}
	}
	tests = append(tests, t.testOfRun(clauses[start:], answers[start:]))
	if len(tests) == 1 {
		return tests[0]
	}
	return t.Helpers.Call("firstOf", List(tests...))
}

// testOfRun is the figure's branches: an arm for each clause, and a default if they leave a gap.
func (t *plainReceive) testOfRun(clauses []*syntax.Arm, answers []answer) syntax.Expr {
	msg := t.Fresh("msg")
	match := CaseOf(Variable(msg))
	var patterns []syntax.Pattern
	for i, clause := range clauses {
		patterns = append(patterns, clause.Pattern)
		matched := Call(Constructor(t.Helpers.Name("Match")), answers[i].value())
		match.Arms = append(match.Arms, Arm(Translated(t.node, clause.Pattern), t.guarded(clause.Guard, matched)))
	}
	if !t.Source.Exhaustive(patterns) {
		match.Arms = append(match.Arms, Arm(Wildcard(), t.noMatch()))
	}
	return Fun(Bind(msg), match)
}

func (t *plainReceive) noMatch() syntax.Expr { return Constructor(t.Helpers.Name("NoMatch")) }

// guarded is the figure's ifPats. A guard is pure, so the queue that it returns is ignored.
func (t *plainReceive) guarded(guard, matched syntax.Expr) syntax.Expr {
	if always, ok := guard.(*syntax.Bool); guard == nil || (ok && always.Value) {
		return matched
	}
	outer := t.queue
	defer func() { t.queue = outer }()
	var b Block
	passes := t.operand(&b, guard)
	return b.End(&syntax.If{Cond: passes, Then: matched, Else: t.noMatch()})
}

// anyLabel is the label of a pattern that may overlap with any other.
const anyLabel = ""

// labelOf generalises the figure's label: patterns with different labels match different messages.
func labelOf(p syntax.Pattern) string {
	switch p := syntax.Unparen(p).(type) {
	case *syntax.PatTyped:
		return labelOf(p.X)
	case *syntax.PatCtor:
		return p.Name.Name
	case *syntax.PatInject:
		return p.Op.String()
	case *syntax.PatLiteral:
		return syntax.PrintNode(p, 0)
	}
	return anyLabel
}
