package ast

// Protocols, which are types. Their Op is [Give] for "!", and [Take] for "?".
type (
	// TypeStep is "!Payload. Next" or "?Payload. Next".
	TypeStep struct {
		Span
		Op            Op
		Payload, Next Type
	}
	// TypeChoice is "!{ Branches }" or "?{ Branches }".
	TypeChoice struct {
		Span
		Op       Op
		Branches []*Branch
	}
	// Branch is "Name(Fields). Next". In the Protocol of a [TypeDecl] it declares its label,
	// and elsewhere it refers to one.
	Branch struct {
		Span
		Name   *Ident
		Fields []Type
		Next   Type
	}
	// TypeEnd is "end", after a protocol's ".".
	TypeEnd struct{ Span }
)

// Labels returns the branches whose labels a protocol declares, in source order.
func (d *TypeDecl) Labels() (labels []*Branch) {
	Inspect(d.Protocol, func(n Node) bool {
		if branch, ok := n.(*Branch); ok {
			labels = append(labels, branch)
		}
		return true
	})
	return labels
}
