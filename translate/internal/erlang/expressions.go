package erlang

import (
	"strconv"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A value is an Erlang expression.
type value struct {
	*code.Doc
	precedence precedence
	evaluated  bool // its effects are in the lines before it
}

// A precedence says how loosely an expression binds.
type precedence uint8

const (
	precPrimary precedence = iota
	precCall
	precPrefix
	precMul
	precAdd
	precAppend
	precCompare
	precAnd
	precOr
)

func (v value) within(loosest precedence) *code.Doc {
	if v.precedence > loosest {
		return code.Cat("(", v.Doc, ")")
	}
	return v.Doc
}

var operators = map[syntax.Op]struct {
	text                    string
	precedence, left, right precedence
}{
	syntax.Or: {"orelse", precOr, precOr, precOr}, syntax.And: {"andalso", precAnd, precAnd, precAnd},
	syntax.Eq: {"=:=", precCompare, precAppend, precAppend}, syntax.NotEq: {"=/=", precCompare, precAppend, precAppend},
	syntax.Less: {"<", precCompare, precAppend, precAppend}, syntax.LessEq: {"=<", precCompare, precAppend, precAppend},
	syntax.Greater: {">", precCompare, precAppend, precAppend}, syntax.GreaterEq: {">=", precCompare, precAppend, precAppend},
	syntax.Append: {"++", precAppend, precAdd, precAppend},
	syntax.Add:    {"+", precAdd, precAdd, precMul}, syntax.Sub: {"-", precAdd, precAdd, precMul},
	syntax.Mul: {"*", precMul, precMul, precPrefix}, syntax.Div: {"div", precMul, precMul, precPrefix},
	syntax.Rem: {"rem", precMul, precMul, precPrefix},
}

// expression adds to b the lines that must come first, and returns what is left of e.
func (w *writer) expression(b *block, e syntax.Expr) value {
	defer w.scope.Leave(w.scope.Depth())
	if v := w.early[syntax.Bare(e)]; v != nil {
		return value{Doc: w.use(v)}
	}
	e = w.leadingSteps(b, e)
	if branches(e) && w.inGuard {
		return w.branchesInGuard(e)
	}
	if branches(e) {
		return value{Doc: w.branching(b, e, valueUsed), precedence: precCall}
	}
	v := w.unmapped(b, e)
	v.Doc = w.from(e, v.Doc)
	return v
}

// unmapped is [writer.expression] without the entry in the source map.
func (w *writer) unmapped(b *block, e syntax.Expr) value {
	if w.inGuard {
		if d, args := w.calledDef(e); d != nil {
			return w.inline(d, args)
		}
	}
	switch e := e.(type) {
	case *syntax.Int:
		if e.Value < 0 {
			return value{Doc: code.Cat(strconv.FormatInt(e.Value, 10)), precedence: precPrefix}
		}
		return value{Doc: code.Cat(strconv.FormatInt(e.Value, 10))}
	case *syntax.Bool:
		return value{Doc: code.Cat(strconv.FormatBool(e.Value))}
	case *syntax.String:
		return value{Doc: code.Cat("<<", binarySegment(e.Value), ">>")}
	case *syntax.Tuple:
		return value{Doc: pairs(docs(w.operands(b, e.Items, false)))}
	case *syntax.List:
		return value{Doc: bracketed("[", docs(w.operands(b, e.Items, false)), "]")}
	case *syntax.Var, *syntax.Ctor:
		return w.name(e)
	case *syntax.Record:
		return w.record(b, e)
	case *syntax.Access:
		return w.access(b, e)
	case *syntax.Negate:
		return value{Doc: code.Cat("-", w.operand(b, e.X).within(precCall)), precedence: precPrefix}
	case *syntax.Binary:
		return w.binary(b, e)
	case *syntax.Prim:
		return w.primitive(b, e)
	case *syntax.Apply:
		return w.apply(b, e)
	case *syntax.Fun:
		return value{Doc: w.curried(e.Params, e.Body, valueUsed), precedence: precCall}
	case *syntax.Rec:
		return value{precedence: precCall, Doc: w.closure(
			func() *code.Doc { return code.Cat(" ", w.declare(e.Name.Name).binding, "(", w.pattern(e.Param), ")") },
			func() *code.Doc { return w.body(e.Body, valueUsed) })}
	}
	panic(unhandled(e))
}

func (w *writer) operand(b *block, e syntax.Expr) value {
	return w.operands(b, []syntax.Expr{e}, false)[0]
}

// name writes a name that is not being called. As a value, every function takes one argument.
func (w *writer) name(e syntax.Expr) value {
	if c, ok := e.(*syntax.Ctor); ok {
		c := w.constructors[c.Name]
		if c.fields == 0 {
			return value{Doc: code.Cat(c.atom)}
		}
		return w.wrapper(c.fieldNames(), c.of)
	}
	name := e.(*syntax.Var).Name
	local := w.scope.Lookup(name)
	d := w.defs[name]
	switch {
	case local != nil && local.argument != nil:
		return local.argument()
	case local != nil:
		return value{Doc: w.use(local)}
	case d == nil:
		return w.builtinAsValue(e)
	case len(d.params) == 0:
		return value{Doc: w.callOf(d), precedence: precCall}
	case d.arity == 1:
		return value{Doc: w.referenceTo(d), precedence: precCall}
	default:
		return w.wrapper(d.paramNames(), func(args ...*code.Doc) *code.Doc { return w.callOf(d, args...) })
	}
}

// paramNames has "" for each parameter that is no plain name.
func (d *definition) paramNames() []string { return mapSlice(d.paramPatterns(), nameOf) }

func (w *writer) builtinAsValue(e syntax.Expr) value {
	op, _ := w.builtin(e)
	if name := builtinHelpers[op]; name != "" {
		return value{Doc: code.Cat("fun ", w.need(name, 1), "/1"), precedence: precCall}
	}
	operand := op.Primitive().Operands[0].Role
	return w.wrapper([]string{operand}, func(args ...*code.Doc) *code.Doc {
		return w.callBuiltin(op, nil, value{Doc: args[0]}).Doc
	})
}

// wrapper writes a fun that takes one tuple, and hands its items to body.
func (w *writer) wrapper(names []string, body func(...*code.Doc) *code.Doc) value {
	count := len(w.names.trail)
	params, bindings := w.newVariables(namedOr("value", names))
	w.names.markInFun(count)
	return value{Doc: fun(code.Cat("(", pairs(bindings), ")"), body(mapSlice(params, w.use)...)), precedence: precCall}
}

func (w *writer) apply(b *block, e *syntax.Apply) value {
	if c, ok := syntax.Bare(e.Fn).(*syntax.Ctor); ok {
		c := w.constructors[c.Name]
		return value{Doc: c.of(w.arguments(b, e.Arg, c.fieldNames())...)}
	}
	if d := w.function(e.Fn); d != nil {
		return value{Doc: w.applyDef(b, d, e.Arg), precedence: precCall}
	}
	if op, ok := w.builtin(e.Fn); ok {
		if op == syntax.Watch {
			return w.await(b, "watch", e.Arg)
		}
		return w.callBuiltin(op, e.Arg, w.operand(b, e.Arg))
	}
	both := w.operands(b, []syntax.Expr{e.Fn, e.Arg}, false)
	return value{Doc: code.Cat(both[0].within(precPrimary), call("", both[1].Doc)), precedence: precCall}
}

func (w *writer) applyDef(b *block, d *definition, arg syntax.Expr) *code.Doc {
	if fold := w.foldInPlace(b, d, arg); fold != nil {
		return fold
	}
	args := w.arguments(b, arg, d.paramNames())
	hasOwnBrackets := tree.Is[*syntax.List](syntax.Bare(arg)) || tree.Is[*syntax.Fun](syntax.Bare(arg))
	if d.native == nil && d.arity == 1 && hasOwnBrackets {
		return code.Cat(w.mention(d), "(", args, ")")
	}
	return w.callOf(d, args...)
}

var builtinHelpers = map[syntax.Op]string{
	syntax.PrintLine: "print",
	syntax.Fail:      "fail",
	syntax.Assert:    "assert",
	syntax.Watch:     "watch",
	syntax.Close:     "close",
	syntax.Recover:   "recover",
}

// callBuiltin is given the argument's source too, or nil if it has none.
func (w *writer) callBuiltin(op syntax.Op, source syntax.Expr, arg value) value {
	switch op {
	case syntax.Not:
		return negation(arg)
	case syntax.IntToString:
		return value{Doc: call(w.spell("integer_to_binary"), arg.Doc), precedence: precCall}
	case syntax.Sleep:
		return value{Doc: call("timer:sleep", w.time(source, arg.Doc)), precedence: precCall}
	}
	return value{Doc: w.helper(builtinHelpers[op], arg.Doc), precedence: precCall}
}

func (w *writer) primitive(b *block, e *syntax.Prim) value {
	if name := channelHelpers[e.Op]; name != "" {
		return value{Doc: w.helper(name, docs(w.operands(b, e.Args, false))...), precedence: precCall}
	}
	switch e.Op {
	case syntax.Self:
		return value{Doc: call(w.spell("self")), precedence: precPrimary}
	case syntax.Receive:
		message := w.names.fresh("message")
		return value{Doc: code.Cat("receive ", message, " -> ", message, " end"), precedence: precCall}
	case syntax.Send:
		w.send(b, e)
		return value{Doc: code.Cat("ok"), evaluated: true}
	case syntax.Spawn:
		at := valueDropped
		if w.keepsResults {
			at = valueUsed
		}
		return value{Doc: w.spawn(w.thunkAt(e.Args[0], at)), precedence: precCall}
	case syntax.Fork:
		return value{Doc: w.fork(e.Args[0]), precedence: precCall}
	case syntax.Wait:
		return w.await(b, "wait", e.Args[0])
	case syntax.Unroll:
		return value{Doc: w.helper("unroll", w.operand(b, e.Args[0]).Doc), precedence: precCall}
	case syntax.Inl, syntax.Inr, syntax.Roll:
		return value{Doc: tagged(e.Op.String(), w.operand(b, e.Args[0]).Doc)}
	}
	panic(unhandled(e))
}

// spawn is Erlang's own, unless a fault or an ending has to be recorded.
func (w *writer) spawn(body *code.Doc) *code.Doc {
	name := w.spell("spawn")
	if w.keepsEndings() || w.isProgram && w.faults {
		name = w.need("spawn_actor", 1)
	}
	return code.Cat(name, "(", body, ")")
}

func (w *writer) fork(body syntax.Expr) *code.Doc {
	return code.Cat(w.need("fork", 1), "(", w.thunkAt(body, valueDropped), ")")
}

// await writes a wait or a watch. If nothing else can wait for the actor, its ending need not be kept.
func (w *writer) await(b *block, helper string, actor syntax.Expr) value {
	if isPrim(actor, syntax.Spawn) && !w.keepsResults {
		body := w.thunk(syntax.Bare(actor).(*syntax.Prim).Args[0])
		return value{Doc: code.Cat(w.need("spawn_and_"+helper, 1), "(", body, ")"), precedence: precCall}
	}
	return value{Doc: w.helper(helper, w.operand(b, actor).Doc), precedence: precCall}
}

func (w *writer) binary(b *block, e *syntax.Binary) value {
	var x, y value
	switch e.Op {
	case syntax.Cons:
		return value{Doc: consList(docs(w.operands(b, chainOperands(e), false)))}
	case syntax.Concat:
		return w.concatenation(b, chainOperands(e))
	case syntax.And, syntax.Or:
		var right block
		x = w.operand(b, e.X)
		y = w.expression(&right, e.Y)
		if len(right.lines) > 0 {
			right.add(y.Doc)
			y = value{Doc: code.Cat("begin", code.Indent(code.Line, right.doc()), code.Line, "end")}
		}
	default:
		both := w.operands(b, []syntax.Expr{e.X, e.Y}, false)
		x, y = both[0], both[1]
	}
	if w.comparisons[e] != nil {
		equal := value{Doc: w.helper("same_value", x.Doc, y.Doc), precedence: precCall}
		if e.Op == syntax.NotEq {
			return negation(equal)
		}
		return equal
	}
	return infix(x, e.Op, y)
}

func negation(v value) value {
	return value{Doc: code.Cat("not ", v.within(precCall)), precedence: precPrefix}
}

func infix(x value, operator syntax.Op, y value) value {
	op := operators[operator]
	return value{
		Doc:        code.Group(x.within(op.left), " ", op.text, code.Indent(code.Soft(" "), y.within(op.right))),
		precedence: op.precedence,
	}
}

func (w *writer) concatenation(b *block, parts []syntax.Expr) value {
	var segments []*code.Doc
	for i, v := range w.operands(b, parts, false) {
		if s, ok := syntax.Bare(parts[i]).(*syntax.String); ok {
			segments = append(segments, w.from(s, binarySegment(s.Value)))
		} else {
			segments = append(segments, code.Cat(v.within(precPrimary), "/binary"))
		}
	}
	return value{Doc: bracketed("<<", segments, ">>")}
}
