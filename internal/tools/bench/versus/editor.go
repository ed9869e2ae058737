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

type object = lsptest.Object

const goMod = "module example\n\ngo 1.26\n"

// An editor has one file open in one server, which runs with its default settings.
type editor struct {
	*lsptest.Client
	server      *exec.Cmd
	folder, uri string
	lines       []string
	version     int
}

// lastNumber makes each text new, also across runs, because gopls caches by content.
var lastNumber = int(time.Now().UnixNano() % 1e12)

func fresh(format string) string {
	lastNumber++
	return fmt.Sprintf(format, lastNumber)
}

// start returns the milliseconds from launching the server to its first diagnostics.
func start(s subject, lines int) (*editor, float64, error) {
	folder, err := os.MkdirTemp("", "versus-")
	if err != nil {
		return nil, 0, err
	}
	text := s.program(lines) + fresh("// %d\n")
	path := filepath.Join(folder, s.file)
	if err := errors.Join(
		os.WriteFile(path, []byte(text), 0o600),
		os.WriteFile(filepath.Join(folder, "go.mod"), []byte(goMod), 0o600),
	); err != nil {
		return nil, 0, err
	}
	e := &editor{
		server: exec.Command(s.command[0], s.command[1:]...), folder: folder, uri: "file://" + path,
		lines: strings.Split(text, "\n"), version: 1,
	}
	began := time.Now()
	e.Client, err = lsptest.Launch(e.server)
	if err != nil {
		return nil, 0, err
	}
	err = errors.Join(
		e.initialize(),
		e.Notify("textDocument/didOpen", object{
			"textDocument": object{"uri": e.uri, "languageId": s.languageID, "version": e.version, "text": text},
		}),
		e.awaitDiagnostics(false),
	)
	return e, since(began), err
}

func (e *editor) initialize() error {
	return errors.Join(
		e.Call("initialize", object{"rootUri": "file://" + e.folder, "capabilities": object{"textDocument": object{
			"publishDiagnostics": object{"versionSupport": true, "relatedInformation": true},
			"hover":              object{"contentFormat": []string{"markdown"}},
		}}}, nil),
		e.Notify("initialized", object{}),
	)
}

func (e *editor) stop() error {
	return errors.Join(
		e.Call("shutdown", nil, nil),
		e.Notify("exit", nil),
		e.Close(),
		e.server.Wait(),
		os.RemoveAll(e.folder),
	)
}

func since(t time.Time) float64 { return time.Since(t).Seconds() * 1000 }

// published is the parameter of textDocument/publishDiagnostics.
type published struct {
	URI         string
	Version     int
	Diagnostics []diagnostic
}

type diagnostic struct{ Severity int }

func (p published) hasErrors() bool {
	const severityError = 1
	return slices.Contains(p.Diagnostics, diagnostic{severityError})
}

// awaitDiagnostics waits for those of the current version, and makes sure that they are right.
func (e *editor) awaitDiagnostics(wantErrors bool) error {
	for {
		message, err := e.Await(func(m lsptest.Message) bool { return m.Method == "textDocument/publishDiagnostics" })
		if err != nil {
			return err
		}
		var latest published
		if err := json.Unmarshal(message.Params, &latest); err != nil {
			return err
		}
		if latest.URI != e.uri || latest.Version != e.version {
			continue
		}
		if latest.hasErrors() != wantErrors {
			return fmt.Errorf("wrong diagnostics: %.300s", message.Params)
		}
		return nil
	}
}

// edit replaces count lines, and returns the milliseconds until the diagnostics came.
func (e *editor) edit(line, count int, text string, wantErrors bool) (float64, error) {
	e.lines = slices.Replace(e.lines, line, line+count, strings.Split(text, "\n")...)
	e.version++
	change := lsptest.Replace(lsptest.Position{Line: line}, lsptest.Position{Line: line + count}, text+"\n")
	began := time.Now()
	err := errors.Join(e.Notify("textDocument/didChange", object{
		"textDocument": object{"uri": e.uri, "version": e.version}, "contentChanges": []object{change},
	}), e.awaitDiagnostics(wantErrors))
	return since(began), err
}

// hover returns the milliseconds that it took to hover on a word in a line.
func (e *editor) hover(line int, word string) (float64, error) {
	var answer json.RawMessage
	began := time.Now()
	err := e.Call("textDocument/hover", lsptest.At(e.uri, line, strings.Index(e.lines[line], word)), &answer)
	took := since(began)
	if err == nil && !strings.Contains(strings.ToLower(string(answer)), "int") {
		err = fmt.Errorf("wrong hover: %s", answer)
	}
	return took, err
}

// find returns the lines that contain text.
func (e *editor) find(text string) (found []int) {
	for i, line := range e.lines {
		if strings.Contains(line, text) {
			found = append(found, i)
		}
	}
	return found
}
