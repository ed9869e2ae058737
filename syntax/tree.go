package syntax

import "github.com/metaphor/metaphor/syntax/internal/ast"

// The tree is declared in internal/ast, where its fields are described, so that the parser and the printer
// can use it while this package uses them. Here it gets the names by which everyone else knows it.

// Places, and what is said about them.
type (
	Span       = ast.Span
	Diagnostic = ast.Diagnostic
	Related    = ast.Related
	Fix        = ast.Fix
	Edit       = ast.Edit
)

// The parts of a [File].
type (
	Item  = ast.Item
	Chunk = ast.Chunk
)

// The sorts of node, and the nodes that are of none or of several.
type (
	Node    = ast.Node
	Decl    = ast.Decl
	Expr    = ast.Expr
	Pattern = ast.Pattern
	Type    = ast.Type
	Process = ast.Process
	Ident   = ast.Ident
	Bad     = ast.Bad
)

// Declarations.
type (
	Imports  = ast.Imports
	Import   = ast.Import
	Def      = ast.Def
	TypeDecl = ast.TypeDecl
	Variant  = ast.Variant
	Alias    = ast.Alias
	Config   = ast.Config
)

// Expressions.
type (
	Var       = ast.Var
	Ctor      = ast.Ctor
	Int       = ast.Int
	String    = ast.String
	Bool      = ast.Bool
	Hole      = ast.Hole
	Paren     = ast.Paren
	Tuple     = ast.Tuple
	List      = ast.List
	Annotated = ast.Annotated
	Apply     = ast.Apply
	Record    = ast.Record
	Access    = ast.Access
	Prim      = ast.Prim
	Negate    = ast.Negate
	Binary    = ast.Binary
	Let       = ast.Let
	Seq       = ast.Seq
	If        = ast.If
	Fun       = ast.Fun
	Rec       = ast.Rec
	Case      = ast.Case
	Select    = ast.Select
	Choice    = ast.Choice
	Offer     = ast.Offer
	Arm       = ast.Arm
)

// Patterns.
type (
	PatVar     = ast.PatVar
	PatWild    = ast.PatWild
	PatLiteral = ast.PatLiteral
	PatParen   = ast.PatParen
	PatTuple   = ast.PatTuple
	PatList    = ast.PatList
	PatCons    = ast.PatCons
	PatCtor    = ast.PatCtor
	PatFields  = ast.PatFields
	PatInject  = ast.PatInject
	PatOr      = ast.PatOr
	PatTyped   = ast.PatTyped
)

// Types and protocols.
type (
	TypeName   = ast.TypeName
	TypeVar    = ast.TypeVar
	TypeWild   = ast.TypeWild
	TypeParen  = ast.TypeParen
	TypeBinary = ast.TypeBinary
	TypeArrow  = ast.TypeArrow
	TypeMu     = ast.TypeMu
	TypeStep   = ast.TypeStep
	TypeChoice = ast.TypeChoice
	Branch     = ast.Branch
	TypeEnd    = ast.TypeEnd
)

// Configurations.
type (
	New    = ast.New
	Par    = ast.Par
	Group  = ast.Group
	Buffer = ast.Buffer
	Thread = ast.Thread
	Actor  = ast.Actor
)

// A Style is the way an argument is written after a function or constructor.
type Style = ast.Style

// The styles: f(x), f x and ⟨L = x⟩.
const (
	Call   = ast.Call
	Spaced = ast.Spaced
	Angled = ast.Angled
)

// Inspect calls visit on n and, unless visit returns false, on everything below it in source order.
func Inspect(n Node, visit func(Node) bool) { ast.Inspect(n, visit) }

// Children calls visit on each direct child of n, in source order.
func Children(n Node, visit func(Node)) { ast.Children(n, visit) }

// Rewrite returns a copy of n in which replace has been applied to each direct child, in source order.
// A replacement must be of its child's sort: an [Expr] for an Expr, an *[Arm] for an *Arm.
func Rewrite[N Node](n N, replace func(Node) Node) N { return ast.Rewrite(n, replace) }

// Unparen returns n without the parentheses around it.
func Unparen[N Node](n N) N { return ast.Unparen(n) }

// Bare returns an expression or a pattern without the parentheses, annotations and "return"s around it.
func Bare[N Node](n N) N { return ast.Bare(n) }

// Alternatives returns the patterns between the bars of an arm's pattern, or else that pattern.
func Alternatives(p Pattern) []Pattern { return ast.Alternatives(p) }

// IndexOfName returns the position of a name among those of some fields, or -1.
func IndexOfName(names []*Ident, text string) int { return ast.IndexOfName(names, text) }

// IsWhen reports whether n is written "when C then M".
func IsWhen(n Node) bool { return ast.IsWhen(n) }
