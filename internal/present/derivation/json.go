package derivation

// A Tree is a derivation for another program to read, as JSON. Its terms are whole.
type Tree struct {
	Rule     string   `json:"rule"`
	Term     string   `json:"term"`
	Type     string   `json:"type"`
	Mailbox  string   `json:"mailbox,omitempty"`
	Result   string   `json:"result,omitempty"`
	Errors   []string `json:"errors,omitempty"`
	Premises []Tree   `json:"premises"`
}

// Tree returns the derivation of n.
func (n *Node) Tree() Tree {
	tree := Tree{
		Rule:     n.Rule,
		Term:     oneLine(n.judgement.Term),
		Type:     n.Type,
		Mailbox:  n.Mailbox,
		Result:   n.Result,
		Errors:   n.Errors,
		Premises: []Tree{},
	}
	for _, premise := range n.Premises {
		tree.Premises = append(tree.Premises, premise.Tree())
	}
	return tree
}
