package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

// keystroke is the time between two edits, in which a server may get on with other files.
const keystroke = 150 * time.Millisecond

// A project has a workspace open in one server, which runs with its default settings.
type project struct {
	editor
	subject
	texts    map[string]string
	versions map[string]int       // of the open modules
	shown    map[string]published // by URI
}

// openProject returns the milliseconds from launching the server to the first diagnostics of a module.
func openProject(s subject, files int, module string) (*project, float64, error) {
	p := &project{subject: s, texts: s.workspace(files), versions: map[string]int{}, shown: map[string]published{}}
	var err error
	p.folder, err = os.MkdirTemp("", "versus-")
	if err != nil {
		return nil, 0, err
	}
	err = os.WriteFile(filepath.Join(p.folder, "go.mod"), []byte(goMod), 0o600)
	for name, text := range p.texts {
		p.texts[name] = strings.Replace(text, "// What", fresh("// %d What"), 1)
		path := filepath.Join(p.folder, name)
		err = errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(p.texts[name]), 0o600))
	}
	if err != nil {
		return nil, 0, err
	}
	p.server = exec.Command(s.command[0], s.command[1:]...)
	began := time.Now()
	p.Client, err = lsptest.Launch(p.server)
	if err != nil {
		return nil, 0, err
	}
	err = errors.Join(p.initialize(), p.open(module))
	return p, since(began), err
}

func (p *project) uriOf(module string) string {
	return "file://" + filepath.Join(p.folder, p.modulePath(module))
}

func (p *project) open(module string) error {
	p.versions[module] = 1
	return errors.Join(p.Notify("textDocument/didOpen", object{"textDocument": object{
		"uri": p.uriOf(module), "languageId": p.languageID, "version": 1, "text": p.texts[p.modulePath(module)],
	}}), p.await(false, module))
}

// await waits until the current version of each module is shown with errors, or without.
func (p *project) await(wantErrors bool, modules ...string) error {
	isPending := func(module string) bool {
		shown, ok := p.shown[p.uriOf(module)]
		return !ok || shown.Version != p.versions[module] || shown.hasErrors() != wantErrors
	}
	for slices.ContainsFunc(modules, isPending) {
		message, err := p.Await(func(m lsptest.Message) bool { return m.Method == "textDocument/publishDiagnostics" })
		var latest published
		if err == nil {
			err = json.Unmarshal(message.Params, &latest)
		}
		if err != nil {
			return fmt.Errorf("waiting for errors=%t in %s: %w", wantErrors, modules, err)
		}
		p.shown[latest.URI] = latest
	}
	return nil
}

// replace rewrites the line of a module that first held a text, and returns the milliseconds until that showed in others.
func (p *project) replace(module, text, format string, wantErrors bool, others ...string) (float64, error) {
	time.Sleep(keystroke)
	before, _, _ := strings.Cut(p.texts[p.modulePath(module)], text)
	line := strings.Count(before, "\n")
	change := lsptest.Replace(lsptest.Position{Line: line}, lsptest.Position{Line: line + 1}, fresh(format)+"\n")
	p.versions[module]++
	began := time.Now()
	err := errors.Join(p.Notify("textDocument/didChange", object{
		"textDocument":   object{"uri": p.uriOf(module), "version": p.versions[module]},
		"contentChanges": []object{change},
	}), p.await(wantErrors, others...))
	return since(began), err
}

func measureWorkspace(s subject, files, rounds int) ([]series, error) {
	var results recorder
	var p *project
	leaf := fmt.Sprint("m", files-2)
	for _, first := range []struct{ module, what string }{{leaf, "imports one other"}, {"m1", "reaches all"}} {
		for i := range starts {
			results.take("start, to first diagnostics of a file that "+first.what+" (ms)", func() (took float64, err error) {
				p, took, err = openProject(s, files, first.module)
				if err == nil && (first.module == leaf || i < starts-1) {
					err = p.stop()
				}
				return took, err
			})
		}
	}
	importers := []string{"m1", "m2", fmt.Sprint("m", files/10), fmt.Sprint("m", files/3), leaf}
	for _, module := range append(importers[1:], "base") {
		if results.err == nil && p.versions[module] == 0 {
			results.err = p.open(module)
		}
	}
	resident := func() (float64, error) {
		time.Sleep(3 * time.Second) // both servers turn to the closed files when typing pauses
		return lsptest.Resident(p.server.Process)
	}
	// Each mistake is made and then mended, so that no answer can be the one before.
	breakAndMend := func(name string, rounds int, module, text, wrong, right string, others ...string) {
		for range max(rounds/2, 1) {
			results.take(name, func() (float64, error) { return p.replace(module, text, wrong, true, others...) })
			results.take(name, func() (float64, error) { return p.replace(module, text, right, false, others...) })
		}
		if results.err == nil {
			results.err = p.await(false, importers...)
		}
	}
	results.take("resident memory with six files open (MB)", resident)
	breakAndMend("an edit in a body of the module that all import (ms)", rounds,
		"base", "total + scaled", s.bodyMistyped, s.body, "base")
	breakAndMend("an edit in a body of the file that reaches all (ms)", rounds,
		"m1", "total + scaled", s.bodyMistyped, s.body, "m1")
	breakAndMend("a change to a type that all use, until five open importers show it (ms)", rounds/4,
		"base", s.exported(" scale(n"), s.exported(s.scaleRetyped), s.exported(s.scale), importers...)
	results.take("resident memory at the end, after a pause (MB)", resident)
	if results.err != nil {
		return nil, results.err
	}
	return results.rows, p.stop()
}
