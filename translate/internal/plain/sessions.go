package plain

import (
	"errors"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// plainSessions makes each message of a session carry the channel for the next, as in Dardha, Giachino and
// Sangiorgi, "Session Types Revisited". Each action then binds its end's name again, to that channel.
type plainSessions struct {
	*pass.Pass
	*messageTypes
	ends *endUses // of the declaration at hand
}

// HasSessions reports whether a program makes a session or writes a protocol.
func HasSessions(program *pass.Program) bool {
	return program.File.Calculus == syntax.Channels && (program.UsesBuiltin(syntax.NewSession.String()) || program.Uses(startsProtocol))
}

func startsProtocol(n syntax.Node) bool { return Is[*syntax.TypeStep](n) || Is[*syntax.TypeChoice](n) }

// Sessions translates λch into λch without protocols. It returns a program that has none as it is.
func Sessions(program *pass.Program) (*pass.Program, error) {
	if !HasSessions(program) {
		return program, nil
	}
	out, err := prepare.SpellingOut(pass.Then(prepare.Unhide("fail"), nameHeads, passChannelsOn))(program)
	if !errors.Is(err, pass.ErrIllTyped) {
		return out, err
	}
	// There is no output either way. This only tells a known limit from a bug.
	if one, other := findMessageTypes(program, pass.Names{}).overlapping(); one != nil {
		return nil, fmt.Errorf("%w: the protocols `%s` and `%s` are equal only at some type arguments, so they would become "+
			"different plain types; give them one declaration", code.ErrLimit, one, other)
	}
	return nil, err
}

// nameHeads computes the operands of a choice before it, if one of them uses an end. All of them run
// before any arm, wherever they are written, and the ends must be passed on in that order.
func nameHeads(program *pass.Program) (*pass.Program, error) {
	if !program.Uses(Is[*syntax.Choice]) {
		return program, nil
	}
	p := pass.New(program, nil)
	values := pass.NewValues(program)
	isEnd := func(n syntax.Node) bool { return Is[*syntax.Var](n) && p.Facts().TypeOf(n).IsProtocol() }
	hasEndInHead := func(o *syntax.Offer) bool {
		return slices.ContainsFunc(o.Args, func(operand syntax.Expr) bool { return Contains(operand, isEnd) })
	}
	return p.RunMapped(func(source, copied syntax.Node) syntax.Node {
		n, ok := source.(*syntax.Choice)
		if !ok || !slices.ContainsFunc(n.Offers, hasEndInHead) {
			return copied
		}
		var before Block
		choice := copied.(*syntax.Choice)
		for _, o := range choice.Offers {
			for i, operand := range o.Args {
				if !values.IsValue(operand) {
					name := p.Temp()
					before.Add(Let(Bind(name), syntax.Unparen(operand), nil))
					o.Args[i] = Variable(name)
				}
			}
		}
		return From(n, before.End(choice))
	})
}

func passChannelsOn(program *pass.Program) (*pass.Program, error) {
	t := &plainSessions{Pass: pass.New(program, pass.LoadLibrary(nil, "plain_sessions.lch"))}
	t.messageTypes = findMessageTypes(program, t.Global)
	t.Rule = t.node
	for i := range program.File.Items {
		t.TranslateItem(i)
		for _, decl := range t.declaredIn(i) {
			t.Output = append(t.Output, syntax.Item{Offset: pass.NoSource, Chunk: &syntax.Chunk{Decl: decl}})
		}
	}
	return t.Finish(syntax.Channels)
}

func (t *plainSessions) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeDecl:
		if n.Protocol != nil {
			params := TranslatedAll(t.node, n.Params)
			return &syntax.Alias{Span: n.Span, Name: Clone(n.Name), Params: params, Sign: n.Sign, Type: t.Type(n.Protocol)}
		}
	case *syntax.Def, *syntax.Config:
		t.ends = t.findEnds(n)
	case *syntax.TypeStep, *syntax.TypeChoice:
		return From(n, t.spell(t.Facts().TypeOf(n)))
	case *syntax.TypeName:
		if own, _ := t.Source.Type(n.Name.Name); n.Name.Name == "Dual" && own.Item < 0 && len(n.Args) == 1 {
			return From(n, t.Type(n.Args[0]))
		}
	case *syntax.PatVar:
		if end := t.ends.byName[n]; end != nil {
			return From(n, Bind(end.name))
		}
	case *syntax.Var:
		if t.Current.IsBuiltin(n, syntax.NewSession) {
			return From(n, t.Helpers.Call("openSession", Unit()))
		} else if end := t.endOf(n); end != nil {
			return From(n, Variable(end.name))
		}
	case syntax.Expr:
		if t.ends.within(n) != nil {
			return t.term(n, nil)
		}
	}
	return syntax.Rewrite(n, t.node)
}
