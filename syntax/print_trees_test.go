package syntax

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A treeMaker builds random trees with no spans and no parentheses. They need not type-check.
type treeMaker struct{ *rand.Rand }

func oneOf[T any](m treeMaker, choices ...T) T { return choices[m.IntN(len(choices))] }

func several[T any](m treeMaker, least, depth int, build func(int) T) []T {
	items := make([]T, least+m.IntN(3))
	for i := range items {
		items[i] = build(depth)
	}
	return items
}

func maybe[T any](m treeMaker, depth int, build func(int) T) (none T) {
	if m.IntN(2) == 0 {
		return none
	}
	return build(depth)
}

func (m treeMaker) lower(int) *Ident {
	return &Ident{Name: oneOf(m, "x", "ch'", "größe", "aLongerName", "as", "closed", "after")}
}
func (m treeMaker) upper() *Ident { return &Ident{Name: oneOf(m, "A", "Some", "ALongerConstructor")} }
func (m treeMaker) style() Style  { return oneOf(m, Call, Call, Spaced, Angled) }

func (m treeMaker) field(int) *Ident { return oneOf(m, m.lower(0), m.lower(0), &Ident{Name: "mu"}) }

func (m treeMaker) fields(count int) (names []*Ident) {
	for range count {
		names = append(names, m.field(0))
	}
	return names
}

func (m treeMaker) literal() Expr {
	return oneOf[Expr](m, &Int{Value: oneOf[int64](m, 0, 7, -1, math.MinInt64)}, &Bool{Value: true},
		&String{Value: oneOf(m, "", "a // b", "\"\\\n\t\r\x1b😀")})
}

func (m treeMaker) decl(depth int) Decl {
	switch m.IntN(9) {
	case 8:
		fields := several(m, 1, 1, m.typ)
		return &TypeDecl{Name: m.upper(), Variants: []*Variant{{Name: m.upper(), Names: m.fields(len(fields)), Fields: fields}}}
	case 4:
		return &TypeDecl{Name: m.upper(), Protocol: m.protocol(depth)}
	case 0:
		variant := func(int) *Variant { return &Variant{Name: m.upper(), Fields: several(m, 0, 1, m.typ)} }
		return &TypeDecl{Name: m.upper(), Params: several(m, 0, 0, m.lower), Variants: several(m, 1, 0, variant)}
	case 1:
		variant := func(int) *Variant { return &Variant{Name: m.upper(), Fields: []Type{m.typ(2)}} }
		return &TypeDecl{Name: m.upper(), Variants: several(m, 1, 0, variant), Angled: true, Sign: "≜"}
	case 2:
		return &Alias{Name: m.upper(), Params: several(m, 0, 0, m.lower), Type: m.typ(depth)}
	case 3:
		return &Config{Body: m.process(depth)}
	}
	return &Def{Name: m.lower(0), Params: several(m, 0, 2, m.typed), Result: maybe(m, 1, m.typ), Receives: maybe(m, 1, m.typ), Body: m.expr(depth)}
}

func (m treeMaker) expr(depth int) Expr {
	if depth--; depth < 0 || m.IntN(6) == 0 {
		return oneOf[Expr](m, m.literal(), &Var{Name: m.lower(0).Name}, &Ctor{Name: m.upper().Name}, &Hole{}, &Tuple{},
			&Prim{Op: Receive}, &Prim{Op: oneOf(m, Self, NewCh)})
	}
	switch m.IntN(20) {
	case 17:
		return &Access{X: m.expr(depth), Name: m.field(0)}
	case 18:
		values := several(m, 1, depth, m.expr)
		return &Record{Name: m.upper(), Base: maybe(m, depth, m.expr), Names: m.fields(len(values)), Values: values}
	case 19:
		return &If{When: true, Cond: m.expr(depth), Then: m.expr(depth), Else: &Tuple{}}
	case 0:
		return &Tuple{Items: several(m, 2, depth, m.expr)}
	case 1:
		return &List{Items: several(m, 0, depth, m.expr)}
	case 2:
		return &Annotated{X: m.expr(depth), Type: m.typ(2)}
	case 3:
		return &Apply{Fn: m.expr(depth), Arg: m.expr(depth), Style: oneOf(m, Call, Spaced)}
	case 4:
		return &Apply{Fn: &Ctor{Name: m.upper().Name}, Arg: m.expr(depth), Style: m.style()}
	case 5:
		return &Prim{Op: oneOf(m, Return, Inl, Fork, Take, Wait, NewChOf), Args: []Expr{m.expr(depth)}}
	case 6:
		return &Prim{Op: oneOf(m, Give, Send, Choose), Args: []Expr{m.expr(depth), m.expr(depth)}}
	case 7:
		return &Negate{X: m.expr(depth)}
	case 8:
		return &Let{Pattern: m.typed(2), Sign: oneOf(m, "", "<=", "⇐"), Value: m.expr(depth), Body: m.expr(depth)}
	case 9:
		return &Seq{First: m.expr(depth), Rest: m.expr(depth)}
	case 10:
		return &If{Cond: m.expr(depth), Then: m.expr(depth), Else: m.expr(depth)}
	case 11:
		if m.IntN(3) == 0 {
			return &Rec{Name: m.lower(0), Param: m.typed(2), Arrow: oneOf(m, "", "."), Body: m.expr(depth)}
		}
		return &Fun{Keyword: oneOf(m, "", "λ"), Arrow: oneOf(m, "", "."), Params: several(m, 1, 2, m.typed), Body: m.expr(depth)}
	case 12:
		return &Case{Subject: m.expr(depth), Arms: several(m, 1, depth, m.arm)}
	case 13:
		if m.IntN(2) == 0 {
			return &Select{Arms: several(m, 0, depth, m.arm), After: m.offer(After, depth)}
		}
		return &Select{Arms: several(m, 1, depth, m.arm)}
	case 14:
		offers := several(m, 0, 0, func(int) *Offer { return m.offer(oneOf(m, Take, Take, Give, Closed), depth) })
		return &Choice{Offers: slices.Insert(offers, m.IntN(len(offers)+1), m.offer(oneOf(m, Take, After, Else), depth))}
	}
	return &Binary{Op: Or + Op(m.IntN(int(Rem-Or)+1)), X: m.expr(depth), Y: m.expr(depth)}
}

func (m treeMaker) arm(depth int) *Arm {
	arm := &Arm{Pattern: m.pattern(2), Arrow: oneOf(m, "", "↦"), Body: m.expr(depth)}
	if m.IntN(3) == 0 {
		arm.Pattern = &PatOr{Items: several(m, 2, 2, m.typed)}
	}
	if m.IntN(3) == 0 {
		arm.Guard = m.expr(depth)
	}
	return arm
}

func (m treeMaker) offer(op Op, depth int) *Offer {
	offer := &Offer{Op: op, Arrow: oneOf(m, "", "↦"), Body: m.expr(depth)}
	for range op.Primitive().Operands {
		offer.Args = append(offer.Args, m.expr(depth))
	}
	if op == Take {
		offer.Pattern = maybe(m, 2, m.typed)
	}
	return offer
}

func (m treeMaker) typed(depth int) Pattern {
	if m.IntN(6) == 0 {
		return &PatTyped{X: m.pattern(depth), Type: m.typ(2)}
	}
	return m.pattern(depth)
}

func (m treeMaker) pattern(depth int) Pattern {
	if depth--; depth < 0 || m.IntN(2) == 0 {
		return oneOf[Pattern](m, &PatVar{Name: m.lower(0).Name}, &PatWild{}, &PatLiteral{Value: m.literal()}, &PatTuple{}, &PatCtor{Name: m.upper()})
	}
	switch m.IntN(6) {
	case 5:
		items := several(m, 1, depth, m.typed)
		return &PatCtor{Name: m.upper(), Arg: &PatFields{Names: m.fields(len(items)), Items: items, Open: m.IntN(2) == 0}}
	case 0:
		return &PatTuple{Items: several(m, 2, depth, m.typed)}
	case 1:
		return &PatList{Items: several(m, 0, depth, m.typed)}
	case 2:
		return &PatCons{Head: m.typed(depth), Tail: m.typed(depth)}
	case 3:
		return &PatInject{Op: Inr, Arg: m.typed(depth)}
	}
	return &PatCtor{Name: m.upper(), Arg: m.typed(depth), Style: m.style()}
}

func (m treeMaker) typ(depth int) Type {
	if depth--; depth < 0 || m.IntN(3) == 0 {
		return oneOf[Type](m, &TypeVar{Name: "a"}, &TypeWild{}, &TypeName{Name: &Ident{Name: "Unit"}, Spelling: "1"})
	}
	switch m.IntN(5) {
	case 3:
		return m.protocol(depth)
	case 0:
		return &TypeName{Name: m.upper(), Args: several(m, 0, depth, m.typ)}
	case 1:
		return &TypeBinary{Op: oneOf(m, Add, Mul), X: m.typ(depth), Y: m.typ(depth)}
	case 2:
		return &TypeMu{Keyword: oneOf(m, "", "μ"), Var: m.upper(), Body: m.typ(depth)}
	}
	arrow := &TypeArrow{From: m.typ(depth), Mailbox: maybe(m, depth, m.typ), To: m.typ(depth), Arrow: oneOf(m, "", "→")}
	if arrow.Mailbox != nil {
		arrow.Result = maybe(m, depth, m.typ)
	}
	return arrow
}

func (m treeMaker) protocol(depth int) Type {
	next := func() Type { return oneOf(m, m.typ(depth), Type(&TypeEnd{})) }
	if m.IntN(2) == 0 {
		return &TypeStep{Op: oneOf(m, Give, Take), Payload: m.typ(depth), Next: next()}
	}
	branch := func(int) *Branch { return &Branch{Name: m.upper(), Fields: several(m, 0, 1, m.typ), Next: next()} }
	return &TypeChoice{Op: oneOf(m, Give, Take), Branches: several(m, 1, 0, branch)}
}

func (m treeMaker) process(depth int) Process {
	switch depth--; {
	case depth < 0 || m.IntN(4) == 0:
		buffer := &Buffer{Name: m.lower(0), Values: several(m, 0, 1, m.expr), Capacity: oneOf[Expr](m, nil, &Int{Value: 2}), Closed: m.IntN(2) == 0}
		return oneOf[Process](m, buffer, &Thread{Main: m.IntN(2) == 0, Body: m.expr(2)},
			&Actor{Main: m.IntN(2) == 0, Name: m.lower(0), Body: m.expr(2), Values: several(m, 0, 1, m.expr)})
	case m.IntN(2) == 0:
		return &New{Keyword: oneOf(m, "", "ν"), Name: m.lower(0), Type: maybe(m, 1, m.typ), Body: m.process(depth), Tight: oneOf(m, false, true)}
	}
	return &Par{Spelling: oneOf(m, "", "∥"), Left: m.process(depth), Right: m.process(depth)}
}
