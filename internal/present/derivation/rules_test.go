package derivation

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/typing"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
)

// A referee holds each node to its rule, as the paper or the manual states it. It keeps a Γ of its own.
type referee struct {
	*check.Result
	used map[string]bool
}

type context map[string]*types.Type

// same is equality of types. Protocols are equal up to unfolding, which is taken one step.
func (r referee) same(a, b *types.Type) bool {
	if a == nil || b == nil {
		return a == b
	}
	if a.IsProtocol() && b.IsProtocol() {
		return r.Unfold(a).Kind == r.Unfold(b).Kind
	}
	return types.Equal(a, b) || a.Kind == b.Kind && len(a.Args) > 0 && a.Name == b.Name && slices.EqualFunc(a.Args, b.Args, r.same)
}

func (r referee) instance(general, specific *types.Type) bool {
	return r.same(types.Substitute(general, types.Match(general, specific)), specific)
}

// field returns the type of a named field of one of t's constructors.
func (r referee) field(t *types.Type, constructor, name string) *types.Type {
	all := r.Constructors(t)
	c := all[slices.IndexFunc(all, func(c types.Constructor) bool { return c.Name == constructor })]
	rest := c.Payload
	for _, field := range c.Fields[:len(c.Fields)-1] {
		if field == name {
			return rest.Args[0]
		}
		rest = rest.Args[1]
	}
	return rest
}

// unfolded is A{μX. A / X}, for t = A at some depth under the μ.
func unfolded(mu, t *types.Type, depth int) *types.Type {
	if t.Kind == types.Bound && t.ID == depth {
		return mu
	}
	if t.Kind == types.Mu {
		depth++
	}
	var args []*types.Type
	for _, arg := range t.Args {
		args = append(args, unfolded(mu, arg, depth))
	}
	return t.WithArgs(args...)
}

func (r referee) check(n *Node, outer context) error {
	r.used[n.Rule] = true
	gamma := maps.Clone(outer)
	for _, s := range n.judgement.Bound {
		gamma[s.Name] = s.Type
	}
	if len(n.Premises) != len(n.rule.Premises) || !r.holds(n, gamma) || !r.staysInItsActor(n) {
		return fmt.Errorf("%s does not give %s", n.Rule, n.Judgement())
	}
	for _, premise := range n.Premises {
		if err := r.check(premise, gamma); err != nil {
			return err
		}
	}
	return nil
}

// staysInItsActor reports whether computations, and only they, have a mailbox, and premises have the conclusion's.
func (r referee) staysInItsActor(n *Node) bool {
	j := n.judgement
	if !j.Pure && (j.Mailbox != nil) != (r.File.Calculus == syntax.Actors && !typing.IsValue(j.Term)) {
		return false
	}
	if j.Pure || slices.Contains([]string{"Abs", "Rec", "Spawn", "Sync-Spawn"}, n.Rule) {
		return true
	}
	return !slices.ContainsFunc(n.Premises, func(premise *Node) bool {
		p := premise.judgement
		return p.Mailbox != nil && (!r.same(p.Mailbox, j.Mailbox) || !r.same(p.Result, j.Result))
	})
}

func (r referee) holds(n *Node, gamma context) bool {
	j := n.judgement
	t := j.Type
	var p []*types.Type
	for _, premise := range n.Premises {
		p = append(p, premise.judgement.Type)
	}
	is := func(t *types.Type, kind types.Kind, args ...*types.Type) bool {
		return t.Kind == kind && len(t.Args) >= len(args) && slices.EqualFunc(t.Args[:len(args)], args, r.same)
	}
	all := func(list []*types.Type, want *types.Type) bool {
		return !slices.ContainsFunc(list, func(t *types.Type) bool { return !r.same(t, want) })
	}
	runs := func(arrow *types.Type, in typing.Judgement) bool {
		mailbox, result := arrow.Effects()
		return in.Pure || r.same(mailbox, in.Mailbox) && r.same(result, in.Result)
	}
	// binds reports whether a premise gives a plain name the type that its rule says.
	binds := func(premise int, pattern syntax.Pattern, want *types.Type) bool {
		name, isName := syntax.Bare(pattern).(*syntax.PatVar)
		return !isName || slices.ContainsFunc(n.Premises[premise].judgement.Bound, func(s check.Symbol) bool {
			return s.Name == name.Name && r.same(s.Type, want)
		})
	}
	switch n.Rule {
	case "Var":
		name := j.Term.(*syntax.Var).Name
		if local, isLocal := gamma[name]; isLocal {
			return r.same(local, t)
		}
		global, _ := r.Value(name)
		return r.instance(global.Type, t)
	case "Variant":
		if call, hasPayload := j.Term.(*syntax.Apply); hasPayload {
			name := syntax.Unparen(call.Fn).(*syntax.Ctor).Name
			return slices.ContainsFunc(r.Constructors(t), func(c types.Constructor) bool { return c.Name == name && r.same(c.Payload, p[0]) })
		}
		constructor, _ := r.Value(j.Term.(*syntax.Ctor).Name)
		return r.instance(constructor.Type, t)
	case "Unit", "Int", "String", "Bool":
		return t.WithAlias(nil).String() == n.Rule
	case "Abs":
		return is(t, types.Func) && r.same(t.Args[1], p[0]) && runs(t, n.Premises[0].judgement) && binds(0, j.Term.(*syntax.Fun).Params[0], t.Args[0])
	case "Rec":
		body := n.Premises[0].judgement
		return is(t, types.Func) && r.same(t.Args[1], p[0]) && runs(t, body) && r.same(body.Bound[0].Type, t) && binds(0, j.Term.(*syntax.Rec).Param, t.Args[0])
	case "App":
		return is(p[0], types.Func, p[1], t) && runs(p[0], j)
	case "Return", "EffReturn", "Annotation", "NewSession":
		return r.same(p[0], t)
	case "EffLet", "Let", "Bind-End", "Bind-Result":
		let, isLet := j.Term.(*syntax.Let)
		return r.same(p[1], t) && (!isLet || binds(1, let.Pattern, p[0]))
	case "Pair":
		return is(t, types.Product, p[0], p[1])
	case "Inl":
		return is(t, types.Sum, p[0])
	case "Inr":
		return is(t, types.Sum) && r.same(t.Args[1], p[0])
	case "Roll":
		return is(t, types.Mu) && r.same(p[0], unfolded(t, t.Args[0], 0))
	case "Unroll":
		return is(p[0], types.Mu) && r.same(t, unfolded(p[0], p[0].Args[0], 0))
	case "List":
		return is(t, types.List) && all(p, t.Args[0])
	case "Cons":
		return is(t, types.List, p[0]) && r.same(p[1], t)
	case "Operator":
		row := syntax.Sub.Primitive()
		if binary, isBinary := j.Term.(*syntax.Binary); isBinary {
			row = binary.Op.Primitive()
		}
		return all(p, p[0]) && (t.WithAlias(nil).String() == row.Result || is(t, types.List) && r.same(t, p[0]))
	case "Fields", "Copy":
		record := j.Term.(*syntax.Record)
		if record.Base != nil && !r.same(p[0], t) {
			return false
		}
		for i, value := range p[len(p)-len(record.Values):] {
			if !r.same(value, r.field(t, record.Name.Name, record.Names[i].Name)) {
				return false
			}
		}
		return true
	case "Field":
		return r.same(t, r.field(p[0], r.Constructors(p[0])[0].Name, j.Term.(*syntax.Access).Name.Name))
	case "When":
		return is(p[0], types.Bool) && is(p[1], types.Unit) && is(t, types.Unit)
	case "If":
		return is(p[0], types.Bool) && all(p[1:], t)
	case "Case":
		return all(p[1:], t)
	case "Offer", "Choose-Arms":
		return all(p, t)
	case "Arm-When":
		return is(p[0], types.Bool) && n.Premises[0].judgement.Pure && r.same(p[1], t)
	case "Sel-Recv", "Sel-Recv-After":
		return !slices.ContainsFunc(n.rule.Premises, func(premise typing.Judgement) bool {
			switch {
			case premise.Pure:
				return !is(premise.Type, types.Bool)
			case premise.Operand:
				return !is(premise.Type, types.Int)
			}
			return !r.same(premise.Type, t)
		})
	case "Arm-Take":
		offer := j.Term.(*syntax.Offer)
		return is(p[0], types.Chan) && r.same(p[1], t) && (offer.Pattern == nil || binds(1, offer.Pattern, p[0].Args[0]))
	case "Arm-Give":
		return is(p[1], types.Chan, p[0]) && r.same(p[2], t)
	case "Arm-Closed":
		return is(p[0], types.Chan) && r.same(p[1], t)
	case "Arm-After":
		return is(p[0], types.Int) && r.same(p[1], t)
	case "Arm-Else":
		return r.same(p[0], t)
	case "Give":
		return is(p[1], types.Chan, p[0]) && is(t, types.Unit)
	case "Take":
		return is(p[0], types.Chan, t)
	case "Fork":
		return is(p[0], types.Unit) && is(t, types.Unit)
	case "NewCh", "NewCh-Bounded":
		return is(t, types.Chan) && all(p, types.IntType)
	case "Choose":
		return is(t, types.Sum) && is(p[0], types.Chan, t.Args[0]) && is(p[1], types.Chan, t.Args[1])
	case "Send":
		return is(p[1], types.Actor, p[0]) && is(t, types.Unit)
	case "Recv":
		return r.same(j.Mailbox, t)
	case "Self", "Sync-Self":
		return is(t, types.Actor, j.Mailbox, j.Result)
	case "Spawn", "Sync-Spawn":
		body := n.Premises[0].judgement
		return is(t, types.Actor, body.Mailbox, p[0]) && r.same(body.Result, p[0]) && is(p[0], types.Unit) == (n.Rule == "Spawn")
	case "Sync-Wait":
		return is(p[0], types.Actor) && r.same(p[0].Args[1], t)
	case "Fail", "Assert", "Sleep", "Close", "Recover", "Watch":
		builtin, _ := r.Value(strings.ToLower(n.Rule))
		return r.instance(types.New(types.Product, builtin.Type.Args[:2]...), types.New(types.Product, p[0], t))
	case "Hand-On":
		return gamma[j.Term.(*syntax.Var).Name].IsProtocol()
	case "Give-Step":
		return is(r.Unfold(n.rule.Move.Before), types.Give, p[0], n.rule.Move.After) && is(t, types.Unit)
	case "Take-Step":
		return is(r.Unfold(n.rule.Move.Before), types.Take, t, n.rule.Move.After)
	case "Pick":
		return is(t, types.Unit) && slices.ContainsFunc(r.Unfold(n.rule.Move.Before).Args, func(branch *types.Type) bool {
			return is(branch, types.Label, append(p, n.rule.Move.After)...)
		})
	}
	return false
}

// eachDefinition derives every definition of a program.
func eachDefinition(t *testing.T, r *check.Result, visit func(*Derivation)) {
	t.Helper()
	for _, item := range r.File.Items {
		def, isDef := item.Decl.(*syntax.Def)
		if !isDef || len(item.Errors) > 0 {
			continue
		}
		d, err := At(r, item.Place(def))
		if err != nil {
			t.Fatalf("%v in\n%s", err, item.Text)
		}
		visit(d)
	}
}

func TestEachNodeFollowsItsRule(t *testing.T) {
	programs := slices.Concat(cases.Run(), cases.Concurrency(), cases.Protocols())
	programs = append(programs, cases.Case{Calculus: syntax.Actors, Text: `
type P(a) = P(x: Int, y: a)
def move(p: P(Bool)) = when p.y then send P(..p, x = p.x + 1) self
def main = case P(y = receive, x = 1) { P(y = found, ..) -> found }`})
	for seed := range uint64(40) {
		c := syntax.Calculus(seed % 2)
		programs = append(programs,
			cases.Case{Calculus: c, Text: generate.Program(seed, c)},
			cases.Case{Calculus: c, Text: generate.Extended(seed, c)},
			cases.Case{Calculus: syntax.Channels, Text: generate.Sessions(seed)})
	}
	used := map[string]bool{}
	for _, c := range programs {
		r := check.File(syntax.Parse(c.Text, c.Calculus), nil)
		if !r.OK() {
			continue
		}
		eachDefinition(t, r, func(d *Derivation) {
			if err := (referee{r, used}).check(d.Root, context{}); err != nil {
				t.Fatalf("%v in\n%s", err, c.Text)
			}
		})
	}
	const needed = "Var Abs Unit App EffLet Return EffReturn Give Take Fork NewCh Send Recv Spawn Self " +
		"Rec Pair Inl Roll Let Case Unroll Sync-Spawn Sync-Wait Sync-Self Sel-Recv Choose Fields Copy Field"
	for rule := range strings.FieldsSeq(needed) {
		if !used[rule] {
			t.Errorf("no program needs %s", rule)
		}
	}
}

func TestTextFitsAndHasEveryRuleOnce(t *testing.T) {
	for seed := range uint64(12) {
		c := syntax.Calculus(seed % 2)
		columns := 70 + 5*int(seed)
		eachDefinition(t, check.File(syntax.Parse(generate.Extended(seed, c), c), nil), func(d *Derivation) {
			text := d.Text(columns)
			rules := 0
			d.Root.walk(func(*Node) { rules++ })
			if drawn := strings.Count(text, "─ "); drawn != rules {
				t.Fatalf("%d of %d rules in\n%s", drawn, rules, text)
			}
			for line := range strings.SplitSeq(text, "\n") {
				if render.Width(line) > columns {
					t.Fatalf("wider than %d: %s", columns, line)
				}
			}
		})
	}
}

func TestEveryErrorInADefinitionIsMarked(t *testing.T) {
	for _, c := range slices.Concat(cases.Reject(), cases.Protocols()) {
		r := check.File(syntax.Parse(c.Text, c.Calculus), nil)
		eachDefinition(t, r, func(d *Derivation) {
			text := strings.Join(strings.Fields(d.Text(1000)), " ")
			item := r.File.Items[r.File.ItemAt(d.Root.Span.Start)]
			for _, e := range r.Diagnostics {
				if !e.Warning && item.Place(item.Decl).Contains(e.Span) && !strings.Contains(text, "✗ "+e.Message) {
					t.Errorf("%s: %q is not in\n%s", c.Name, e.Message, d.Text(TextColumns))
				}
			}
		})
	}
}
