package prepare

import (
	"errors"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// spellOut writes down what a translation could otherwise lose. It is for the few programs where
//   - the type of a roll, an unroll, an == or what has a field is known only through an R or a channel's type, or
//   - a type that the output must name is hidden, by a mu's variable or the file's own Option or Ending.
var spellOut = pass.Then(unhideTypes, annotateOperands)

// unhideTypes renames each type or mu variable that hides another type.
func unhideTypes(program *pass.Program) (*pass.Program, error) {
	p := pass.New(program, nil)
	needsEnding := program.UsesBuiltin("recover", "watch", "Returned", "Failed")
	hides := func(s check.Symbol) bool {
		if s.Kind == check.TypeVariable {
			_, other := program.Type(s.Name)
			return other || s.Name == "ActorRef" || s.Name == "ChanRef"
		}
		isOwnType := (s.Kind == check.TypeName || s.Kind == check.Alias) && s.Item >= 0
		return isOwnType && (s.Name == "Option" || s.Name == "Ending" && needsEnding)
	}
	return p.RunMapped(func(source, copied syntax.Node) syntax.Node {
		if name, ok := source.(*syntax.Ident); ok {
			if s, ok := p.Facts().Symbol(name); ok && hides(s) {
				return From(name, Ident(p.Global.Primed(name.Name+"'")))
			}
		}
		return copied
	})
}

// annotateOperands gives each roll, unroll and comparison its type, and each value that a field is taken from.
func annotateOperands(program *pass.Program) (*pass.Program, error) {
	p := pass.New(program, nil)
	annotated := func(source, copied syntax.Expr) syntax.Expr {
		return From(source, &syntax.Annotated{X: syntax.Unparen(copied), Type: spellOpen(p.Facts().TypeOf(source))})
	}
	return p.RunMapped(func(source, copied syntax.Node) syntax.Node {
		switch copied := copied.(type) {
		case *syntax.Prim:
			switch copied.Op {
			case syntax.Roll:
				return annotated(source.(*syntax.Prim), copied)
			case syntax.Unroll:
				copied.Args[0] = annotated(source.(*syntax.Prim).Args[0], copied.Args[0])
			}
		case *syntax.Access:
			copied.X = annotated(source.(*syntax.Access).X, copied.X)
		case *syntax.Binary:
			if IsEquality(copied) {
				copied.X = annotated(source.(*syntax.Binary).X, copied.X)
			}
		}
		return copied
	})
}

// spellOpen writes a type with "_" for its variables.
func spellOpen(t *types.Type) syntax.Type {
	return Mapped(Spell(t), func(_, n syntax.Node) syntax.Node {
		if Is[*syntax.TypeVar](n) {
			return Inferred()
		}
		return n
	})
}

// SpellingOut applies a translation, with annotations first if inference needs something that it erases.
//
// This is the one place where the checker's verdict on an output picks the way. Only inference can tell whether it can do
// without what was erased, and to annotate every program that has a roll or an == would spoil the output of nearly all.
func SpellingOut(t pass.Translation) pass.Translation {
	return func(source *pass.Program) (*pass.Program, error) {
		out, err := t(source)
		if errors.Is(err, pass.ErrIllTyped) {
			return pass.Then(spellOut, t)(source)
		}
		return out, err
	}
}
