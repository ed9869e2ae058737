// Package ast declares the syntax tree of λch and λact, and the table of primitives.
//
// Package syntax gives each name that others need an alias, so a new node or Op needs a line there too.
package ast

// Where a token has several spellings, a string field (Keyword, Sign, Arrow, Spelling) holds
// the one that was written. In a tree built by hand, "" stands for the usual ASCII one.

// A Node is any part of a tree. All nodes are pointers.
type Node interface{ Pos() Span }

type (
	// A Decl is a top-level declaration.
	Decl interface {
		Node
		decl()
	}
	// An Expr is a value or a computation.
	Expr interface {
		Node
		expr()
	}
	// A Pattern takes a value apart.
	Pattern interface {
		Node
		pattern()
	}
	// A Type is a type as written.
	Type interface {
		Node
		typ()
	}
	// A Process is what the paper calls a configuration.
	Process interface {
		Node
		process()
	}
)

// An Ident is a name that is not an expression, pattern or type by itself.
// Name is empty where a syntax error left it out.
type Ident struct {
	Span
	Name string
}

// Bad stands for an expression, pattern or type that a syntax error left out or garbled.
type Bad struct{ Span }

// A Style is the way an argument is written after a function or constructor.
type Style uint8

const (
	Call   Style = iota // f(x), and f(x, y) or f() if the argument is a tuple
	Spaced              // f x
	Angled              // ⟨L = x⟩
)

// Declarations.
type (
	// Def is "def Name(Params[0])(Params[1]): Result receives Receives = Body".
	// As in a call, "(x)" is just x, while "()" and "(x, y)" are tuples.
	Def struct {
		Span
		Name             *Ident
		Params           []Pattern
		Result, Receives Type // either may be nil
		Sign             string
		Body             Expr
	}
	// TypeDecl is "type Name(Params) = Variants", or "type Name(Params) = Protocol".
	TypeDecl struct {
		Span
		Name     *Ident
		Params   []*Ident
		Sign     string
		Variants []*Variant
		Angled   bool // written ⟨L: A, M: B⟩
		Protocol Type // a [TypeStep] or a [TypeChoice], in place of Variants; else nil
	}
	// Variant is one constructor of a [TypeDecl]. Several fields make a tuple payload.
	Variant struct {
		Span
		Name   *Ident
		Fields []Type
		Names  []*Ident // one for each field, or nil
	}
	// Alias is "alias Name(Params) = Type".
	Alias struct {
		Span
		Name   *Ident
		Params []*Ident
		Sign   string
		Type   Type
	}
	// Config is "config Body".
	Config struct {
		Span
		Body Process
	}
)

// Expressions.
type (
	// Var is a lower-case name.
	Var struct {
		Span
		Name string
	}
	// Ctor is a constructor. With a payload it is the Fn of an [Apply].
	Ctor struct {
		Span
		Name string
	}
	// Int is an integer. A minus sign directly on a literal is part of it.
	Int struct {
		Span
		Value int64
	}
	// String is a string, with its escapes resolved.
	String struct {
		Span
		Value string
	}
	// Bool is "true" or "false".
	Bool struct {
		Span
		Value bool
	}
	// Hole is "?".
	Hole struct{ Span }
	// Paren is "(X)".
	Paren struct {
		Span
		X Expr
	}
	// Tuple is "()" or has at least two items: (a, b, c) means (a, (b, c)).
	Tuple struct {
		Span
		Items []Expr
	}
	// List is "[Items]".
	List struct {
		Span
		Items []Expr
	}
	// Annotated is "(X : Type)".
	Annotated struct {
		Span
		X    Expr
		Type Type
	}
	// Apply applies a function or constructor. In f(x) the Arg is x, not a [Paren].
	Apply struct {
		Span
		Fn, Arg Expr
		Style   Style
	}
	// Prim is a keyword with none, one or two operands, such as "self" or "give v c".
	Prim struct {
		Span
		Op   Op
		Args []Expr
	}
	// Negate is "-X".
	Negate struct {
		Span
		X Expr
	}
	// Binary is "X Op Y".
	Binary struct {
		Span
		Op       Op
		OpSpan   Span // in the chunk, like a node's
		Spelling string
		X, Y     Expr
	}
	// Let is "let Pattern = Value in Body".
	Let struct {
		Span
		Pattern     Pattern
		Sign        string
		Value, Body Expr
	}
	// Seq is "First; Rest".
	Seq struct {
		Span
		First, Rest Expr
	}
	// If is "if Cond then Then else Else", or "when Cond then Then".
	If struct {
		Span
		Cond, Then, Else Expr
		When             bool // Else is then a "()" that was not written, with an empty span
	}
	// Fun is "fun Params -> Body". Several parameters are curried.
	Fun struct {
		Span
		Keyword, Arrow string
		Params         []Pattern
		Body           Expr
	}
	// Rec is "rec Name Param -> Body".
	Rec struct {
		Span
		Name  *Ident
		Param Pattern
		Arrow string
		Body  Expr
	}
	// Case is "case Subject { Arms }".
	Case struct {
		Span
		Subject Expr
		Arms    []*Arm
	}
	// Select is the selective "receive { Arms | After }". After may be nil, and with one Arms may be
	// empty. A plain receive is a [Prim].
	Select struct {
		Span
		Arms  []*Arm
		After *Offer
	}
	// Choice is "choose { Offers }". The paper's "choose c d" is a [Prim].
	Choice struct {
		Span
		Offers []*Offer
	}
	// Offer is "Op Args as Pattern -> Body", where Op is [Take], [Give], [Closed], [After] or [Else].
	// Only a Take may have a Pattern.
	Offer struct {
		Span
		Op      Op
		Args    []Expr
		Pattern Pattern
		Arrow   string
		Body    Expr
	}
	// Arm is "Pattern when Guard -> Body". Guard may be nil.
	Arm struct {
		Span
		Pattern     Pattern
		Arrow       string
		Guard, Body Expr
	}
)

// Patterns.
type (
	// PatVar binds a name.
	PatVar struct {
		Span
		Name string
	}
	// PatWild is "_".
	PatWild struct{ Span }
	// PatLiteral matches one [Int], [String] or [Bool].
	PatLiteral struct {
		Span
		Value Expr
	}
	// PatParen is "(X)".
	PatParen struct {
		Span
		X Pattern
	}
	// PatTuple is "()" or has at least two items, like a [Tuple].
	PatTuple struct {
		Span
		Items []Pattern
	}
	// PatList is "[Items]".
	PatList struct {
		Span
		Items []Pattern
	}
	// PatCons is "Head :: Tail".
	PatCons struct {
		Span
		Head, Tail Pattern
	}
	// PatCtor matches a constructor. Arg is nil if no payload is written.
	PatCtor struct {
		Span
		Name  *Ident
		Arg   Pattern
		Style Style
	}
	// PatInject is "inl Arg" or "inr Arg".
	PatInject struct {
		Span
		Op  Op
		Arg Pattern
	}
	// PatOr is "A | B", the whole pattern of an [Arm]. Its alternatives bind the same names.
	PatOr struct {
		Span
		Items []Pattern
	}
	// PatTyped is "X : Type".
	PatTyped struct {
		Span
		X    Pattern
		Type Type
	}
)

// Types.
type (
	// TypeName is "Name(Args)": a built-in, a declared type, an alias or a mu variable.
	TypeName struct {
		Span
		Name     *Ident
		Args     []Type
		Spelling string // "1" for the paper's Unit
	}
	// TypeVar is a lower-case name.
	TypeVar struct {
		Span
		Name string
	}
	// TypeWild is "_".
	TypeWild struct{ Span }
	// TypeParen is "(X)".
	TypeParen struct {
		Span
		X Type
	}
	// TypeBinary is a sum (Op is [Add]) or a product ([Mul]).
	TypeBinary struct {
		Span
		Op       Op
		Spelling string
		X, Y     Type
	}
	// TypeArrow is "From -{Mailbox, Result}-> To". Result, or both effects, may be nil.
	TypeArrow struct {
		Span
		From, Mailbox, Result, To Type
		Arrow                     string
	}
	// TypeMu is "mu Var. Body".
	TypeMu struct {
		Span
		Keyword string
		Var     *Ident
		Body    Type
	}
)

// Configurations.
type (
	// New is "new Name: Type in Body", or "(new Name: Type) Body". Type may be nil.
	New struct {
		Span
		Keyword string
		Name    *Ident
		Type    Type
		Body    Process
		Tight   bool // written (νa)Body, which binds tighter than "||"
	}
	// Par is "Left || Right".
	Par struct {
		Span
		Spelling    string
		Left, Right Process
	}
	// Group is "(X)".
	Group struct {
		Span
		X Process
	}
	// Buffer is "buffer Name [Values]", or with both of its options "closed buffer Name(Capacity) [Values]".
	Buffer struct {
		Span
		Name     *Ident
		Values   []Expr
		Capacity Expr // an [Int], or nil if it is unbounded
		Closed   bool
	}
	// Thread is "thread { Body }" or "main { Body }".
	Thread struct {
		Span
		Main bool
		Body Expr
	}
	// Actor is "actor Name { Body } [Values]", or the same with "main".
	// Values is nil if the brackets are left out.
	Actor struct {
		Span
		Main   bool
		Name   *Ident
		Body   Expr
		Values []Expr
	}
)

// Fallback returns the arm with [After] or [Else], or nil.
func (n *Choice) Fallback() *Offer {
	for _, offer := range n.Offers {
		if offer.Op == After || offer.Op == Else {
			return offer
		}
	}
	return nil
}

// IsNewCh reports whether e is a bare "newCh", which takes a following argument as its capacity.
func IsNewCh(e Expr) bool {
	prim, ok := e.(*Prim)
	return ok && prim.Op == NewCh
}
