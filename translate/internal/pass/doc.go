// Package pass has what every translation needs as it goes through a program: the walk over the declarations,
// fresh names, and a library of helpers, of which the output keeps those that it uses.
package pass
