//go:build tools

package peers

import (
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

func TestErlang(t *testing.T) {
	files := load(t, "erlang.txtar")
	program := files["prelude.erl"]
	for _, name := range names(t, files, ".lact") {
		program += "rule(\"" + name + "\") ->\n" + files[name+".erl"] + ";\n"
	}
	folder := folderWith(t, "rules.erl", program+"rule(_) -> halt(1).\n")
	compare(t, files, syntax.Actors, func(t *testing.T, name string) string {
		return run(t, folder, "escript", "rules.erl", name)
	})
}
