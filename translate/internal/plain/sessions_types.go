package plain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// Both ends of a session hold the same channel, so a protocol and its dual get one type. A step becomes
// ChanRef(A * next). A choice needs a declared type, and so does a loop, since an alias cannot be recursive.
// Protocols that unfold alike must get the same one, so a state takes the first that it is an instance of.

// A messageType is the declared type of the message that is due in some state.
type messageType struct {
	name         string
	item         int    // that it is written after
	owner        string // the protocol or label that it is named after
	depth        int    // how many choices it is written inside
	state        *types.Type
	params       []*types.Type
	constructors map[string]string // by label, or "" for a step
}

type messageTypes struct {
	program  *pass.Program
	byLabels map[string][]*messageType
	byItem   map[int][]*messageType
}

func findMessageTypes(program *pass.Program, taken pass.Names) *messageTypes {
	m := &messageTypes{program, map[string][]*messageType{}, map[int][]*messageType{}}
	var wanted []*messageType
	for i, decl := range program.Declarations() {
		wanted = append(wanted, m.wantedIn(i, decl)...)
	}
	// The most general comes first, and of equal ones, that which the user has named.
	slices.SortStableFunc(wanted, func(a, b *messageType) int {
		return cmp.Or(len(types.Vars(b.state))-len(types.Vars(a.state)), a.depth-b.depth)
	})
	numbers := pass.Series{}
	labels := pass.Names{}
	for _, t := range wanted {
		if known, _ := m.messageOf(t.state); known != nil {
			continue
		}
		used := m.instance(t.state, t.state)
		t.params = slices.DeleteFunc(types.Vars(t.state), func(v *types.Type) bool { return used[v.ID] == nil })
		t.name = numbers.Distinct(taken, t.name)
		t.constructors = map[string]string{"": t.name}
		for _, label := range branchesOf(t.state) {
			t.constructors[label.Name] = label.Name
			if labels[label.Name] {
				t.constructors[label.Name] = numbers.Distinct(taken, t.owner+label.Name)
			}
			labels[label.Name] = true
		}
		key := labelsOf(t.state)
		m.byLabels[key] = append(m.byLabels[key], t)
		m.byItem[t.item] = append(m.byItem[t.item], t)
	}
	return m
}

// wantedIn lists the states in a declaration that need a type. The first choice of a protocol P gets the name PMessage,
// one that follows the label L gets AfterL, and one that is written in an annotation is named after its first label.
func (m *messageTypes) wantedIn(item int, decl syntax.Decl) (wanted []*messageType) {
	outermost := messageType{item: item}
	var head syntax.Node
	if n, ok := decl.(*syntax.TypeDecl); ok && n.Protocol != nil {
		outermost.owner = n.Name.Name
		outermost.name = n.Name.Name + "Message"
		head = syntax.Unparen(n.Protocol)
	}
	var visit func(n syntax.Node, at messageType)
	visit = func(n syntax.Node, at messageType) {
		choice, isChoice := n.(*syntax.TypeChoice)
		if isChoice || n == head && m.loopsWithoutChoice(item) {
			here := at
			here.state = m.program.Unfold(m.program.Facts(item).TypeOf(n))
			if here.owner == "" {
				here.owner = choice.Branches[0].Name.Name
				here.name = here.owner + "Choice"
			}
			wanted = append(wanted, &here)
		}
		if branch, ok := n.(*syntax.Branch); ok {
			at = messageType{item: item, depth: at.depth + 1, owner: branch.Name.Name, name: "After" + branch.Name.Name}
		}
		syntax.Children(n, func(child syntax.Node) { visit(child, at) })
	}
	visit(decl, outermost)
	return wanted
}

// loopsWithoutChoice reports whether the protocol of an item, as an alias, would need itself.
func (m *messageTypes) loopsWithoutChoice(item int) bool {
	seen := map[int]bool{}
	group := m.program.Group(item)[0]
	for pending := []int{item}; len(pending) > 0 && !seen[item]; pending = pending[1:] {
		cancel.Check(m.program.Context)
		syntax.Inspect(m.program.File.Items[pending[0]].Decl, func(n syntax.Node) bool {
			if name, ok := n.(*syntax.TypeName); ok {
				if s, ok := m.program.Type(name.Name.Name); ok && s.Item >= 0 && !seen[s.Item] && m.program.Group(s.Item)[0] == group {
					seen[s.Item] = true
					pending = append(pending, s.Item)
				}
			}
			return !Is[*syntax.TypeChoice](n) && !Is[*syntax.Variant](n)
		})
	}
	return seen[item]
}

func branchesOf(state *types.Type) []*types.Type {
	if state.Kind == types.Pick || state.Kind == types.Offer {
		return state.Args
	}
	return nil
}

func labelled(choice *types.Type, label string) *types.Type {
	return choice.Args[slices.IndexFunc(choice.Args, func(branch *types.Type) bool { return branch.Name == label })]
}

func labelsOf(state *types.Type) string {
	var labels []string
	for _, branch := range branchesOf(state) {
		labels = append(labels, branch.Name)
	}
	slices.Sort(labels)
	return strings.Join(labels, " ")
}

// plain returns the type that t becomes, but only to be spelt: a declared protocol is left as its name.
func (m *messageTypes) plain(t *types.Type) *types.Type {
	switch {
	case t.Alias != nil:
		return types.Named(types.Data, t.Alias.Name, 0, m.plainAll(t.Alias.Args)...)
	case t.Kind == types.Dual:
		return m.plain(t.Args[0])
	case t.Kind == types.Protocol:
		return types.Named(types.Data, t.Name, 0, m.plainAll(t.Args)...)
	case t.Kind == types.Var && t.Name == "":
		return types.InvalidType // which is spelt "_"
	case !t.IsProtocol():
		return t.WithArgs(m.plainAll(t.Args)...)
	}
	if message, found := m.messageOf(t); message != nil {
		var args []*types.Type
		for _, param := range message.params {
			args = append(args, m.plain(found[param.ID]))
		}
		return types.New(types.Chan, types.Named(types.Data, message.name, 0, args...))
	}
	parts := m.fields(t)
	if len(parts) == 2 {
		return types.New(types.Chan, types.New(types.Product, parts...))
	}
	return types.New(types.Chan, parts[0])
}

func (m *messageTypes) plainAll(ts []*types.Type) (all []*types.Type) {
	for _, t := range ts {
		all = append(all, m.plain(t))
	}
	return all
}

// fields returns what the message of a step or a branch holds: its value and the next channel, where it has them.
func (m *messageTypes) fields(step *types.Type) (all []*types.Type) {
	payload, next := step.Step()
	if payload != nil {
		all = append(all, m.plain(payload))
	}
	if m.program.Unfold(next).Kind != types.End {
		all = append(all, m.plain(next))
	}
	return all
}

func (m *messageTypes) spell(protocol *types.Type) syntax.Type {
	return spellWritten(m.plain(protocol.WithAlias(nil)))
}

func spellWritten(t *types.Type) syntax.Type {
	printer := types.NewPrinter(t)
	printer.Written = true
	return printer.Syntax(t)
}

// declaredIn returns the declarations of the types that belong after an item.
func (m *messageTypes) declaredIn(item int) (all []*syntax.TypeDecl) {
	for _, t := range m.byItem[item] {
		decl := &syntax.TypeDecl{Name: Ident(t.name)}
		renamed := types.Substitution{}
		taken := pass.Names{}
		for _, v := range types.Vars(t.state) {
			renamed[v.ID] = types.UnitType
		}
		for _, v := range t.params {
			name := taken.Claim(cmp.Or(v.Name, "a"))
			decl.Params = append(decl.Params, Ident(name))
			renamed[v.ID] = types.Named(types.Var, name, v.ID)
		}
		state := types.Substitute(t.state, renamed)
		steps := branchesOf(state)
		if steps == nil {
			steps = []*types.Type{state}
		}
		for _, step := range steps {
			variant := &syntax.Variant{Name: Ident(t.constructors[step.Name])}
			for _, field := range m.fields(step) {
				variant.Fields = append(variant.Fields, spellWritten(field))
			}
			decl.Variants = append(decl.Variants, variant)
		}
		all = append(all, decl)
	}
	return all
}
