package typing

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// For returns the rule that concludes j.
func (rs Rules) For(j Judgement) Rule {
	switch term := syntax.Unparen(j.Term).(type) {
	case *syntax.Var:
		if j.Type != nil && j.Type.IsProtocol() {
			return ours("Hand-On")
		}
		return papers("Var")
	case *syntax.Ctor:
		return ours("Variant")
	case *syntax.Int:
		return ours("Int")
	case *syntax.String:
		return ours("String")
	case *syntax.Bool:
		return ours("Bool")
	case *syntax.Record:
		return rs.record(term)
	case *syntax.Access:
		return ours("Field", rs.operands(term.X)...)
	case *syntax.Hole:
		return ours("Hole")
	case *syntax.Tuple:
		return rs.tuple(j, term)
	case *syntax.List:
		return ours("List", rs.operands(term.Items...)...)
	case *syntax.Annotated:
		return ours("Annotation", rs.operands(term.X)...)
	case *syntax.Negate:
		return ours("Operator", rs.operands(term.X)...)
	case *syntax.Binary:
		if term.Op == syntax.Cons {
			return ours("Cons", rs.operands(term.X, term.Y)...)
		}
		return ours("Operator", rs.operands(term.X, term.Y)...)
	case *syntax.Apply:
		return rs.application(term)
	case *syntax.Prim:
		return rs.primitive(j, term)
	case *syntax.Let:
		return rs.let(term)
	case *syntax.Seq:
		return papers("EffLet", rs.computation(term.First, "M"), rs.computation(term.Rest, "N"))
	case *syntax.If:
		if syntax.IsWhen(term) {
			return ours("When", rs.operand(term.Cond, "V"), rs.computation(term.Then, "M"))
		}
		return ours("If", rs.operand(term.Cond, "V"), rs.computation(term.Then, "M"), rs.computation(term.Else, "N"))
	case *syntax.Fun:
		return papers("Abs", rs.body(j.Type, term.Params[0], curried(term.Span, term.Params[1:], term.Body)))
	case *syntax.Rec:
		body := rs.body(j.Type, term.Param, term.Body)
		body.Bound = slices.Insert(body.Bound, 0, check.Symbol{Name: term.Name.Name, Type: j.Type})
		return papers("Rec", body)
	case *syntax.Case:
		return rs.caseOf(term)
	case *syntax.Select:
		return rs.selectiveReceive(term)
	case *syntax.Choice:
		return rs.choice(term)
	case *syntax.Offer:
		return rs.offer(term)
	case *syntax.Arm:
		return ours("Arm-When", rs.guardAndBody(term)...)
	case *syntax.PatOr:
		return rs.alternatives(term)
	default:
		panic(fmt.Sprintf("typing: no rule for %T", term))
	}
}

func papers(name string, premises ...Judgement) Rule { return Rule{Name: name, Premises: premises} }

func ours(name string, premises ...Judgement) Rule {
	return Rule{Name: name, Ours: true, Premises: premises}
}

// record has a premise for each field, as written, after one for what a copy is made of.
func (rs Rules) record(e *syntax.Record) Rule {
	if e.Base == nil {
		return ours("Fields", rs.operands(e.Values...)...)
	}
	return ours("Copy", rs.operands(slices.Concat([]syntax.Expr{e.Base}, e.Values)...)...)
}

// tuple reads (a, b, c) as (a, (b, c)).
func (rs Rules) tuple(j Judgement, e *syntax.Tuple) Rule {
	if len(e.Items) == 0 {
		return papers("Unit")
	}
	if len(e.Items) == 2 {
		return papers("Pair", rs.operands(e.Items...)...)
	}
	others := &syntax.Tuple{Span: syntax.Span{Start: e.Items[1].Pos().Start, End: e.End}, Items: e.Items[1:]}
	second := Judgement{Term: others, Type: part(j.Type, types.Product, 1), Operand: true, Letter: "W"}
	if !IsValue(others) {
		second.Mailbox = j.Mailbox
		second.Result = j.Result
	}
	return papers("Pair", rs.operand(e.Items[0], "V"), second)
}

func (rs Rules) application(e *syntax.Apply) Rule {
	if constructs(e) {
		return ours("Variant", rs.operands(e.Arg)...)
	}
	op, isBuiltin := rs.decl.Builtin(e.Fn)
	if isBuiltin && HasRule(op) {
		return Call(op, rs.operand(syntax.Unparen(e.Arg), "V"))
	}
	return papers("App", rs.operands(e.Fn, e.Arg)...)
}

// HasRule reports whether calls of a built-in function have a rule of their own, and not just App.
func HasRule(op syntax.Op) bool {
	const ordinary = syntax.Computes | syntax.Prints
	return op.Does(^ordinary)
}

// Call returns the rule for a call of such a function.
func Call(op syntax.Op, argument Judgement) Rule { return ours(titled(op), argument) }

func (rs Rules) let(e *syntax.Let) Rule {
	body := rs.under(e.Pattern, e.Body, "N")
	if rs.decl.IsBuiltin(e.Value, syntax.NewSession) {
		return ours("NewSession", body)
	}
	if _, isCall := syntax.Unparen(e.Value).(*syntax.Apply); isCall && hasEnds(rs.decl.Facts().TypeOf(e.Value)) {
		return ours("Bind-Result", rs.computation(e.Value, "M"), body)
	}
	switch syntax.Bare(e.Pattern).(type) {
	case *syntax.PatVar, *syntax.PatWild:
		value := rs.computation(e.Value, "M")
		if value.Type != nil && value.Type.IsProtocol() {
			return ours("Bind-End", value, body)
		}
		return papers("EffLet", value, body)
	}
	return papers("Let", rs.operand(e.Value, "V"), body)
}

// hasEnds reports whether t is a protocol, or a tuple with one.
func hasEnds(t *types.Type) bool {
	return t != nil && (t.IsProtocol() || t.Kind == types.Product && (hasEnds(t.Args[0]) || hasEnds(t.Args[1])))
}

// definition reads a def as the function that it stands for, with "rec" if it mentions itself.
func (rs Rules) definition(def *syntax.Def) Judgement {
	if len(def.Params) == 0 && def.Name.Name == "main" {
		return rs.computation(def.Body, "M")
	}
	if len(def.Params) == 0 {
		return rs.operand(def.Body, "V")
	}
	function := curried(def.Span, def.Params, def.Body)
	own, _ := rs.facts.Symbol(def.Name)
	if slices.Contains(rs.checked.Mentions(own), rs.decl.Index) {
		rest := curried(def.Span, def.Params[1:], def.Body)
		function = &syntax.Rec{Span: def.Span, Name: def.Name, Param: def.Params[0], Body: rest}
	}
	return Judgement{Term: function, Type: rs.facts.TypeOf(def.Name), Operand: true, Letter: "V"}
}

// curried returns the function of some parameters, or with none its body.
func curried(at syntax.Span, params []syntax.Pattern, body syntax.Expr) syntax.Expr {
	if len(params) == 0 {
		return body
	}
	return &syntax.Fun{Span: at, Params: params, Body: body}
}

// body is the premise of Abs and Rec, for a function of the type arrow.
func (rs Rules) body(arrow *types.Type, param syntax.Pattern, body syntax.Expr) Judgement {
	j := rs.under(param, body, "M")
	if _, isFun := body.(*syntax.Fun); isFun && j.Type == nil { // made by curried, so the checker never saw it
		j.Type = part(arrow, types.Func, 1)
		if arrow != nil {
			j.Mailbox, j.Result = arrow.Effects()
		}
	}
	return j
}
