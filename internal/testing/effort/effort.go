// Package effort lets a test do a little in `go test ./...`, and much more under the tag "tools", as in CI.
package effort

// Of returns the amount for this build.
func Of[N ~int | ~uint64](quick, thorough N) N {
	if isThorough {
		return thorough
	}
	return quick
}
