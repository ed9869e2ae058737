package types

// IsProtocol reports whether t is the type of an end of a session.
func (t *Type) IsProtocol() bool { return t.Kind.IsProtocol() }

// IsProtocol reports whether the types of a kind are protocols.
func (k Kind) IsProtocol() bool { return End <= k && k <= Dual }

// Step returns the parts of a [Give], a [Take] or a [Label]. A label's payload may be nil.
func (t *Type) Step() (payload, next *Type) {
	if len(t.Args) == 1 {
		return nil, t.Args[0]
	}
	return t.Args[0], t.Args[1]
}

var opposites = map[Kind]Kind{Give: Take, Take: Give, Pick: Offer, Offer: Pick, Label: Label}

// Opposite returns Dual(t): the protocol that takes what t gives, and gives what t takes.
func Opposite(t *Type) *Type {
	var args []*Type
	switch t.Kind {
	case Protocol:
		return New(Dual, t)
	case Dual:
		return t.Args[0]
	case Give, Take, Label:
		last := len(t.Args) - 1
		args = append(t.Args[:last:last], Opposite(t.Args[last]))
	case Pick, Offer:
		for _, label := range t.Args {
			args = append(args, Opposite(label))
		}
	default:
		return t
	}
	return Named(opposites[t.Kind], t.Name, t.ID, args...)
}

// isDeclared reports whether t is known by its Name and its module's ID.
func (t *Type) isDeclared() bool { return t.Kind == Data || t.Kind == Protocol || t.Kind == Label }
