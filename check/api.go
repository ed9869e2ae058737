// Package check finds the types of a λch or λact file, and its mistakes.
//
// This file has the package's signatures only; the checker replaces it in the next commit.
package check

import (
	"github.com/metaphor/metaphor/internal/types"
	"github.com/metaphor/metaphor/syntax"
)

// A Result is what is known about one version of a file. It is immutable and safe for concurrent use.
type Result struct {
	File        *syntax.File
	Diagnostics []syntax.Diagnostic // syntax errors too; in order, with spans that count from the file's start
}

// File checks f, reusing what it can of previous, which may be nil and stays valid.
func File(f *syntax.File, previous *Result) *Result { panic("not written yet") }

// OK reports whether the file has no errors. It may have warnings.
func (r *Result) OK() bool { panic("not written yet") }

// A Kind says what a name stands for.
type Kind uint8

// The kinds of [Symbol].
const (
	Local        Kind = iota // bound by a pattern, "rec" or "new"
	Definition               // a "def" or a built-in function
	Constructor              // its Type is a function if it has a payload
	TypeName                 // a "type" or a built-in type
	Alias                    // its Type is the expansion
	TypeVariable             // a declaration's parameter, a variable written in a def, or a mu's variable
)

// A Symbol is something that has a name. Two are the same if their Kind, Name and Node are.
type Symbol struct {
	Kind Kind
	Name string
	Item int         // the item that declares it, or -1 if it is built in
	Node syntax.Node // the *Ident or *PatVar that declares it, or a type variable's first *TypeVar; nil if built in
	Type *types.Type // a declared type's parameters are the variables 0, 1, …
}

// Value returns the top-level definition or constructor of that name, built-ins included.
func (r *Result) Value(name string) (Symbol, bool) { panic("not written yet") }

// Type returns the type or alias of that name, built-ins included.
func (r *Result) Type(name string) (Symbol, bool) { panic("not written yet") }

// Declared returns what an item declares: a def; an alias; or a type, then its constructors.
func (r *Result) Declared(item int) []Symbol { panic("not written yet") }

// Builtins returns the built-in names of the file's calculus that the file does not hide.
func (r *Result) Builtins() []Symbol { panic("not written yet") }

// Constructors returns the cases of a [types.Data] type, with its arguments put into their payloads.
func (r *Result) Constructors(t *types.Type) []types.Constructor { panic("not written yet") }

// Main returns the item that is the program: "def main" without parameters, or a config.
func (r *Result) Main() (item int, ok bool) { panic("not written yet") }

// Mentions returns, in order, the items that refer to a top-level or built-in symbol.
func (r *Result) Mentions(s Symbol) []int { panic("not written yet") }

// Facts describe the nodes of an item, and of the others in its recursive group.
// Their variables are numbered as in the types of that group's definitions.
type Facts struct{}

// Facts returns the facts about an item, checking it again if they are not at hand.
func (r *Result) Facts(item int) *Facts { panic("not written yet") }

// TypeOf returns the type of an expression, a pattern or a name, or what a written type means; else nil.
func (f *Facts) TypeOf(n syntax.Node) *types.Type { panic("not written yet") }

// Expected returns the type that the surroundings of an expression or pattern ask for; else nil.
func (f *Facts) Expected(n syntax.Node) *types.Type { panic("not written yet") }

// Actor returns the mailbox and R of the actor that runs e. They are nil in λch.
func (f *Facts) Actor(e syntax.Expr) (mailbox, result *types.Type) { panic("not written yet") }

// Symbol returns what a *Var, *Ctor, *PatVar, *TypeVar or *Ident declares or refers to.
func (f *Facts) Symbol(n syntax.Node) (Symbol, bool) { panic("not written yet") }

// Instance returns what the variables in the type of a definition stand for at one use of it.
func (f *Facts) Instance(v *syntax.Var) types.Substitution { panic("not written yet") }

// Scope returns the local names visible at e, innermost first.
func (f *Facts) Scope(e syntax.Expr) []Symbol { panic("not written yet") }
