package generate

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

// Other tests name seeds, and keep what the programs of those seeds do.
func TestASeedKeepsItsProgram(t *testing.T) {
	const want = "edfe01f35f5f399a"
	hash := sha256.New()
	for seed := range 1000 {
		hash.Write([]byte(Program(uint64(seed), syntax.Calculus(seed%2))))
	}
	if got := fmt.Sprintf("%.8x", hash.Sum(nil)); got != want {
		t.Errorf("the first programs have the hash %s, want %s", got, want)
	}
}
