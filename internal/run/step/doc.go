// Package step is the paper's reduction relation, written to be read beside its figures.
// It shares no evaluation code with the machine, so each tests the other.
//
// Terms are syntax trees, and reduce by substitution. A [State] is a configuration in canonical form.
//
// The paper's figures are in these files:
//
//	context.go  evaluation contexts
//	term.go     reduction on terms, with substitute.go and match.go
//	step.go     Lift and LiftM, which lead from a state to the rule for each redex
//	rules.go    reduction on the configurations of λch and λact, with the extensions of §7
//	status.go   the cases of the progress theorems
//
// What the paper lacks is in operators.go, builtins.go, buffers.go, choice.go, rendezvous.go, faults.go and sessions.go.
//
// The other files have no rules. They make the first state (start.go, prepare.go) or one from a translation (load.go), follow a
// schedule (run.go), show the parts of a state (parts.go), and write a state as a program (show.go, spelling.go, hidden.go).
package step
