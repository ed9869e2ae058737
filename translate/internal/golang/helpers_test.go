package golang

import (
	"bytes"
	"go/format"
	"testing"
)

// gofmt puts a space into a "//#if" that it takes for a declaration's comment, which would then be no directive.
func TestGofmtLeavesTheHelpersAsTheyAre(t *testing.T) {
	files, err := helperFiles.ReadDir("_helpers")
	if err != nil || len(files) == 0 {
		t.Fatal("there are no helpers", err)
	}
	for _, file := range files {
		source, _ := helperFiles.ReadFile("_helpers/" + file.Name())
		formatted, err := format.Source(source)
		if err != nil || !bytes.Equal(formatted, source) || bytes.Contains(source, []byte("// #")) {
			t.Errorf("gofmt changes %s, or has done (%v)", file.Name(), err)
		}
	}
}
