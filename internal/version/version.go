// Package version says which release this is.
package version

// `make release` leaves this as it is. A packager can set it with
// -ldflags "-X github.com/metaphor/metaphor/internal/version.version=1.2.3".
var version = "0.1.0"

// String returns the version, such as "0.1.0".
func String() string { return version }
