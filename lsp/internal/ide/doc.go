// Package ide answers an editor's questions about a checked file.
//
// It knows nothing of the protocol. Offsets and spans that enter or leave it count bytes from
// the start of the file, while those of nodes count from the start of their chunk.
//
// A feature has a file, or several with one prefix, such as hover*.go. Most start from a [cursor], which is
// a place in a declaration's [tree]. What they share is in names.go, scopes.go, types.go and modules.go.
// No edit is offered until it has passed a [trial].
//
// A feature that takes a context stops by a panic once that has ended; see package cancel.
package ide
