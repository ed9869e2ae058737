package translate

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// coalescing gives all channels one type (Appendix A): a variant with a case for each type carried.
type coalescing struct {
	*pass
	copies  *specialisation
	any     *types.Type            // the coalesced type
	tokens  map[*types.Type]*token // the paper's σ
	numbers series
	current *instance
	needAny bool
}

// A token is a carried type's case in the coalesced type, and the helper that removes it again.
type token struct{ constructor, projection string }

var comparisonHelpers = newLibrary(syntax.Channels, comparisons)

var comparisonNames = map[syntax.Op]string{syntax.Eq: "equal", syntax.NotEq: "unequal"}

const comparisons = `
// Compares values whose type holds a function, which == allows only where it cannot see that.
def equal(x, y) = x == y

// The same for !=.
def unequal(x, y) = x != y
`

func toOneChannelType(r *program) (*program, error) {
	plan, err := planCoalescing(r)
	if err != nil {
		return nil, err
	}
	return plan.apply()
}

func planCoalescing(r *program) (*coalescing, error) {
	t := &coalescing{pass: newPass(r, comparisonHelpers()), tokens: map[*types.Type]*token{}, numbers: series{}}
	t.any = types.Named(types.Data, t.global.claim("Any"), 0)
	var err error
	t.copies, err = specialise(r, newGroundTypes(t.any))
	return t, err
}

// onlyType returns the type that all channels carry, if §6 can use it as it is. It cannot hold a
// channel, which would have another type, or a function, whose mailbox would be that very type.
func (t *coalescing) onlyType() (*types.Type, bool) {
	switch carried := t.copies.carried; len(carried) {
	case 0:
		return types.UnitType, true
	case 1:
		simple := !t.source.holds(carried[0], types.Func)
		types.Inspect(carried[0], func(part *types.Type) bool {
			simple = simple && part.Kind != types.Chan
			return simple
		})
		return carried[0], simple
	}
	return nil, false
}

func (t *coalescing) apply() (*program, error) {
	if err := t.translateCopies(t.node); err != nil {
		return nil, err
	}
	t.addText(t.helperText(), syntax.Channels)
	return t.finish(syntax.Channels)
}

// translateCopies applies rule to each copy of each declaration.
func (t *coalescing) translateCopies(rule func(syntax.Node) syntax.Node) error {
	t.rule = rule
	for _, carried := range t.copies.carried {
		t.source.checkpoint()
		t.tokens[carried] = &token{constructor: t.numbers.distinct(t.global, "Of"+describe(carried))}
	}
	for i, item := range t.source.File.Items {
		if item.Decl == nil {
			t.translateItem(i)
			continue
		}
		for n, copied := range t.copies.groupOf[i].instances {
			t.current = copied
			if chunk := t.translateItem(i); n > 0 {
				chunk.Comments = within(chunk.Comments, item.Decl.Pos())
			}
			if t.copies.budget < 0 {
				return t.copies.tooLarge(copied.group)
			}
		}
	}
	return nil
}

// addText adds declarations that stand for nothing in the source.
func (t *coalescing) addText(text string, c syntax.Calculus) {
	for _, item := range t.source.parse(text, c).Items {
		t.output = append(t.output, syntax.Item{Offset: noSource, Chunk: item.Chunk})
	}
}

// within drops the comments above a declaration, which its first copy has.
func within(comments []syntax.Span, decl syntax.Span) []syntax.Span {
	for len(comments) > 0 && comments[0].Start < decl.Start {
		comments = comments[1:]
	}
	return comments
}

func (t *coalescing) node(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.TypeName:
		if n.Name.Name == "ChanRef" && len(n.Args) > 0 {
			return from(n, named("ChanRef", t.anyType()))
		}
	case *syntax.TypeVar:
		if v := t.facts().TypeOf(n); !t.inDeclaration() && t.current.group.depends[v.ID] {
			ground := t.current.of(v)
			t.copies.charge(ground)
			if t.copies.budget < 0 {
				return inferred()
			}
			t.needAny = true
			return from(n, spell(ground))
		}
	case *syntax.Def:
		def := syntax.Rewrite(n, t.node)
		def.Name.Name = t.nameIn(t.current, n.Name.Name)
		return def
	case *syntax.Var:
		return from(n, variable(t.reference(n)))
	case *syntax.Paren:
		if isPrim(syntax.Take)(n.X) { // it becomes a call, which needs none
			return t.node(n.X)
		}
	case *syntax.Seq:
		return t.sequence(n, t.expr(n.First), t.expr(n.Rest))
	case *syntax.Prim:
		return t.primitive(n)
	case *syntax.Offer:
		return t.offer(n)
	case *syntax.Binary:
		if (n.Op == syntax.Eq || n.Op == syntax.NotEq) && t.revealsFunction(t.facts().TypeOf(n.X)) {
			return from(n, t.helpers.call(comparisonNames[n.Op], tuple(t.expr(n.X), t.expr(n.Y))))
		}
	case *syntax.New:
		restriction := syntax.Rewrite(n, t.node)
		if n.Type != nil {
			restriction.Type = from(n.Type, t.anyType())
		}
		return restriction
	case *syntax.Buffer:
		coalesced := syntax.Rewrite(n, t.node)
		for i, v := range coalesced.Values {
			coalesced.Values[i] = t.inject(carriedBy(t.facts(), n)[0], v)
		}
		return coalesced
	}
	return syntax.Rewrite(n, t.node)
}

func (t *coalescing) anyType() syntax.Type {
	t.needAny = true
	return named(t.any.Name)
}

// reference returns the name of the copy that a variable refers to.
func (t *coalescing) reference(v *syntax.Var) string {
	s, _ := t.facts().Symbol(v)
	if s.Kind != check.Definition || s.Item < 0 {
		return v.Name
	}
	if g := t.copies.groupOf[s.Item]; g != t.current.group {
		return t.nameIn(t.copies.instance(use{g, t.facts().Instance(v)}, t.current.grounding), v.Name)
	}
	return t.nameIn(t.current, v.Name)
}

// nameIn returns the name of a definition in one copy of its group. An only copy keeps it.
func (t *coalescing) nameIn(copied *instance, name string) string {
	if len(copied.group.instances) == 1 {
		return name
	}
	if copied.names == nil {
		copied.names = map[string]string{}
	}
	if copied.names[name] == "" {
		copied.names[name] = t.numbers.distinct(t.global, name+describe(copied.args...))
	}
	return copied.names[name]
}

func (t *coalescing) primitive(n *syntax.Prim) syntax.Expr {
	coalesced, carried := syntax.Rewrite(n, t.node), carriedBy(t.facts(), n)
	switch n.Op {
	case syntax.Give: // Give: give V W ⇝ give ⟨σ(A) = V'⟩ W'
		coalesced.Args[0] = t.inject(carried[0], coalesced.Args[0])
	case syntax.Take: // Take: take V ⇝ case take V' { ⟨σ(A) = y⟩ -> y | _ -> error }
		return from(n, t.project(carried[0], coalesced))
	case syntax.Choose:
		side := func(op syntax.Op, a *types.Type) *syntax.Arm {
			y := t.fresh("y")
			return arm(bindInjection(op, bind(y)), prim(op, t.project(a, variable(y))))
		}
		return from(n, caseOf(coalesced, side(syntax.Inl, carried[0]), side(syntax.Inr, carried[1])))
	}
	return coalesced
}

func (t *coalescing) offer(n *syntax.Offer) *syntax.Offer {
	coalesced, carried := syntax.Rewrite(n, t.node), carriedBy(t.facts(), n)
	if n.Op == syntax.Give {
		coalesced.Args[0] = t.inject(carried[0], coalesced.Args[0])
	} else if n.Pattern != nil {
		y := t.fresh("y")
		coalesced.Body = let(coalesced.Pattern, t.project(carried[0], variable(y)), coalesced.Body)
		coalesced.Pattern = bind(y)
	}
	return coalesced
}

// revealsFunction reports whether the copy at hand puts a function in the place of a variable of a.
func (t *coalescing) revealsFunction(a *types.Type) bool {
	return !a.Ground() && t.source.holds(t.current.of(a), types.Func)
}

func (t *coalescing) inject(a *types.Type, v syntax.Expr) syntax.Expr {
	return call(constructor(t.tokens[t.current.of(a)].constructor), syntax.Unparen(v))
}

func (t *coalescing) project(a *types.Type, v syntax.Expr) syntax.Expr {
	token := t.tokens[t.current.of(a)]
	if token.projection == "" {
		token.projection = t.global.claim("as" + strings.TrimPrefix(token.constructor, "Of"))
	}
	return call(variable(token.projection), v)
}

// helperText declares the coalesced type and the projections that were used.
func (t *coalescing) helperText() string {
	carried := t.copies.carried
	if len(carried) == 0 {
		if !t.needAny {
			return ""
		}
		return fmt.Sprintf("// No channel carries anything.\ntype %s = %s\n", t.any.Name, t.global.claim("Nothing"))
	}
	var variants, projections strings.Builder
	errorName, otherwise := t.global.claim("error"), ""
	if len(carried) > 1 {
		otherwise = fmt.Sprintf("| _ -> %s()", errorName)
	}
	for _, a := range carried {
		t.source.checkpoint()
		token := t.tokens[a]
		fmt.Fprintf(&variants, "| %s(%s)", token.constructor, a)
		if token.projection != "" {
			if projections.Len() == 0 {
				projections.WriteString("\n// Whoever takes from a channel knows which case to expect.\n")
			}
			fmt.Fprintf(&projections, "def %s(x) = case x { %s(y) -> y %s }\n", token.projection, token.constructor, otherwise)
		}
	}
	text := fmt.Sprintf("// Everything that travels on a channel.\ntype %s = %s\n%s", t.any.Name, &variants, &projections)
	if projections.Len() > 0 && otherwise != "" {
		text += fmt.Sprintf("\n// Never called: each channel still carries only one of the cases.\ndef %s() = %[1]s()\n", errorName)
	}
	return text
}
