// Package types represents the types of λch and λact, as the checker hands them out.
//
// Types are immutable and share their parts, so one with few nodes can stand for a large tree.
// Build them with this package's functions, never with a literal.
package types

// A Kind says which form a type has, and so what its Args are.
type Kind uint8

// The kinds of type.
const (
	Invalid Kind = iota // in a declaration with an error, the part that made no sense
	Unit
	Int
	Bool
	String
	List    // List(Args[0])
	Chan    // ChanRef(Args[0])
	Actor   // ActorRef(Args[0], Args[1]): a mailbox and an R
	Product // Args[0] * Args[1]
	Sum     // Args[0] + Args[1]
	Func    // Args[0] -> Args[1] in λch; Args[0] -{Args[2], Args[3]}-> Args[1] in λact
	Data    // Name(Args), declared by "type"; ID is 0 for the file's own, Builtin, or a greater number for each other module
	Mu      // mu Name. Args[0]
	Bound   // the variable of an enclosing Mu; ID counts the Mus between them
	Var     // the variable number ID; Name is what the source calls it, if anything

	End      // the protocol that is over
	Give     // !Args[0]. Args[1]
	Take     // ?Args[0]. Args[1]
	Pick     // !{ Args }, which are Labels
	Offer    // ?{ Args }, which are Labels
	Protocol // Name(Args), declared by "type"; ID is as for Data
	Dual     // Dual(Args[0]), which is a Protocol
	Label    // a branch, "Name. Args[0]" or "Name(Args[0]). Args[1]"; ID is as for Data
)

// Builtin is the ID that tells the built-in Option from a file's own type of that name.
const Builtin = 1

// MaxSize is the largest [Type.Size] that the checker accepts.
const MaxSize = 1 << 18

// A Type is a type with its aliases expanded. Every variable in a definition's type is quantified.
type Type struct {
	Kind    Kind
	hasVars bool
	size    int32
	open    int32
	ID      int
	Name    string
	Args    []*Type
	Alias   *Alias // how the source spelt this type, or nil; it matters only for printing
}

// An Alias is a use of an abbreviation.
type Alias struct {
	Name string
	Args []*Type
}

// The types that have no parts.
var (
	InvalidType = New(Invalid)
	UnitType    = New(Unit)
	IntType     = New(Int)
	BoolType    = New(Bool)
	StringType  = New(String)
)

// New returns a type of a kind that needs no name or number.
func New(kind Kind, args ...*Type) *Type { return Named(kind, "", 0, args...) }

// Named returns a type of any kind.
func Named(kind Kind, name string, id int, args ...*Type) *Type {
	t := &Type{Kind: kind, Name: name, ID: id, Args: args, size: 1, hasVars: kind == Var || kind == Invalid}
	for _, arg := range args {
		t.hasVars = t.hasVars || arg.hasVars
		t.size = min(t.size+arg.size, MaxSize+1)
		t.open = max(t.open, arg.open)
	}
	switch kind {
	case Bound:
		t.open = int32(id) + 1
	case Mu:
		t.open = max(t.open-1, 0)
	}
	return t
}

// WithArgs returns a type like t, with other parts and no alias.
func (t *Type) WithArgs(args ...*Type) *Type { return Named(t.Kind, t.Name, t.ID, args...) }

// WithAlias returns t under another spelling. A nil alias removes the outermost one.
func (t *Type) WithAlias(alias *Alias) *Type {
	spelt := *t
	spelt.Alias = alias
	return &spelt
}

// Ground reports whether t has no variables and no invalid parts.
func (t *Type) Ground() bool { return !t.hasVars }

// Closed reports whether every [Bound] in t has its [Mu] in t.
func (t *Type) Closed() bool { return t.open == 0 }

// Size returns the number of nodes in t as a tree, or MaxSize+1 if there are more than [MaxSize].
func (t *Type) Size() int { return int(t.size) }

// Effects returns the mailbox and R of a reference to an actor or of a λact function, else nils.
func (t *Type) Effects() (mailbox, result *Type) {
	switch {
	case t.Kind == Actor:
		return t.Args[0], t.Args[1]
	case t.Kind == Func && len(t.Args) == 4:
		return t.Args[2], t.Args[3]
	}
	return nil, nil
}

// A Constructor is one case of a [Data] type.
type Constructor struct {
	Name    string
	Payload *Type    // nil if there is none; several fields make a product
	Fields  []string // their names, if they have any. The caller must not change the list
}
