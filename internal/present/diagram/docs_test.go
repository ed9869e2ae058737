package diagram

import (
	"flag"
	"os"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/cases"
)

var update = flag.Bool("update", false, "redraw the pictures in docs/images")

func TestPicturesInTheDocs(t *testing.T) {
	examples := cases.Load(os.DirFS("../../.."), "examples")
	for name, path := range map[string]string{
		"stack.lact": "../../../docs/images/stack-actors.svg",
		"stack.lch":  "../../../docs/images/stack-channels.svg",
	} {
		example := examples[slices.IndexFunc(examples, func(c cases.Case) bool { return c.Name == name })]
		drawn := SVG(name, traced(t, example.Calculus, example.Text))
		if *update {
			if err := os.WriteFile(path, []byte(drawn), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if saved, _ := os.ReadFile(path); string(saved) != drawn {
			t.Errorf("%s is stale: run `make diagrams`", path)
		}
	}
}
