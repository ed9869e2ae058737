package ast

// Unparen returns n without the parentheses around it.
func Unparen[N Node](n N) N {
	for {
		var inner Node
		switch p := Node(n).(type) {
		case *Paren:
			inner = p.X
		case *PatParen:
			inner = p.X
		case *TypeParen:
			inner = p.X
		case *Group:
			inner = p.X
		default:
			return n
		}
		n = inner.(N)
	}
}

// Bare returns an expression or a pattern without the parentheses, annotations and "return"s around it.
func Bare[N Node](n N) N {
	for {
		var inner Node
		n = Unparen(n)
		switch outer := Node(n).(type) {
		case *Annotated:
			inner = outer.X
		case *PatTyped:
			inner = outer.X
		case *Prim:
			if outer.Op == Return {
				inner = outer.Args[0]
			}
		}
		if inner == nil {
			return n
		}
		n = inner.(N)
	}
}

// Alternatives returns the patterns between the bars of an arm's pattern, or else that pattern.
func Alternatives(p Pattern) []Pattern {
	if or, ok := Unparen(p).(*PatOr); ok {
		return or.Items
	}
	return []Pattern{p}
}
