// Package resolved is the program that later passes read: a checked file, with one table that says
// what each name refers to, what a type holds and what effects a term has, as go/types.Info does for Go.
//
// [Load] gives the program to run. It is linked, and has no sugar. [Of] gives the same table for a
// file as it is written, for the editor and for the translations that keep the user's spelling.
package resolved

import (
	"context"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A Program is a checked file and its table. The table is filled in as it is asked, a declaration
// at a time, so a Program costs nothing to make. It is not safe for concurrent use.
type Program struct {
	*check.Result

	// Surface is the file with its sugar. It has the same items, at the same offsets.
	Surface *check.Result

	decls   map[int]*Decl
	groups  map[int]syntax.Effect      // by the first item of each recursive group
	search  *reachSearch               // while [Program.Reaches] runs
	modules map[*check.Result]*Program // that the file imports, directly or not
}

// Of returns the table for a file as it is written. The file may have imports and errors.
func Of(r *check.Result) *Program {
	return newProgram(r, map[*check.Result]*Program{})
}

// Load links a file that has no errors, and takes its sugar apart.
func Load(ctx context.Context, r *check.Result) (*Program, error) {
	linked, err := check.Link(ctx, r)
	if err != nil {
		return nil, err
	}
	plain, err := Of(linked).desugar(ctx)
	if err != nil {
		return nil, err
	}
	p := Of(plain)
	p.Surface = linked
	return p, nil
}

func newProgram(r *check.Result, modules map[*check.Result]*Program) *Program {
	return &Program{
		Result:  r,
		Surface: r,
		decls:   map[int]*Decl{},
		groups:  map[int]syntax.Effect{},
		modules: modules,
	}
}

// home returns the program whose items a top-level symbol counts.
func (p *Program) home(s check.Symbol) *Program {
	if s.Module == nil {
		return p
	}
	if p.modules[s.Module] == nil {
		p.modules[s.Module] = newProgram(s.Module, p.modules)
	}
	return p.modules[s.Module]
}
