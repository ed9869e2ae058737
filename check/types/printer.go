package types

import (
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/syntax"
)

// A Printer spells several types with one set of names for their variables.
// Set its options before its first use. It is not safe for concurrent use.
type Printer struct {
	// Written keeps the names that the source gave to variables, and never leaves those out.
	Written bool
	// Explicit writes every mailbox and R.
	Explicit bool
	// Limit, if positive, is how many nodes of a type to write before the rest becomes "…".
	Limit int

	types    []*Type
	uses     map[int]use
	names    map[int]string
	taken    map[string]bool // names of variables and of types
	next     int             // the first generated name that may be free
	binders  []string        // the enclosing Mus' variables, innermost last
	nodesMet int
}

// A use counts a variable's occurrences.
type use struct{ asResult, otherwise int }

// NewPrinter returns a printer for these types and their parts.
// Which mailboxes and Rs it leaves out depends on all of them. Nils are ignored.
func NewPrinter(types ...*Type) *Printer { return &Printer{types: types} }

// String spells t by itself, with variables a, b, c in order of appearance.
func (t *Type) String() string { return NewPrinter(t).String(t) }

// String spells t on one line.
func (p *Printer) String(t *Type) string { return text(p.Syntax(t)) }

// Syntax returns t as a new tree, without spans or parentheses. An invalid part becomes "_".
func (p *Printer) Syntax(t *Type) syntax.Type {
	if p.uses == nil {
		p.uses = map[int]use{}
		p.names = map[int]string{}
		p.taken = map[string]bool{}
		for _, known := range p.types {
			p.nodesMet = 0
			if known != nil {
				p.survey(known, false)
			}
		}
	}
	p.nodesMet = 0
	return p.convert(t)
}

func (p *Printer) pastLimit() bool {
	p.nodesMet++
	return p.Limit > 0 && p.nodesMet > p.Limit
}

// survey counts the uses of variables, and reserves the names that the source chose.
func (p *Printer) survey(t *Type, isResult bool) {
	switch {
	case p.pastLimit():
	case t.Alias != nil:
		p.taken[t.Alias.Name] = true
		for _, arg := range t.Alias.Args {
			p.survey(arg, false)
		}
	case t.Kind == Var:
		u := p.uses[t.ID]
		if isResult {
			u.asResult++
		} else {
			u.otherwise++
		}
		p.uses[t.ID] = u
		if p.keepsName(t) {
			p.name(t)
		}
	default:
		p.taken[typeName(t)] = true
		_, result := t.Effects()
		for i, arg := range t.Args {
			p.survey(arg, result != nil && i == len(t.Args)-1)
		}
	}
}

func (p *Printer) keepsName(v *Type) bool { return p.Written && v.Name != "" }

func (p *Printer) name(v *Type) string {
	name, ok := p.names[v.ID]
	if ok {
		return name
	}
	if p.keepsName(v) {
		for name = v.Name; p.taken[name]; {
			name += "'"
		}
	}
	for ; name == "" || p.taken[name]; p.next++ {
		name = string(rune('a' + p.next%26))
		if p.next >= 26 {
			name += strconv.Itoa(p.next / 26)
		}
	}
	p.names[v.ID] = name
	p.taken[name] = true
	return name
}

func (p *Printer) omitsResult(r *Type) bool {
	if r.Kind == Var {
		return !p.Explicit && !p.keepsName(r) && p.uses[r.ID].otherwise == 0
	}
	return !p.Explicit && (r.Kind == Unit || r.Kind == Invalid)
}

func (p *Printer) omitsMailbox(m *Type) bool {
	u := p.uses[m.ID]
	return m.Kind == Invalid || (m.Kind == Var && !p.keepsName(m) && u.otherwise <= 1 && u.asResult == 0)
}

func (p *Printer) convert(t *Type) syntax.Type {
	if p.pastLimit() {
		return p.applied("…", nil)
	}
	if t.Alias != nil {
		return p.applied(t.Alias.Name, t.Alias.Args)
	}
	switch t.Kind {
	case Invalid:
		return &syntax.TypeWild{}
	case Var:
		return &syntax.TypeVar{Name: p.name(t)}
	case Product:
		return &syntax.TypeBinary{Op: syntax.Mul, X: p.convert(t.Args[0]), Y: p.convert(t.Args[1])}
	case Sum:
		return &syntax.TypeBinary{Op: syntax.Add, X: p.convert(t.Args[0]), Y: p.convert(t.Args[1])}
	case Func:
		return p.arrow(t)
	case Mu:
		return p.mu(t)
	case End:
		return &syntax.TypeEnd{}
	case Give, Take:
		return &syntax.TypeStep{Op: directions[t.Kind], Payload: p.convert(t.Args[0]), Next: p.convert(t.Args[1])}
	case Pick, Offer:
		return p.choice(t)
	case Bound:
		if t.ID < len(p.binders) {
			return p.applied(p.binders[len(p.binders)-1-t.ID], nil)
		}
		return p.applied(t.Name, nil)
	case Actor:
		if p.omitsResult(t.Args[1]) {
			return p.applied(typeName(t), t.Args[:1])
		}
	}
	return p.applied(typeName(t), t.Args)
}

func (p *Printer) arrow(t *Type) syntax.Type {
	arrow := &syntax.TypeArrow{From: p.convert(t.Args[0])}
	mailbox, result := t.Effects()
	switch {
	case mailbox == nil:
	case !p.omitsResult(result):
		arrow.Mailbox = p.convert(mailbox)
		arrow.Result = p.convert(result)
	case !p.omitsMailbox(mailbox):
		arrow.Mailbox = p.convert(mailbox)
	}
	arrow.To = p.convert(t.Args[1])
	return arrow
}

var directions = map[Kind]syntax.Op{Give: syntax.Give, Pick: syntax.Give, Take: syntax.Take, Offer: syntax.Take}

func (p *Printer) choice(t *Type) syntax.Type {
	choice := &syntax.TypeChoice{Op: directions[t.Kind]}
	for _, label := range t.Args {
		branch := &syntax.Branch{Name: &syntax.Ident{Name: label.Name}}
		payload, next := label.Step()
		for ; payload != nil && payload.Kind == Product && payload.Alias == nil; payload = payload.Args[1] {
			branch.Fields = append(branch.Fields, p.convert(payload.Args[0]))
		}
		if payload != nil {
			branch.Fields = append(branch.Fields, p.convert(payload))
		}
		branch.Next = p.convert(next)
		choice.Branches = append(choice.Branches, branch)
	}
	return choice
}

func (p *Printer) mu(t *Type) syntax.Type {
	name := t.Name
	if name == "" {
		name = "X"
	}
	for base, n := name, len(p.binders); p.taken[name] || slices.Contains(p.binders, name); n++ {
		name = base + strconv.Itoa(n)
	}
	p.binders = append(p.binders, name)
	body := p.convert(t.Args[0])
	p.binders = p.binders[:len(p.binders)-1]
	return &syntax.TypeMu{Var: &syntax.Ident{Name: name}, Body: body}
}

func (p *Printer) applied(name string, args []*Type) syntax.Type {
	applied := &syntax.TypeName{Name: &syntax.Ident{Name: name}}
	for _, arg := range args {
		applied.Args = append(applied.Args, p.convert(arg))
	}
	return applied
}

var kindNames = map[Kind]string{
	Unit: "Unit", Int: "Int", Bool: "Bool", String: "String", List: "List", Chan: "ChanRef", Actor: "ActorRef", Dual: "Dual",
}

func typeName(t *Type) string {
	if t.isDeclared() {
		return t.Name
	}
	return kindNames[t.Kind]
}
