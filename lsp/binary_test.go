package lsp_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

var binaryFolder string

func TestMain(m *testing.M) {
	status := m.Run()
	if err := os.RemoveAll(binaryFolder); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(status)
}

var buildBinary = sync.OnceValues(func() (path string, err error) {
	if binaryFolder, err = os.MkdirTemp("", "metaphor-test-"); err != nil {
		return "", err
	}
	path = filepath.Join(binaryFolder, "metaphor")
	if out, err := exec.Command("go", "build", "-o", path, "../cmd/metaphor").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, out)
	}
	return path, nil
})

// A realServer is the binary that users run, with a temporary folder of its own.
type realServer struct {
	*lsptest.Session
	process *exec.Cmd
	temp    string
}

func launch(t *testing.T) *realServer {
	t.Helper()
	binary, err := buildBinary()
	if err != nil {
		t.Fatal(err)
	}
	var log lsptest.Log
	s := &realServer{process: exec.Command(binary, "lsp", "--stdio"), temp: t.TempDir()}
	s.process.Env, s.process.Stderr = append(os.Environ(), "TMPDIR="+s.temp), &log
	client, err := lsptest.Launch(s.process)
	if err != nil {
		t.Fatal(err)
	}
	s.Session = lsptest.NewSession(t, client)
	t.Cleanup(func() {
		_ = s.process.Process.Kill() // unless the test has ended it
		_ = s.process.Wait()
		log.Check(t)
	})
	return s
}

// editorCapabilities are those of a modern client with no plugin of ours.
var editorCapabilities = lsptest.Object{
	"window": lsptest.Object{"showDocument": lsptest.Object{"support": true}, "workDoneProgress": true},
	"textDocument": lsptest.Object{
		"hover":              lsptest.Object{"contentFormat": []string{"markdown"}},
		"publishDiagnostics": lsptest.Object{"relatedInformation": true},
		"codeAction": lsptest.Object{
			"codeActionLiteralSupport": lsptest.Object{"codeActionKind": lsptest.Object{"valueSet": []string{}}},
		},
	},
}

// ready returns an initialized server that does not search for deadlocks.
func ready(t *testing.T) *realServer {
	t.Helper()
	s := launch(t)
	s.Initialize(lsptest.Object{
		"capabilities": editorCapabilities, "initializationOptions": lsptest.Object{"deadlockWarnings": false},
	})
	return s
}

func (s *realServer) exitStatus() int {
	s.T.Helper()
	var exit *exec.ExitError
	watchdog := time.AfterFunc(time.Minute, func() { _ = s.process.Process.Kill() })
	if err := s.process.Wait(); !watchdog.Stop() {
		s.T.Fatal("the server did not end")
	} else if err != nil && !errors.As(err, &exit) {
		s.T.Fatal(err)
	}
	return s.process.ProcessState.ExitCode()
}

// failure returns the error that a request must fail with.
func (s *realServer) failure(method string, params any) *lsptest.Error {
	s.T.Helper()
	var failure *lsptest.Error
	if err := s.Call(method, params, nil); !errors.As(err, &failure) {
		s.T.Fatalf("%s: got %v, want an error from the server", method, err)
	}
	return failure
}

func (s *realServer) command(name string, arguments ...string) (result string) {
	s.T.Helper()
	s.Must(s.Call("workspace/executeCommand", lsptest.Object{"command": name, "arguments": arguments}, &result))
	return result
}

func place(line, character int) lsptest.Position {
	return lsptest.Position{Line: line, Character: character}
}

func insertAt(line, character int, text string) lsptest.Object {
	return lsptest.Replace(place(line, character), place(line, character), text)
}

// summary lists diagnostics as "code line:character".
func summary(diagnostics []lsptest.Diagnostic) string {
	list := []string{}
	for _, d := range diagnostics {
		list = append(list, fmt.Sprintf("%s %d:%d", d.Code, d.Range.Start.Line, d.Range.Start.Character))
	}
	return fmt.Sprint(list)
}

func (s *realServer) expectDiagnostics(uri, want string) {
	s.T.Helper()
	if got := s.Diagnostics(uri); summary(got) != want {
		s.T.Errorf("got %s, want %s\n%+v", summary(got), want, got)
	}
}
