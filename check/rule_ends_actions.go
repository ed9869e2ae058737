package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// endNamed returns e if it is the name of an end, else nil.
func (c *endChecker) endNamed(e syntax.Expr) *syntax.Var {
	if v, ok := syntax.Unparen(e).(*syntax.Var); ok && c.sessions.uses[v].binder != nil {
		return v
	}
	return nil
}

// use returns the end that v names, if it is there to be used, and else nil.
func (c *endChecker) use(v *syntax.Var) *end {
	e := c.ends[c.sessions.uses[v].binder]
	c.arrive(v)
	if e == nil {
		return nil
	}
	c.noteType(v, e.rest)
	_, inGuard := c.enclosing.(*syntax.Arm)
	switch {
	case e.silenced || e.step.kind == types.Var:
	case e.enclosing != c.enclosing && inGuard: // if the guard is also impure, that says more
		c.sessions.guarded = append(c.sessions.guarded, c.at(v))
	case e.enclosing != c.enclosing:
		c.report.endInFunction(v, e, c.enclosing)
	case e.handed != nil:
		c.report.usedAfterHandOff(v, e.position, true)
	case e.diverged != nil && e.diverged[1].handed != nil:
		c.report.usedAfterHandOff(v, e.diverged[1].position, false)
	case e.diverged != nil:
		c.report.branchesDiffer(v, e)
	default:
		return e
	}
	e.silence()
	return nil
}

// fields follows the argument of a def or a label, which hands on the ends that it lists.
func (c *endChecker) fields(arg syntax.Expr, to syntax.Node) {
	items := []syntax.Expr{arg}
	if tuple, ok := syntax.Unparen(arg).(*syntax.Tuple); ok {
		c.arrive(tuple)
		items = tuple.Items
	}
	for _, item := range items {
		if v := c.endNamed(item); v == nil {
			c.walk(item, to)
		} else if wanted := c.resolve(c.sessions.uses[v].typ); wanted.kind.IsProtocol() {
			c.hand(v, wanted, to)
		} else {
			c.value(v, to)
		}
	}
}

// hand checks that an end is in the state that its next holder expects.
func (c *endChecker) hand(v *syntax.Var, wanted *term, to syntax.Node) {
	e := c.use(v)
	switch {
	case e == nil:
		c.poison(wanted)
	case c.unify(wanted, e.rest, c.at(v)):
		c.handOn(e, to)
	default:
		c.report.wrongState(v, e, wanted, to)
		e.silence()
	}
}

// give is the rules Session-Give and Pick, or Give on an ordinary channel.
func (c *endChecker) give(act *syntax.Prim) {
	message := act.Args[0]
	subject := c.endNamed(act.Args[1])
	if given := c.endNamed(message); given != nil {
		if t := c.resolve(c.sessions.uses[given].typ); subject == nil && !t.kind.IsProtocol() && !c.isOpen(t) {
			c.value(given, act)
		} else { // on a session t is still open, and the step is compared with it below
			c.hand(given, t, act)
		}
	} else if label, payload := labelled(message); payload != nil && c.isLabel(label) {
		c.fields(payload, act)
	} else {
		c.walk(message, act)
	}
	if subject == nil {
		c.walk(act.Args[1], act)
		return
	}
	e := c.use(subject)
	if e == nil || !c.giveOn(e, act) {
		c.giveUpOn(e, act)
	}
}

func (c *endChecker) isLabel(n *syntax.Ctor) bool {
	return c.sessions.labels[n] != nil && c.sessions.labels[n].key.name != ""
}

func (c *endChecker) giveUpOn(e *end, act *syntax.Prim) {
	if t := c.sessions.messages[act]; t != nil {
		c.poison(t)
	}
	if e != nil {
		e.silence()
	}
}

func (c *endChecker) giveOn(e *end, act *syntax.Prim) bool {
	message := act.Args[0]
	given := c.sessions.messages[act]
	label, payload := labelled(message)
	isLabel := c.isLabel(label)
	switch {
	case e.step.kind == types.Give && !isLabel:
		c.noteWanted(message, e.step.args[0])
		if !c.unify(e.step.args[0], given, c.at(message)) {
			c.report.wrongPayload(e, act, message, e.step.args[0], given)
			return false
		}
		c.moveTo(e, c.advance(e.position, e.step.args[1], act))
		return true
	case e.step.kind == types.Pick && isLabel:
		if c.sessions.labels[label].payload != nil && payload == nil {
			c.report.labelWithoutPayload(e, label)
			return false
		}
		next := c.branchOf(e, act, label, c.sessions.labels[label])
		if next != nil {
			c.moveTo(e, c.advance(e.position, next, act))
		}
		return next != nil
	case e.step.kind != types.Pick || !c.isPoisoned(given):
		c.report.wrongAction(e, act, isLabel)
	}
	return false
}

// branchOf returns what follows a label in the choice that is due, or nil if it has reported an error.
func (c *endChecker) branchOf(e *end, act *syntax.Prim, at syntax.Node, use *labelUse) *term {
	branch := c.labelIn(e.step, use.key)
	switch {
	case branch == nil || (use.payload == nil) != (len(branch.args) == 1):
		c.report.wrongLabel(e, at)
	case use.payload != nil && !c.unify(branch.args[0], use.payload, c.at(at)):
		c.report.wrongPayload(e, act, at, branch.args[0], use.payload)
	default:
		return branch.args[len(branch.args)-1]
	}
	return nil
}

// take is the rule Session-Take, or Take on an ordinary channel.
func (c *endChecker) take(act *syntax.Prim, parent syntax.Node) {
	subject := c.endNamed(act.Args[0])
	if subject == nil {
		c.walk(act.Args[0], act)
		c.keep(act, c.sessions.messages[act], parent)
		return
	}
	taken := c.sessions.messages[act]
	e := c.use(subject)
	switch {
	case e == nil || taken == nil:
		c.keep(act, taken, parent)
		c.giveUpOn(e, act)
	case e.step.kind != types.Take:
		c.report.wrongAction(e, act, false)
		c.keep(act, taken, parent)
		c.giveUpOn(e, act)
	case !c.keep(act, e.step.args[0], parent):
		c.giveUpOn(e, act)
	case !c.unify(e.step.args[0], taken, c.at(act)):
		c.report.wrongPayload(e, act, act, e.step.args[0], taken)
		c.keep(act, taken, parent)
		c.giveUpOn(e, act)
	default:
		c.moveTo(e, c.advance(e.position, e.step.args[1], act))
	}
}

// keep checks that if what is taken is an end, it gets a name and a protocol at once.
func (c *endChecker) keep(act *syntax.Prim, taken *term, parent syntax.Node) bool {
	if taken == nil || !c.resolve(taken).kind.IsProtocol() {
		return true
	}
	switch parent := parent.(type) {
	case *syntax.Seq:
		c.report.droppedAtOnce(act, taken, c.advance(position{}, taken, nil))
		return false
	case *syntax.Let:
		binder, written := annotatedPattern(parent.Pattern)
		if _, isWild := binder.(*syntax.PatWild); syntax.Unparen(parent.Value) == act && (isWild || written != nil && isPatVar(binder)) {
			c.sessions.bound[act] = true
			return true
		}
	}
	c.report.unnamedEnd(act, taken)
	return false
}

// An offering is a "case take s" whose arms have labels.
type offering struct {
	end  *end // nil after an error
	act  *syntax.Prim
	next map[*syntax.Arm]*term
}

// offer is the rule Offer: the arms have just the labels that are due.
func (c *endChecker) offer(e *syntax.Case) *offering {
	o := &offering{act: syntax.Unparen(e.Subject).(*syntax.Prim), next: map[*syntax.Arm]*term{}}
	c.arrive(o.act)
	subject := c.use(c.endNamed(o.act.Args[0]))
	switch {
	case subject == nil:
	case subject.step.kind != types.Offer:
		c.report.wrongAction(subject, o.act, true)
		subject.silence()
	case !c.armsFit(subject, o, e.Arms):
		subject.silence()
	default:
		o.end = subject
		if m, sound := c.sessions.offers[e]; sound {
			c.coverOffer(subject, m)
		}
	}
	return o
}

func (c *endChecker) armsFit(e *end, o *offering, arms []*syntax.Arm) bool {
	for _, arm := range arms {
		for _, p := range alternativesOf(arm.Pattern) {
			use := c.labelOf(p)
			if use == nil {
				c.report.armWithoutLabel(e, p)
				return false
			}
			next := c.branchOf(e, o.act, syntax.Unparen(p).(*syntax.PatCtor).Name, use)
			switch {
			case next == nil:
				return false
			case o.next[arm] == nil:
				o.next[arm] = next
			case !c.unify(o.next[arm], next, c.at(p)):
				c.report.alternativesDiffer(e, p, o.next[arm], next)
				return false
			}
		}
	}
	return true
}

// coverOffer checks the arms as if the labels that are due were all the constructors of a type.
func (c *endChecker) coverOffer(e *end, m match) {
	due, tags := &signature{}, map[labelKey]int{}
	for i, label := range e.step.args {
		made := constructor{name: label.name}
		tags[keyOf(label)] = i
		if len(label.args) > 1 {
			made.fields = c.width(label.args[0], types.MaxSize)
		}
		due.constructors = append(due.constructors, made)
	}
	for i, arm := range m.arms {
		for j, p := range alternativesOf(arm.Pattern) {
			m.covered[i][j].Retag(due, tags[c.labelOf(p).key])
		}
	}
	errors := c.errors
	c.coverArms(m)
	if c.errors > errors {
		c.report.explainMissingLabels(e)
	}
}

func (c *endChecker) enterArm(o *offering, arm *syntax.Arm) {
	if o == nil {
		c.bindNone(arm.Pattern)
		return
	}
	if o.end == nil {
		return
	}
	c.moveTo(o.end, c.advance(o.end.position, o.next[arm], arm.Pattern))
	for _, p := range alternativesOf(arm.Pattern) {
		if payload := syntax.Unparen(p).(*syntax.PatCtor).Arg; payload != nil {
			c.bindFields(payload, true)
		}
	}
}
