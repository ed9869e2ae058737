package simulation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// This file evaluates a term in which some values are unknown. It does only what a translation may add or leave out:
// it substitutes for a let, applies a fun, and takes a pair apart. Anything else is an action, with an unknown result.

// A value is a name, a literal, an unknown, a function, or something built from parts.
type value struct {
	label string
	parts []*value
	body  body // of a function
}

// The labels of values that no node has.
const (
	unit        = "()"
	pair        = "(,)"
	emptyList   = "[]"
	function    = "fun"
	recursive   = "rec"
	constructor = "constructor "
	returned    = "end"
)

// part returns a part of a value that has a label, or stands for that part if the value is unknown.
func (v *value) part(label string, i int) *value {
	if v.label == label && i < len(v.parts) {
		return v.parts[i]
	}
	return &value{label: fmt.Sprint("part ", i, " of ", label), parts: []*value{v}}
}

// An action is the next thing that a term does: it communicates, calls a definition, computes, branches, or ends.
type action struct {
	label    string
	operands []*value
	arms     []body
	rest     continuation // nil if it ends
}

// A continuation is what is done with a result.
type continuation func(*value) *action

// A body is a function's or an arm's, which is given its argument or what was matched.
type body func(*value, continuation) *action

func finish(v *value) *action { return &action{label: returned, operands: []*value{v}} }

func discard(*value) *action { return &action{label: returned} }

// A scope has the values of the bound variables, the innermost first.
type scope struct {
	name  string
	value *value
	outer *scope
}

// An evaluator evaluates the terms of one state.
type evaluator struct {
	*judge
	program *step.State
	renamed map[string]string
}

func (e evaluator) eval(m syntax.Expr, in *scope, rest continuation) *action {
	e.work++
	if e.isExhausted() {
		return discard(nil)
	}
	switch m := m.(type) {
	case *syntax.Int, *syntax.String, *syntax.Bool:
		return rest(&value{label: labelOf(m)})
	case *syntax.Ctor:
		return rest(&value{label: constructor + m.Name})
	case *syntax.Var:
		return e.variable(m.Name, in, rest)
	case *syntax.Annotated:
		return e.eval(m.X, in, rest)
	case *syntax.Fun:
		return rest(e.function(m.Params, m.Body, in))
	case *syntax.Rec:
		return rest(e.recursive(m, in))
	case *syntax.Let:
		return e.eval(m.Value, in, func(v *value) *action { return e.eval(m.Body, bind(m.Pattern, v, in), rest) })
	case *syntax.Seq:
		return e.eval(m.First, in, func(*value) *action { return e.eval(m.Rest, in, rest) })
	case *syntax.If:
		return e.conditional(m.Cond, m.Then, m.Else, in, rest)
	case *syntax.Binary:
		switch m.Op {
		case syntax.And:
			return e.conditional(m.X, m.Y, &syntax.Bool{Value: false}, in, rest)
		case syntax.Or:
			return e.conditional(m.X, &syntax.Bool{Value: true}, m.Y, in, rest)
		}
	case *syntax.Prim:
		if m.Op.Does(syntax.Starts) {
			return &action{label: labelOf(m), operands: []*value{e.process(m, in)}, rest: rest}
		}
	}
	operands, arms := split(m)
	return e.operands(operands, nil, in, func(values []*value) *action { return e.combine(m, values, arms, in, rest) })
}

// split returns the parts of a term that are evaluated before it, and its arms.
func split(m syntax.Expr) (operands []syntax.Expr, arms []*syntax.Arm) {
	syntax.Children(m, func(child syntax.Node) {
		switch child := child.(type) {
		case syntax.Expr:
			operands = append(operands, child)
		case *syntax.Arm:
			arms = append(arms, child)
		case *syntax.Offer: // neither side has these, except the "after" of a receive that is left as it is
			operands = append(operands, child.Args...)
			arms = append(arms, &syntax.Arm{Pattern: &syntax.PatWild{}, Body: child.Body})
		}
	})
	return operands, arms
}

func (e evaluator) operands(terms []syntax.Expr, done []*value, in *scope, rest func([]*value) *action) *action {
	if len(terms) == 0 {
		return rest(done)
	}
	return e.eval(terms[0], in, func(v *value) *action { return e.operands(terms[1:], append(slices.Clip(done), v), in, rest) })
}

// combine evaluates a term whose operands have values.
func (e evaluator) combine(m syntax.Expr, operands []*value, arms []*syntax.Arm, in *scope, rest continuation) *action {
	switch m := m.(type) {
	case *syntax.Apply:
		return apply(operands[0], operands[1], rest)
	case *syntax.Tuple:
		if len(operands) == 0 {
			return rest(&value{label: unit})
		}
		return rest(chain(pair, operands))
	case *syntax.List:
		return rest(chain(syntax.Cons.String(), append(slices.Clip(operands), &value{label: emptyList})))
	case *syntax.Binary:
		if m.Op == syntax.Cons {
			return rest(&value{label: labelOf(m), parts: operands})
		}
	case *syntax.Prim:
		switch m.Op {
		case syntax.Return:
			return rest(operands[0])
		case syntax.Inl, syntax.Inr, syntax.Roll:
			return rest(&value{label: labelOf(m), parts: operands})
		}
	}
	next := &action{label: labelOf(m), operands: slices.Clip(operands), rest: rest}
	for _, arm := range arms {
		next.label += fmt.Sprint(keyOf(arm.Pattern, nil))
		next.arms = append(next.arms, e.arm(arm, in))
	}
	return next
}

// chain nests values to the right: a, b and c become (a, (b, c)).
func chain(label string, items []*value) *value {
	last := len(items) - 1
	all := items[last]
	for _, item := range slices.Backward(items[:last]) {
		all = &value{label: label, parts: []*value{item, all}}
	}
	return all
}

func apply(fn, argument *value, rest continuation) *action {
	switch {
	case fn.label == function:
		return fn.body(argument, rest)
	case strings.HasPrefix(fn.label, constructor):
		return rest(&value{label: fn.label, parts: []*value{argument}})
	}
	return &action{label: "call", operands: []*value{fn, argument}, rest: rest}
}

func (e evaluator) variable(name string, in *scope, rest continuation) *action {
	for ; in != nil; in = in.outer {
		if in.name == name {
			return rest(in.value)
		}
	}
	if other, ok := e.renamed[name]; ok {
		return rest(&value{label: "name " + other})
	}
	constant, ok := e.program.Constant(name)
	if ok {
		return e.eval(constant, nil, rest)
	}
	return rest(&value{label: "name " + name})
}

func (e evaluator) function(params []syntax.Pattern, m syntax.Expr, in *scope) *value {
	return &value{label: function, body: func(argument *value, rest continuation) *action {
		inner := bind(params[0], argument, in)
		if len(params) > 1 {
			return rest(e.function(params[1:], m, inner))
		}
		return e.eval(m, inner, rest)
	}}
}

// recursive is never applied, since that might not end. It is compared as a function of itself and its argument.
func (e evaluator) recursive(m *syntax.Rec, in *scope) *value {
	f := e.function([]syntax.Pattern{&syntax.PatVar{Name: m.Name.Name}, m.Param}, m.Body, in)
	f.label = recursive
	return f
}

// process returns the operand of a fork or a spawn, as a function.
func (e evaluator) process(m *syntax.Prim, in *scope) *value {
	term := m.Args[0]
	if m.Op == syntax.Fork { // its result is of no account
		term = &syntax.Seq{First: term, Rest: &syntax.Tuple{}}
	}
	return e.function([]syntax.Pattern{&syntax.PatWild{}}, term, in)
}

func (e evaluator) conditional(condition, yes, no syntax.Expr, in *scope, rest continuation) *action {
	branch := func(m syntax.Expr) body {
		return func(_ *value, rest continuation) *action { return e.eval(m, in, rest) }
	}
	return e.eval(condition, in, func(v *value) *action {
		switch v.label {
		case "true":
			return e.eval(yes, in, rest)
		case "false":
			return e.eval(no, in, rest)
		}
		return &action{label: "if", operands: []*value{v}, arms: []body{branch(yes), branch(no)}, rest: rest}
	})
}

// arm gives each of a pattern's names a part of the unknown that it matched. The guard comes first, as an action.
func (e evaluator) arm(arm *syntax.Arm, in *scope) body {
	return func(matched *value, rest continuation) *action {
		inner := in
		var names []string
		syntax.Inspect(arm.Pattern, func(n syntax.Node) bool {
			if bound, ok := n.(*syntax.PatVar); ok && !slices.Contains(names, bound.Name) {
				inner = &scope{bound.Name, matched.part("match", len(names)), inner}
				names = append(names, bound.Name)
			}
			return true
		})
		then := func(*value) *action { return e.eval(arm.Body, inner, rest) }
		if arm.Guard == nil {
			return then(nil)
		}
		guard := e.function([]syntax.Pattern{&syntax.PatWild{}}, arm.Guard, inner)
		return &action{label: "when", operands: []*value{guard}, rest: then}
	}
}

// bind adds the names of a pattern that cannot fail.
func bind(pattern syntax.Pattern, v *value, in *scope) *scope {
	switch pattern := pattern.(type) {
	case *syntax.PatVar:
		return &scope{pattern.Name, v, in}
	case *syntax.PatCtor:
		return bind(pattern.Arg, v.part(constructor+pattern.Name.Name, 0), in)
	case *syntax.PatTuple:
		for i, item := range pattern.Items {
			if i == len(pattern.Items)-1 {
				return bind(item, v, in)
			}
			in = bind(item, v.part(pair, 0), in)
			v = v.part(pair, 1)
		}
	}
	return in
}
