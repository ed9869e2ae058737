// Package theorems tests the paper's theorems on generated programs. It has only tests.
//
//	go test ./internal/testing/theorems -programs 2000 -first 5000
//
// A failure shows the seed and a shrunk program. The tests are left out under the race detector,
// where they would take ten times as long and show nothing more.
package theorems
