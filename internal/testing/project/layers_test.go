// Package project_test holds the tests that are about the project as a whole.
package project_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/metaphor/metaphor/"

// A package of the product may import only those on earlier lines.
var layers = [][]string{
	{"internal/cancel", "syntax/internal/chars"},
	{"syntax/internal/cst", "syntax/internal/ast"},
	{"syntax/internal/scan", "syntax/internal/printer"},
	{"syntax/internal/lower"},
	{"syntax/internal/parser"},
	{"syntax"},
	{"syntax/source", "check/types", "check/graph", "check/internal/wording", "check/internal/coverage", "std"},
	{"check"},
	{"check/resolved"},
	{"translate/internal/code"},
	{"translate/internal/tree", "translate/internal/helpers"},
	{"translate/internal/pass"},
	{"translate/internal/flow", "translate/internal/printing"},
	{"translate/internal/prepare"},
	{"translate/internal/paper", "translate/internal/plain"},
	{"translate/internal/tidy"},
	{"translate/internal/golang", "translate/internal/erlang"},
	{"translate"},
	{"lsp/internal/scan"},
	{"internal/version", "internal/files", "internal/present/explain", "internal/present/words", "internal/present/latex", "internal/present/typing", "internal/present/highlight", "internal/run/schedule", "internal/run/origin"},
	{"internal/run/code"},
	{"internal/run/compile"},
	// The stepper is what the machine is tested against, so neither may import the other.
	{"internal/run/machine", "internal/run/step", "internal/present/render", "lsp/internal/ide", "lsp/internal/indent"},
	{"internal/run/simulation", "internal/run/state", "internal/run/suite"},
	{"internal/run/explore", "internal/present/diagram", "internal/present/derivation", "internal/present/trace"},
	{"internal/run/verify", "internal/run/debug"},
	{"internal/present/report"},
	{"lsp", "cmd/metaphor/internal/dap"},
	{"cmd/metaphor"},
}

// importers says who alone may use an outside package, given by the start of its path.
var importers = map[string][]string{
	"os":                                {"lsp", "cmd/metaphor"},
	"syscall":                           {"lsp", "cmd/metaphor"},
	"golang.org/x/term":                 {"cmd/metaphor"},
	"github.com/spf13/":                 {"cmd/metaphor"},
	"github.com/google/go-dap":          {"cmd/metaphor/internal/dap"},
	"go.lsp.dev/":                       {"lsp"},
	"github.com/smacker/go-tree-sitter": {"syntax/internal/cst"},
}

func layerOf(path string) int {
	return slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, path) })
}

func TestImportsFlowOneWay(t *testing.T) {
	listing, err := exec.Command("go", "list", "-deps", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"cmd/metaphor").Output()
	if err != nil {
		t.Fatal(err)
	}
	seen := 0
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		importer, ours := strings.CutPrefix(paths[0], module)
		if !ours {
			continue
		}
		if seen++; layerOf(importer) < 0 {
			t.Errorf("%s is in the product, but in no layer", importer)
		}
		for _, path := range paths[1:] {
			if imported, ours := strings.CutPrefix(path, module); ours && layerOf(imported) >= layerOf(importer) {
				t.Errorf("%s imports %s, which is not below it", importer, imported)
			}
			for prefix, allowed := range importers {
				if strings.HasPrefix(path, prefix) && !slices.Contains(allowed, importer) {
					t.Errorf("%s imports %s, which is only for %s", importer, path, allowed)
				}
			}
		}
	}
	if want := len(slices.Concat(layers...)); seen != want {
		t.Errorf("the product has %d packages, and the layers %d", seen, want)
	}
}

func TestInternalIsAboveThePublicPackages(t *testing.T) {
	for _, path := range slices.Concat(layers...) {
		if strings.HasPrefix(path, "internal/") && path != "internal/cancel" && layerOf(path) <= layerOf("translate") {
			t.Errorf("syntax, check and translate could import %s", path)
		}
	}
}
