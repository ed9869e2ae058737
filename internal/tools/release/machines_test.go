//go:build release

package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
)

// A machine runs a platform's binary, in a folder that has its archive and testdata/project.txtar.
type machine struct {
	platform
	folder  string   // as the tests know it
	ownName string   // as the binary knows it
	prefix  []string // of a command line
	env     []string
}

// place has what paths and URIs must escape.
const place = "My Café #1"

var native, arm, windows *machine

func TestMain(m *testing.M) {
	root := must(os.MkdirTemp("", "metaphor-platforms-"))
	defer func() { _ = os.RemoveAll(root) }() // it is only temporary
	native = install("linux/amd64", filepath.Join(root, "amd64"))
	arm = install("linux/arm64", filepath.Join(root, "arm64"), "qemu-aarch64", "-L", "/usr/aarch64-linux-gnu")
	windows = install("windows/amd64", filepath.Join(root, "wine", "drive_c"), "wine")
	windows.ownName = `C:\` + place
	defer startWine(filepath.Join(root, "wine"))()
	m.Run()
}

func install(name, root string, emulator ...string) *machine {
	m := &machine{platform: must(platformsCalled([]string{name}))[0], folder: filepath.Join(root, place)}
	m.ownName, m.prefix = m.folder, append(emulator, filepath.Join(m.folder, m.binaryName()))
	files, _ := unpack(m.archiveName(), m.name())
	for _, file := range must(txtar.ParseFile("testdata/project.txtar")).Files {
		files[file.Name] = bytes.ReplaceAll(file.Data, []byte("\n"), []byte("\r\n"))
	}
	for name, data := range files {
		m.write(name, string(data))
	}
	return m
}

// startWine makes a new Windows, whose server stays until stop so that each command starts quickly.
func startWine(prefix string) (stop func()) {
	// The overrides keep Wine from offering to download .NET and a browser, and from writing menus.
	windows.env = []string{"WINEPREFIX=" + prefix, "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=", "LC_ALL=C.UTF-8", "DISPLAY="}
	run := func(command ...string) error {
		cmd := exec.Command(command[0], command[1:]...) // with no pipes, which Wine's services would hold open
		cmd.Env = append(cmd.Environ(), windows.env...)
		return cmd.Run()
	}
	stop = func() { _, _ = run("wineserver", "--kill"), run("wineserver", "--wait") } // of this prefix only
	for _, command := range [][]string{
		{"wineserver", "--persistent=600"},
		{"wine", "wineboot", "--init"},
		{"zig", "cc", "-s", "-O2", "-target", windows.zig, "-shared", "-o", prefix + "/drive_c/windows/system32/bcryptprimitives.dll", "testdata/bcryptprimitives.c", "-ladvapi32"},
	} {
		if err := run(command...); err != nil {
			stop()
			panic(fmt.Sprint(command, err))
		}
	}
	return stop
}

func (m *machine) write(name, text string) {
	path := filepath.Join(m.folder, name)
	must(0, os.MkdirAll(filepath.Dir(path), 0o777))
	must(0, os.WriteFile(path, []byte(text), m.modeOf(name)))
}

func (m *machine) read(name string) string {
	return string(must(os.ReadFile(filepath.Join(m.folder, name))))
}

// path returns a file's absolute path, as the binary spells it.
func (m *machine) path(name string) string {
	if m == windows {
		return m.ownName + `\` + strings.ReplaceAll(name, "/", `\`)
	}
	return m.ownName + "/" + name
}

func (m *machine) command(t *testing.T, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, m.prefix[0], append(m.prefix[1:len(m.prefix):len(m.prefix)], args...)...)
	cmd.Dir = m.folder
	cmd.Env = append(cmd.Environ(), m.env...)
	return cmd
}

// run returns a command's exit status, its results and its errors, in one text.
func (m *machine) run(t *testing.T, input string, args ...string) string {
	t.Helper()
	var results, errors strings.Builder
	cmd := m.command(t, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &results, &errors
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("status %d\n%s\n%s", cmd.ProcessState.ExitCode(), &results, &errors)
}

func onEveryMachine(t *testing.T, test func(*testing.T, *machine)) {
	for _, m := range []*machine{native, arm, windows} {
		t.Run(m.os+"-"+m.arch, func(t *testing.T) { test(t, m) })
	}
}
