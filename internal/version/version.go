// Package version says which release this is.
package version

// A release build sets this with
// -ldflags "-X github.com/metaphor/metaphor/internal/version.version=1.2.3".
var version = "0.1.0"

// String returns the version, such as "0.1.0".
func String() string { return version }
