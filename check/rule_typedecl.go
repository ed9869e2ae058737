package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// typeDeclaration is the part of a member that is about a type or an alias.
type typeDeclaration struct {
	typeParams map[string]int
	paramNames []*syntax.Ident
	expanding  bool
	labelIndex map[*syntax.Branch]int // nil unless it is a protocol
}

// typeDeclarations checks a group of types and aliases. A type is known by its head alone, so
// it may be recursive. An alias is expanded at its first use, so it may not.
func (c *checker) typeDeclarations() {
	for _, m := range c.members {
		c.member = m
		switch decl := c.Decl.(type) {
		case *syntax.TypeDecl:
			params := c.declareType(decl.Name, decl.Params)
			kind := types.Data
			if decl.Protocol != nil {
				kind = types.Protocol
			}
			c.signature = &signature{typ: types.Named(kind, decl.Name.Name, 0, params...), params: len(params)}
		case *syntax.Alias:
			c.declareType(decl.Name, decl.Params)
		}
	}
	for _, m := range c.members {
		c.member = m
		if decl, ok := m.Decl.(*syntax.TypeDecl); !ok {
			c.signatureOf(m, nil)
		} else if decl.Protocol != nil {
			c.protocolDeclaration(decl)
		} else {
			c.variants(decl)
		}
	}
	for _, mention := range c.sessions.mentions {
		c.member = mention.member
		c.carriesTheSame(mention, &instantiation{checker: c})
	}
	for _, repeat := range c.sessions.repeats {
		c.member = repeat.member
		c.repeatsThePayload(repeat)
	}
	for _, m := range c.members {
		if own := c.result.graph.outlines[m.item]; isReservedType(own.name) {
			m.signature = brokenSignature(own)
		}
	}
}

func (c *checker) declareType(declared *syntax.Ident, params []*syntax.Ident) []*types.Type {
	if isReservedType(c.outline().name) {
		c.report.declaredBuiltinType(declared)
	}
	if len(params) == 0 {
		return nil
	}
	vars := make([]*types.Type, len(params))
	c.typeParams = make(map[string]int, len(params))
	c.paramNames = params
	for i, param := range params {
		vars[i] = types.Named(types.Var, param.Name, i)
		c.noteSymbol(param, Symbol{Kind: TypeVariable, Name: param.Name, Item: c.item, Node: param, Type: vars[i]})
		if c.recording {
			c.note(param).typ = vars[i]
		}
		if first, taken := c.typeParams[param.Name]; taken {
			c.report.repeatedParameter(declared, param, params[first])
		} else {
			c.typeParams[param.Name] = i
		}
	}
	return vars
}

func (r *typeReader) typeParameter(w *syntax.TypeVar) *types.Type {
	i, ok := r.typeParams[w.Name]
	if !ok {
		r.report.unknownTypeVariable(w)
		return types.InvalidType
	}
	t := types.Named(types.Var, w.Name, i)
	r.noteSymbol(w, Symbol{Kind: TypeVariable, Name: w.Name, Item: r.item, Node: r.paramNames[i], Type: t})
	return t
}

func (c *checker) variants(decl *syntax.TypeDecl) {
	r := typeReader{checker: c}
	s := c.signature
	s.constructors = make([]constructor, len(decl.Variants))
	for i, variant := range decl.Variants {
		made := constructor{name: variant.Name.Name, typ: s.typ, fields: len(variant.Fields), names: c.fieldNames(variant)}
		fields := make([]*types.Type, len(variant.Fields))
		for j, field := range variant.Fields {
			fields[j] = r.read(field)
		}
		if len(fields) > 0 {
			made.typ = function(c.calculus, productOf(fields), s.typ, s.params)
		}
		s.constructors[i] = made
	}
	c.noteDeclaredFields(decl)
}

// signatureOf returns the signature of a member, expanding it first if it is an alias.
func (c *checker) signatureOf(m *member, use syntax.Node) *signature {
	decl, isAlias := m.Decl.(*syntax.Alias)
	switch {
	case !isAlias || m.signature != nil:
		return m.signature
	case m.expanding:
		c.report.cyclicAlias(m, decl, use)
		return unknownSignature
	}
	user := c.member
	c.member = m
	m.expanding = true
	r := typeReader{checker: c}
	m.signature = &signature{typ: r.readAny(decl.Type), params: len(decl.Params), isAlias: true}
	c.member = user
	return m.signature
}
