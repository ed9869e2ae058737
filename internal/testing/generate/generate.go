// Package generate writes random programs for property tests.
//
// A program is a plan of messages among a few processes (plan.go), filled in with expressions
// that are made to fit a type (expr.go). It is built as text, without the printer or the checker,
// so that it can test them. What only extended programs do must draw no random number for the
// others, whose seeds keep their programs.
package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// Program returns the source of a small, well-typed, concurrent program that ends on every
// schedule. It may race, deadlock or fault. The same arguments give the same text.
func Program(seed uint64, c syntax.Calculus) string {
	g := newGenerator(seed, uint64(c), c)
	g.style = style{
		wait:        g.actors && g.chance(45),
		selective:   g.actors && g.chance(50),
		choose:      !g.actors && g.chance(25),
		oneType:     !g.actors && g.chance(20),
		config:      g.chance(20),
		faults:      g.chance(20),
		clashes:     g.chance(40),
		symbols:     g.chance(15),
		hidesOption: g.chance(10),
	}
	return g.file(seed)
}

func newGenerator(seed, stream uint64, c syntax.Calculus) *generator {
	return &generator{
		random:  rand.New(rand.NewPCG(seed, stream)),
		actors:  c == syntax.Actors,
		taken:   map[string]bool{},
		written: map[string]bool{},
	}
}

func (g *generator) file(seed uint64) string {
	g.nameHelpers()
	main := g.program()
	g.decls = append(g.decls, main)
	if g.chance(25) {
		g.random.Shuffle(len(g.decls), func(i, j int) { g.decls[i], g.decls[j] = g.decls[j], g.decls[i] })
	}
	text := strings.Join(g.decls, "\n\n")
	if g.chance(15) {
		text = g.withComments(text)
	}
	text += g.sugarDeclarations()
	return fmt.Sprintf("// Generated from seed %d.\n%s\n", seed, text)
}

// withComments puts comments after and between some lines, for the translations to carry along.
func (g *generator) withComments(text string) string {
	lines := strings.Split(text, "\n")
	for i := range lines {
		lines[i] += pick(g, "", "", "", " // a remark", "\n  // a remark on a line of its own")
	}
	return strings.Join(lines, "\n")
}

// A style is the part of the language that one program may use. Translations treat a program
// without an extension differently, so leaving things out matters as much as putting them in.
type style struct {
	wait, selective, choose bool
	oneType                 bool // every channel carries the same type
	config                  bool
	faults                  bool
	clashes                 bool // use the names that translations and the stepper like
	symbols                 bool // use the paper's spellings
	hidesOption             bool // declare other things called Option, Some and None
	additions
}

type generator struct {
	style
	random    *rand.Rand
	sugar     *rand.Rand // nil if the program has none
	sugarUsed bool
	actors    bool
	decls     []string
	taken     map[string]bool   // top-level names
	helpers   map[string]string // what this program calls each helper
	written   map[string]bool   // helpers that are already in decls
}

func (g *generator) chance(percent int) bool { return g.random.IntN(100) < percent }

func pick[T any](g *generator, choices ...T) T { return choices[g.random.IntN(len(choices))] }

// spell chooses between a token's two spellings.
func (g *generator) spell(ascii, symbol string) string {
	if g.symbols {
		return symbol
	}
	return ascii
}

// declare adds a declaration, now and then with documentation.
func (g *generator) declare(format string, args ...any) {
	decl := fmt.Sprintf(format, args...)
	if g.chance(20) {
		decl = "// A comment to keep.\n" + decl
	}
	g.decls = append(g.decls, decl)
}

// A code is the text of an expression, and how loosely it holds together.
type code struct {
	text  string
	level level
}

// A level is a precedence.
type level int

const (
	atomic   level = iota // a name, a literal, a call, or anything in brackets
	applied               // a keyword or a function, with operands after it
	operated              // has an operator outside all brackets
	open                  // reaches as far right as it can
)

// of formats an expression that binds as tightly as l.
func (l level) of(format string, args ...any) code { return code{fmt.Sprintf(format, args...), l} }

func (c code) String() string { return c.text }

// at returns text that can stand where the grammar wants level l.
func (c code) at(l level) string {
	if c.level > l {
		return "(" + c.text + ")"
	}
	return c.text
}

func binary(x code, op string, y code) code {
	return operated.of("%s %s %s", x.at(applied), op, y.at(applied))
}

func sequence(first, rest code) code { return open.of("%s;\n%s", first.at(operated), rest) }

func commas(items []code) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.text
	}
	return strings.Join(texts, ", ")
}

func call(fn code, args ...code) code { return atomic.of("%s(%s)", fn.at(atomic), commas(args)) }

func indent(c code) string { return "\n  " + strings.ReplaceAll(c.text, "\n", "\n  ") }

// text returns the declarations so far as a file.
func (g *generator) text(seed uint64) string {
	return fmt.Sprintf("// Generated from seed %d.\n%s\n", seed, strings.Join(g.decls, "\n\n"))
}
