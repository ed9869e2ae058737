package generate

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

const streamAlias = "alias Seq(a) = mu X. Unit + a * X"

// helperTexts are the polymorphic and recursive definitions that programs call.
// In them $name stands for the name that a program gives to a helper.
var helperTexts = map[string]string{
	"first":  "def $first(pair: a * b): a =\n  let (left: a, _) = pair in\n  (left : a)",
	"twice":  "def $twice(fn)(arg) = fn(fn(arg))",
	"map":    "def $map(fn, items) =\n  case items {\n  | [] -> []\n  | head :: rest -> fn(head) :: $map(fn, rest)\n  }",
	"nil":    "def $nil : Seq(a) = roll (inl ())",
	"cons":   "def $cons(head, rest: Seq(a)): Seq(a) = roll (inr (head, rest))",
	"size":   "def $size(items: Seq(a)) =\n  case unroll items {\n  | inl () -> 0\n  | inr (_, rest) -> 1 + $size(rest)\n  }",
	"even":   "def $even(num) = num == 0 || $odd(num - 1)",
	"odd":    "def $odd(num) = num != 0 && $even(num - 1)",
	"small":  "def $small(num) = num < $limit",
	"limit":  "def $limit = 1 + 2 * 1",
	"same":   "def $same(one: String, other) = one == other",
	"repeat": "def $repeat(times, fn) = if times <= 0 then () else fn(); $repeat(times - 1, fn)",
	"give":   "def $give(msg, to) = give msg to",
	"take":   "def $take(from: ChanRef(a)): a = take from",
	"echo":   "def $echo(msg: a) =\n  let pipe: ChanRef(a) = newCh in\n  give msg pipe;\n  take pipe",
	"either": "def $either(one)(other) = choose one other",
	"send":   "def $send(msg, to) = send msg to",
	"next":   "def $next(): a receives a = receive",
	"future": "def $future(fn) = wait spawn fn()",
}

var helperMention = regexp.MustCompile(`\$[a-z]+`)

func (g *generator) nameHelpers() {
	g.helpers = map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(helperTexts)) {
		name := key + "Of"
		if g.chance(30) {
			name = g.global([]string{name}, clashingDefs)
		}
		g.helpers[key] = name
	}
}

// helper returns the name of a helper and declares it, unless a variable hides it.
func (g *generator) helper(s scope, key string) (code, bool) {
	if s.hides(g.helpers[key]) {
		return code{}, false
	}
	g.writeHelper(key)
	return code{g.helpers[key], atomic}, true
}

func (g *generator) writeHelper(key string) {
	if g.written[key] {
		return
	}
	g.written[key] = true
	if strings.Contains(helperTexts[key], "Seq") {
		g.once(streamAlias)
	}
	g.declare("%s", helperMention.ReplaceAllStringFunc(helperTexts[key], func(mention string) string {
		g.writeHelper(mention[1:])
		return g.helpers[mention[1:]]
	}))
}

// once adds a declaration unless the program has it.
func (g *generator) once(decl string) {
	if !g.written[decl] {
		g.written[decl] = true
		g.declare("%s", decl)
	}
}

// newDef declares a function of some of the variables in scope, and returns a call of it.
func (g *generator) newDef(s scope, passed []*variable, result *typ, body func(scope) code) code {
	name := g.global(plainDefs, clashingDefs)
	for s.hides(name) {
		name = g.global([]string{name}, []string{name})
	}
	inner := scope{effect: s.effect, inFunction: s.inFunction, inDef: true}
	var args, params []code
	for _, v := range passed {
		args = append(args, v.use())
		inner = inner.with(&variable{name: v.name, typ: v.typ, endpoint: v.endpoint})
	}
	text := body(inner)
	for _, v := range inner.variables {
		params = append(params, code{text: g.typed(v.binder(), v.typ)})
	}
	head, use := code{name, atomic}, code{name, atomic}
	for len(args) > 1 && g.chance(40) {
		head, use = call(head, params[0]), call(use, args[0])
		params, args = params[1:], args[1:]
	}
	signature := call(head, params...).text
	if g.chance(25) {
		signature += ": " + g.annotation(result)
	}
	g.declare("def %s%s %s%s", signature, g.receives(s), g.spell("=", "≜"), indent(text))
	return call(use, args...)
}

func (g *generator) receives(s scope) string {
	if g.actors && g.chance(25) {
		return " receives " + g.annotation(s.effect.mailbox)
	}
	return ""
}

// constant declares a def without parameters, or fails if t has no closed values.
func (g *generator) constant(s scope, t *typ) (code, bool) {
	if t.holds(refKind) {
		return code{}, false
	}
	name := g.global([]string{"preset"}, clashingDefs)
	if s.hides(name) {
		return code{}, false
	}
	value := g.value(scope{effect: s.effect, inDef: true}, t)
	g.declare("def %s = %s", g.typed(name, t), value)
	return code{name, atomic}, true
}
