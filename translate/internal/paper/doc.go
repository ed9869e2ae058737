// Package paper has the translations of "Mixing Metaphors". Each has one file that follows its figure:
//
//	core.go           §3 and §4   either calculus into its fine-grain form
//	channels.go       §5          λact into λch
//	actors.go         §6          λch into λact
//	actors_wait.go    §7.1        the same, with wait
//	plain_receive.go  §7.2        selective receive into plain λact, with ⟦M⟧mb in plain_receive_terms.go
//	coalescing.go     Appendix A  all channels to one type
//
// The other files, named after these, have what a whole language needs beyond the figure.
package paper
