package compat

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

func TestCommandsAndFlags(t *testing.T) {
	command, option := regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`), regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[a-z-]+)( \S)?`)
	var present []string
	overview, _ := metaphor(t, "", "help")
	for _, name := range command.FindAllStringSubmatch(overview, -1) {
		help, _ := metaphor(t, "", "help", name[1])
		for _, found := range option.FindAllStringSubmatch(help, -1) {
			value := map[bool]string{true: " VALUE"}[found[3] != ""]
			for _, spelling := range found[1:3] {
				if spelling != "" {
					present = append(present, name[1]+" "+spelling+value)
				}
			}
		}
	}
	keeps(t, "flags.txt", present)
}

func TestTheServersCommandsAndRequests(t *testing.T) {
	server := exec.Command(binary, "lsp", "--stdio")
	c, err := lsptest.Launch(server)
	must(t, err)
	defer func() { _, _ = c.Close(), server.Wait() }() // it was not asked to shut down, and says so
	var present []string
	for name, value := range lsptest.NewSession(t, c).Initialize(lsptest.Object{}) {
		if present = append(present, "capability "+name); name == "executeCommandProvider" {
			for _, command := range value.(map[string]any)["commands"].([]any) {
				present = append(present, fmt.Sprint("command ", command))
			}
		}
	}
	manual, err := os.ReadFile(filepath.Join(root, "docs", "lsp.md"))
	must(t, err)
	const methodNotFound = -32601
	for _, method := range regexp.MustCompile("`(metaphor/\\w+)`").FindAllStringSubmatch(string(manual), -1) {
		if refusal, ok := errors.AsType[*lsptest.Error](c.Call(method[1], lsptest.Object{}, nil)); !ok || refusal.Code != methodNotFound {
			present = append(present, "request "+method[1])
		}
	}
	keeps(t, "server.txt", present)
}

func TestTheExtensionsCommandsAndSettings(t *testing.T) {
	manifest, err := os.ReadFile(filepath.Join(root, "editors", "vscode", "package.json"))
	must(t, err)
	var extension struct {
		Contributes struct {
			Commands      []struct{ Command string }
			Colors        []struct{ ID string }
			Configuration struct{ Properties map[string]struct{ Type any } }
		}
	}
	must(t, json.Unmarshal(manifest, &extension))
	var present []string
	for _, c := range extension.Contributes.Commands {
		present = append(present, "command "+c.Command)
	}
	for _, c := range extension.Contributes.Colors {
		present = append(present, "colour "+c.ID)
	}
	for name, setting := range extension.Contributes.Configuration.Properties {
		present = append(present, fmt.Sprint("setting ", name, " ", setting.Type))
	}
	keeps(t, "vscode.txt", present)
}
