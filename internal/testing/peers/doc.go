// Package peers checks the rules that we take from Go and Erlang against the real ones.
//
// Each rule is a small program in both languages. Ours lists all its outcomes in comments. The real
// one must print the lines of one of them, or those of a file NAME.differs, where we depart from it.
package peers
