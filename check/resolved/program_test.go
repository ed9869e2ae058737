package resolved_test

import (
	"context"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

func program(t *testing.T, text string) *resolved.Program {
	t.Helper()
	r := check.File(syntax.Parse(text, syntax.Channels), nil)
	if !r.OK() {
		t.Fatal(r.Diagnostics)
	}
	return resolved.Of(r)
}

// last returns the last def of a program.
func last(p *resolved.Program) (*resolved.Decl, *syntax.Def) {
	d := p.Decl(len(p.File.Items) - 1)
	return d, d.Decl.(*syntax.Def)
}

func TestALocalOrADefHidesABuiltin(t *testing.T) {
	d, def := last(program(t, "def not(x) = x\ndef f(sleep) = (print, not, sleep, sleep)"))
	items := def.Body.(*syntax.Tuple).Items
	if !d.IsBuiltin(items[0], syntax.PrintLine) || d.Def(items[0]) != nil {
		t.Error("print is not the built-in")
	}
	if d.IsBuiltin(items[1], syntax.Not) || d.Def(items[1]) == nil {
		t.Error("not is not the def")
	}
	if d.IsBuiltin(items[2], syntax.Sleep) || d.Binder(items[2]) != def.Params[0] || d.Uses(def.Params[0]) != 2 {
		t.Error("sleep is not the parameter, used twice")
	}
}

func TestEffects(t *testing.T) {
	const prelude = "def ping(n) = if true then pong(n) else ()\ndef pong(n) = print(n); ping(n)\n" +
		"def later(a)(b) = sleep(1)\ndef ratio = 1 / 1\n"
	const prints, sleeps = syntax.Computes | syntax.Prints, syntax.Computes | syntax.Sleeps
	for body, want := range map[string]struct{ evaluated, reached syntax.Effect }{
		`Some(1)`:             {0, 0},
		`ping("a")`:           {prints, prints},
		`ping`:                {0, prints},
		`fun x -> print(x)`:   {0, prints},
		`later(1)`:            {syntax.Computes, sleeps},
		`later(1)(2)`:         {sleeps, sleeps},
		`ratio`:               {syntax.Computes | syntax.Faults, syntax.Computes | syntax.Faults},
		`print("a"); f(())`:   {prints | syntax.Calls, prints | syntax.Calls},
		`let print = 1 in ()`: {syntax.Computes, syntax.Computes},
	} {
		p := program(t, prelude+"def subject(f) = "+body)
		d, def := last(p)
		subject, _ := p.Value("subject")
		if d.Effects(def.Body) != want.evaluated || p.Reaches(subject) != want.reached {
			t.Errorf("%s does %b and reaches %b, want %b", body, d.Effects(def.Body), p.Reaches(subject), want)
		}
	}
}

func TestEffectsGoRoundACycleWithASyntaxError(t *testing.T) {
	const text = "def broken() = (whole(); print(\"a\") +)\ndef whole() = broken()\n"
	p := resolved.Of(check.File(syntax.Parse(text, syntax.Channels), nil))
	for _, name := range []string{"broken", "whole"} {
		s, _ := p.Value(name)
		if p.Reaches(s)&syntax.Prints == 0 {
			t.Errorf("%s does not reach print", name)
		}
	}
}

func TestHoldsFunction(t *testing.T) {
	const prelude = "type Tree = Leaf(Int -> Int) | Node(List(Tree))\ntype Nat = Zero | Next(Nat)\n"
	for written, want := range map[string]bool{
		"Tree": true, "Nat": false, "Option(Int) * Option(Tree)": true, "ChanRef(Tree)": false,
	} {
		p := program(t, prelude+"def f(x: "+written+") = x")
		f, _ := p.Value("f")
		if p.HoldsFunction(f.Type.Args[0]) != want {
			t.Errorf("%s: want %v", written, want)
		}
	}
}

func TestALoadedProgramHasNoSugarAndTheSameTypes(t *testing.T) {
	expanded := 0
	for _, c := range slices.Concat(cases.Run(), cases.Concurrency(), cases.Protocols()) {
		r := check.File(syntax.Parse(c.Text, c.Calculus), nil)
		if !r.OK() {
			continue
		}
		p, err := resolved.Load(context.Background(), r)
		if err != nil {
			t.Fatalf("%s: %v", c.Name, err)
		}
		for i, item := range p.File.Items {
			if item.Chunk != r.File.Items[i].Chunk {
				expanded++
			}
			syntax.Inspect(item.Decl, func(n syntax.Node) bool {
				if p.Decl(i).Expand(n) != nil {
					t.Errorf("%s: a %T is left", c.Name, n)
				}
				return true
			})
			for j, s := range p.Declared(i) {
				if !types.Identical(s.Type, r.Declared(i)[j].Type) {
					t.Errorf("%s: %s has become %s", c.Name, s.Name, s.Type)
				}
			}
		}
	}
	if expanded == 0 {
		t.Error("no case has sugar")
	}
}
