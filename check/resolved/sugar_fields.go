package resolved

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// What named fields stand for, given "type P = P(x: Int, y: Int)":
//
//	P(y = b, ..)             the pattern P(_, b)
//	M.y                      let P(_, y) = M in y; or a case, with an arm for each constructor
//	P(y = M, x = N)          let y = M in P(N, y); or P(N, M), if nobody could tell
//	P(..M, y = N)            let P(x, _) = M in P(x, N)

func (d *Decl) expandPattern(n *syntax.PatCtor, fields *syntax.PatFields) syntax.Pattern {
	return byPosition(n.Span, n.Name, d.fieldsOf(n, n.Name), func(field string) syntax.Pattern {
		if at := syntax.IndexOfName(fields.Names, field); at >= 0 {
			return fields.Items[at]
		}
		return nil
	})
}

func (d *Decl) expandAccess(n *syntax.Access) syntax.Expr {
	variable := d.freshName(n.Name.Name, nil)
	var arms []*syntax.Arm
	for _, one := range d.constructorsOf(n.X) {
		pattern := byPosition(n.Name.Span, &syntax.Ident{Name: one.Name}, one.Fields, func(field string) syntax.Pattern {
			if field == n.Name.Name {
				return &syntax.PatVar{Span: n.Name.Span, Name: variable}
			}
			return nil
		})
		arms = append(arms, &syntax.Arm{Span: n.Span, Pattern: pattern, Body: &syntax.Var{Span: n.Span, Name: variable}})
	}
	if len(arms) == 1 {
		return &syntax.Let{Span: n.Span, Pattern: arms[0].Pattern, Value: n.X, Body: arms[0].Body}
	}
	return &syntax.Case{Span: n.Span, Subject: n.X, Arms: arms}
}

func (d *Decl) expandRecord(n *syntax.Record) syntax.Expr {
	fields := d.fieldsOf(n, n.Name)
	items := make([]syntax.Expr, len(fields))
	taken := map[string]bool{}
	hold := func(field string, at syntax.Span) syntax.Pattern {
		variable := d.freshName(field, taken)
		taken[variable] = true
		items[slices.Index(fields, field)] = &syntax.Var{Span: at, Name: variable}
		return &syntax.PatVar{Span: at, Name: variable}
	}
	var lets []*syntax.Let
	if n.Base != nil {
		kept := byPosition(n.Base.Pos(), &syntax.Ident{Name: n.Name.Name}, fields, func(field string) syntax.Pattern {
			if syntax.IndexOfName(n.Names, field) < 0 {
				return hold(field, n.Base.Pos())
			}
			return nil
		})
		lets = append(lets, &syntax.Let{Span: n.Span, Pattern: kept, Value: n.Base})
	}
	early := d.evaluatedEarly(n, fields)
	for i, value := range n.Values {
		if i < early && d.hasEffects(value) {
			lets = append(lets, &syntax.Let{Span: n.Span, Pattern: hold(n.Names[i].Name, value.Pos()), Value: value})
		} else {
			items[slices.Index(fields, n.Names[i].Name)] = value
		}
	}
	payload := items[0]
	if len(items) > 1 {
		payload = &syntax.Tuple{Span: syntax.Span{Start: n.Name.End, End: n.End}, Items: items}
	}
	var whole syntax.Expr = &syntax.Apply{Span: n.Span, Fn: &syntax.Ctor{Span: n.Name.Span, Name: n.Name.Name}, Arg: payload}
	for _, let := range slices.Backward(lets) {
		let.Body = whole
		whole = let
	}
	return whole
}

// evaluatedEarly returns how many of a record's values come before those whose effects are in the order of its fields.
func (d *Decl) evaluatedEarly(n *syntax.Record, fields []string) int {
	if d.surroundings().constant[n] { // it has no room for a "let", and its parts can do no more than fault
		return 0
	}
	next := len(fields)
	for i, value := range slices.Backward(n.Values) {
		if !d.hasEffects(value) {
			continue
		}
		at := slices.Index(fields, n.Names[i].Name)
		if at > next {
			return i + 1
		}
		next = at
	}
	return 0
}

// hasEffects reports whether it could matter when e is evaluated.
func (d *Decl) hasEffects(e syntax.Expr) bool {
	if access, ok := e.(*syntax.Access); ok {
		return d.hasEffects(access.X)
	}
	return d.Effects(e) != 0
}

// byPosition builds a constructor's pattern. Where item returns nil, a field gets "_".
func byPosition(at syntax.Span, name *syntax.Ident, fields []string, item func(field string) syntax.Pattern) syntax.Pattern {
	items := make([]syntax.Pattern, len(fields))
	for i, field := range fields {
		items[i] = item(field)
		if items[i] == nil {
			items[i] = &syntax.PatWild{}
		}
	}
	if len(items) == 1 {
		return &syntax.PatCtor{Span: at, Name: name, Arg: items[0]}
	}
	return &syntax.PatCtor{Span: at, Name: name, Arg: &syntax.PatTuple{Items: items}}
}

func (d *Decl) constructorsOf(n syntax.Node) []types.Constructor {
	return d.program.Constructors(d.Facts().TypeOf(n))
}

// fieldsOf returns the names of the fields of the constructor that makes or matches n.
func (d *Decl) fieldsOf(n syntax.Node, constructor *syntax.Ident) []string {
	all := d.constructorsOf(n)
	return all[slices.IndexFunc(all, func(one types.Constructor) bool { return one.Name == constructor.Name })].Fields
}

// surroundings is what an expansion must know of the declaration that it is in.
type surroundings struct {
	spelt    map[string]bool      // the names in it
	constant map[syntax.Node]bool // the records that are part of a constant, a buffer or a mailbox
}

func (d *Decl) surroundings() *surroundings {
	if d.forSugar != nil {
		return d.forSugar
	}
	s := &surroundings{spelt: map[string]bool{}, constant: map[syntax.Node]bool{}}
	check.Resolve(d.Decl, func(name check.Name) { s.spelt[name.Text] = true })
	main, hasMain := d.program.Main()
	syntax.Inspect(d.Decl, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Def:
			if len(n.Params) == 0 && (!hasMain || main != d.Index) {
				s.markConstant(n.Body)
			}
		case *syntax.Buffer:
			s.markConstant(n.Values...)
		case *syntax.Actor:
			s.markConstant(n.Values...)
		}
		return true
	})
	d.forSugar = s
	return s
}

func (s *surroundings) markConstant(values ...syntax.Expr) {
	for _, value := range values {
		syntax.Inspect(value, func(n syntax.Node) bool {
			switch n.(type) {
			case *syntax.Fun, *syntax.Rec:
				return false
			case *syntax.Record:
				s.constant[n] = true
			}
			return true
		})
	}
}

// freshName returns a name like a field's that hides nothing, and is not taken.
func (d *Decl) freshName(field string, taken map[string]bool) string {
	for {
		_, isGlobal := d.program.Value(field)
		if !isGlobal && !d.surroundings().spelt[field] && !taken[field] && field != "_" {
			return field
		}
		field += "'"
	}
}

// SoleConstructor returns the constructor of e's type, if that has just one.
func (d *Decl) SoleConstructor(e syntax.Expr) (types.Constructor, bool) {
	all := d.constructorsOf(e)
	if len(all) != 1 {
		return types.Constructor{}, false
	}
	return all[0], true
}
