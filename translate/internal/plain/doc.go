// Package plain turns the forms that Metaphor adds to λch into the paper's own:
// capacities, close and "choose { }" in channels.go, and protocols in sessions.go.
package plain
