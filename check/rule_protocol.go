package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// The rules for protocols as types. They are ours: the paper has none. See docs/protocols.md.

// Unfold returns the next step of a protocol: a type of the kind End, Give, Take, Pick or Offer.
// It is invalid if the protocol's declaration is. Any other type comes back as it is.
func (r *Result) Unfold(t *types.Type) *types.Type {
	switch t.Kind {
	case types.Dual:
		return types.Opposite(r.Unfold(t.Args[0]))
	case types.Protocol:
		if s := r.dataSignature(t.Name, t.ID); s.protocol != nil {
			return applyTo(s.protocol, t.Args)
		}
		return types.InvalidType
	}
	return t
}

// IsLabel reports whether s is a label of a protocol, and not a constructor of data.
func (s Symbol) IsLabel() bool {
	made := s.Type
	if made != nil && made.Kind == types.Func {
		made = made.Args[1]
	}
	return s.Kind == Constructor && made != nil && made.IsProtocol()
}

func (g global) isLabel() bool { return g.part > 0 && g.typ.Kind == types.Protocol }

// protocolDeclaration reads the body of a protocol, which declares its labels.
func (c *checker) protocolDeclaration(decl *syntax.TypeDecl) {
	labels := c.result.entries[c.item].outline.labels
	c.signature.constructors = make([]constructor, len(labels))
	c.labelIndex = map[*syntax.Branch]int{}
	for i, label := range labels {
		c.signature.constructors[i] = constructor{name: label.Name.Name, typ: c.signature.typ}
		c.labelIndex[label] = i
	}
	r := typeReader{checker: c}
	c.signature.protocol = r.readAny(decl.Protocol)
	if c.calculus != syntax.Channels {
		c.signature = brokenSignature(c.outline())
	}
}

// protocol reads a type that must be one.
func (r *typeReader) protocol(written syntax.Type) *types.Type {
	if _, isVariable := syntax.Unparen(written).(*syntax.TypeVar); isVariable {
		r.report.notAProtocol(written)
		return types.InvalidType
	}
	errors := r.errors
	t := r.readAny(written)
	if t.IsProtocol() {
		return t
	}
	if t.Kind != types.Invalid && r.errors == errors {
		r.report.notAProtocol(written)
	}
	return types.InvalidType
}

func (r *typeReader) spelledOut(written syntax.Type) *types.Type {
	if r.calculus != syntax.Channels {
		r.report.protocolInActors(written)
		return types.InvalidType
	}
	switch w := written.(type) {
	case *syntax.TypeStep:
		if w.Op == syntax.Give {
			return types.New(types.Give, r.readAny(w.Payload), r.protocol(w.Next))
		}
		return types.New(types.Take, r.readAny(w.Payload), r.protocol(w.Next))
	case *syntax.TypeChoice:
		return r.choice(w)
	}
	return types.New(types.End)
}

func (r *typeReader) choice(w *syntax.TypeChoice) *types.Type {
	labels := make([]*types.Type, len(w.Branches))
	seen := map[labelKey]*syntax.Branch{}
	for i, branch := range w.Branches {
		labels[i] = r.branch(branch)
		if labels[i] == nil {
			continue
		}
		key := labelKey{bare(labels[i].Name), labels[i].ID}
		if first := seen[key]; first != nil {
			r.report.repeatedLabel(branch, first)
			labels[i] = nil
		}
		seen[key] = branch
	}
	switch {
	case slices.Contains(labels, nil):
		return types.InvalidType
	case w.Op == syntax.Give:
		return types.New(types.Pick, labels...)
	}
	return types.New(types.Offer, labels...)
}

// A labelKey tells a label from all others, however the file spells it.
type labelKey struct {
	name   string
	module int
}

// branch returns nil if there is no label to rely on.
func (r *typeReader) branch(w *syntax.Branch) *types.Type {
	var parts []*types.Type
	if len(w.Fields) > 0 {
		fields := make([]*types.Type, len(w.Fields))
		for i, field := range w.Fields {
			fields[i] = r.readAny(field)
		}
		parts = append(parts, productOf(fields))
	}
	parts = append(parts, r.protocol(w.Next))
	g, known := r.result.lookup(name{text: w.Name.Name})
	if i, declares := r.labelIndex[w]; declares {
		if made := &r.signature.constructors[i]; len(w.Fields) > 0 {
			made.typ = function(r.calculus, parts[0], r.signature.typ, 0)
			made.fields = len(w.Fields)
		}
		if !known || g.ambiguous {
			r.readsAllSignatures = true // the label comes back when the other declaration of it goes
			return nil
		}
		label := types.Named(types.Label, w.Name.Name, 0, parts...)
		if g.target != (target{item: int32(r.item), part: int32(i + 1)}) {
			r.noteGlobal(w.Name, g)
			r.sessions.repeats = append(r.sessions.repeats, labelMention{r.at(w), g, label})
		}
		return label
	}
	if !known {
		r.report.notALabel(w.Name, false)
		return nil
	}
	r.noteGlobal(w.Name, g)
	return r.mentionedLabel(w, g, parts)
}

func (r *typeReader) mentionedLabel(w *syntax.Branch, g global, parts []*types.Type) *types.Type {
	if m := r.memberAt(g.item); m != nil {
		g.signature = m.signature
	}
	switch {
	case g.ambiguous || g.signature == nil || g.broken:
		return nil
	case !g.isLabel():
		r.report.notALabel(w.Name, true)
		return nil
	}
	label := types.Named(types.Label, w.Name.Name, g.typ.ID, parts...)
	if r.in == nil { // the label's own declaration may not have been read yet
		r.sessions.mentions = append(r.sessions.mentions, labelMention{r.at(w), g, label})
	} else if !r.carriesTheSame(labelMention{r.at(w), g, label}, r.in) {
		return nil
	}
	return label
}

// A labelMention is a branch that refers to a label.
type labelMention struct {
	origin
	declared global
	label    *types.Type
}

// carriesTheSame checks that a branch gives its label the payload that it was declared with.
func (c *checker) carriesTheSame(m labelMention, in *instantiation) bool {
	payload, _ := m.label.Step()
	declared := m.declared.constructor()
	fits := (payload == nil) == (declared.fields == 0)
	if fits && payload != nil {
		fits = c.unify((&instantiation{checker: c}).term(declared.typ.Args[0]), in.term(payload), m.origin)
	}
	if !fits {
		c.report.otherPayload(m.node.(*syntax.Branch), m.declared)
	}
	return fits
}

// repeatsThePayload checks that a label is declared again as it was at first, up to the names of type parameters.
func (c *checker) repeatsThePayload(m labelMention) {
	if first := c.memberAt(m.declared.item); first != nil {
		m.declared.signature = first.signature
	}
	if m.declared.broken {
		return
	}
	payload, _ := m.label.Step()
	declared := m.declared.constructor()
	same := (payload == nil) == (declared.fields == 0)
	if same && payload != nil {
		first := &instantiation{checker: c}
		again := &instantiation{checker: c}
		same = c.unify(first.term(declared.typ.Args[0]), again.term(payload), m.origin) && c.onlyRenames(first) && c.onlyRenames(again)
	}
	if !same {
		c.report.otherPayload(m.node.(*syntax.Branch), m.declared)
	}
}

// onlyRenames reports whether the variables of an instantiation are still variables, and all different.
func (c *checker) onlyRenames(in *instantiation) bool {
	seen := map[*term]bool{}
	renames := true
	in.each(func(_ int, t *term) {
		t = c.resolve(t)
		renames = renames && t.kind == types.Var && !seen[t]
		seen[t] = true
	})
	return renames
}

// isRegular checks that where t leads back to the protocol being declared, it repeats the parameters.
// So a protocol has only as many states as it has steps.
func (r *typeReader) isRegular(w *syntax.TypeName, t *types.Type) bool {
	regular := true
	types.Inspect(t, func(part *types.Type) bool {
		r.charge(1)
		if part.Kind != types.Protocol || part.ID != 0 {
			return regular
		}
		for i, arg := range part.Args {
			if regular && arg.Kind != types.Invalid && (arg.Kind != types.Var || arg.ID != i) {
				regular = !r.leadsBack(r.result.graph.names[name{part.Name, true}].item, map[int32]bool{})
			}
		}
		return regular
	})
	if !regular {
		r.report.growingProtocol(w)
	}
	return regular
}

// leadsBack reports whether unfolding an item can come to the one being declared. Data is never unfolded.
func (c *checker) leadsBack(item int32, seen map[int32]bool) bool {
	m := c.memberAt(item)
	c.charge(1)
	if m == nil || seen[item] || m == c.member {
		return m == c.member
	}
	if decl, ok := m.Decl.(*syntax.TypeDecl); ok && decl.Protocol == nil {
		return false
	}
	seen[item] = true
	return slices.ContainsFunc(c.result.graph.uses[item], func(t target) bool { return t.part == 0 && c.leadsBack(t.item, seen) })
}
