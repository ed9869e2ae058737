package main

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const (
	untidy  = "def  main=1\n"
	endless = "def loop() = print(\"again\"); loop()\ndef main = loop()\n"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// folderWith returns a new folder that holds only a.lch.
func folderWith(t *testing.T, text string) string {
	folder := t.TempDir()
	save(t, filepath.Join(folder, "a.lch"), text)
	return folder
}

func wantUntouched(t *testing.T, folder, text string) {
	t.Helper()
	if entries, _ := os.ReadDir(folder); len(entries) != 1 || contents(t, filepath.Join(folder, "a.lch")) != text {
		t.Errorf("the folder was changed, and holds %v", entries)
	}
}

// underLimits makes a shell set limits for cmd.
func underLimits(t *testing.T, cmd *exec.Cmd, limits string) *exec.Cmd {
	shell, err := exec.LookPath("sh")
	must(t, err)
	cmd.Args = append([]string{"sh", "-c", limits + ` && exec "$0" "$@"`, cmd.Path}, cmd.Args[1:]...)
	cmd.Path = shell
	return cmd
}

func TestUndeliverableOutput(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	must(t, err)
	reader, closedPipe, err := os.Pipe()
	must(t, err)
	must(t, reader.Close())
	folder := folderWith(t, endless)
	for reason, stdout := range map[string]*os.File{"no space left on device": full, "broken pipe": closedPipe} {
		for _, args := range []string{"fmt a.lch", "translate a.lch", "check --format json .", "translate --side-by-side a.lch", "run a.lch", "step a.lch", "help", "completion zsh"} {
			cmd := metaphor(t, folder, strings.Fields(args)...)
			cmd.Stdout = stdout
			if got := finish(t, cmd); got.status != 2 || !strings.HasSuffix(got.stderr, "metaphor: cannot write to standard output: "+reason+"\n") {
				t.Errorf("%s: got %+v, want %s", args, got, reason)
			}
		}
		must(t, stdout.Close())
	}
}

func TestWriteThatFailsMidway(t *testing.T) {
	text := untidy + strings.Repeat("// a long file\n", 1000)
	folder := folderWith(t, text)
	for _, args := range []string{"fmt -w a.lch", "translate a.lch -o b.lact"} {
		got := finish(t, underLimits(t, metaphor(t, folder, strings.Fields(args)...), "ulimit -f 2"))
		if got.status != 2 || !strings.Contains(got.stderr, "cannot write") {
			t.Errorf("%s: got %+v", args, got)
		}
		wantUntouched(t, folder, text)
	}
}

func TestReadOnlyFolder(t *testing.T) {
	folder := folderWith(t, untidy)
	must(t, os.Chmod(filepath.Join(folder, "a.lch"), 0o666))
	must(t, os.Chmod(folder, 0o555))
	t.Cleanup(func() { must(t, os.Chmod(folder, 0o755)) })

	// Root may write anywhere, so it runs a copy of the program as nobody.
	program := filepath.Join(t.TempDir(), "metaphor")
	must(t, os.WriteFile(program, []byte(contents(t, metaphor(t, "").Path)), 0o755))
	must(t, os.Chmod(filepath.Dir(folder), 0o755))
	for _, args := range []string{"fmt -w a.lch", "translate a.lch -o b.lact", "run a.lch --diagram a.svg"} {
		cmd := metaphor(t, folder, strings.Fields(args)...)
		if os.Geteuid() == 0 {
			cmd.Path, cmd.SysProcAttr = program, &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
		}
		if got := finish(t, cmd); got.status != 2 || !strings.HasSuffix(got.stderr, ": permission denied\n") {
			t.Errorf("%s: got %+v", args, got)
		}
		wantUntouched(t, folder, untidy)
	}
}

func TestRewriteKeepsLinksAndModes(t *testing.T) {
	folder := folderWith(t, untidy)
	path, link := filepath.Join(folder, "a.lch"), filepath.Join(t.TempDir(), "link.lch")
	target, err := filepath.Rel(filepath.Dir(link), path)
	must(t, err)
	must(t, os.Symlink(target, link))

	must(t, os.Chmod(path, 0o444))
	if got := finish(t, metaphor(t, "", "fmt", "-w", link)); got.status != 2 || !strings.Contains(got.stderr, "read-only") {
		t.Errorf("a read-only file gave %+v", got)
	}
	wantUntouched(t, folder, untidy)

	must(t, os.Chmod(path, 0o750))
	if got := finish(t, metaphor(t, "", "fmt", "-w", link)); got != (outcome{}) {
		t.Errorf("got %+v", got)
	}
	wantUntouched(t, folder, "def main = 1\n")
	info, err := os.Stat(path)
	must(t, err)
	if now, err := os.Readlink(link); err != nil || now != target || info.Mode() != 0o750 {
		t.Errorf("the link leads to %q (%v), and the mode is %v", now, err, info.Mode())
	}
}

func TestInterrupt(t *testing.T) {
	folder := folderWith(t, endless)
	for name, args := range map[string]string{
		"while running":      "run a.lch --diagram a.svg",
		"while output waits": "run a.lch",
		"while input waits":  "fmt --lang lch a.lch -",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cmd := metaphor(t, folder, strings.Fields(args)...)
			var stderr bytes.Buffer
			cmd.Stderr = &stderr
			_, err := cmd.StdinPipe()
			must(t, err)
			stdout, err := cmd.StdoutPipe()
			must(t, err)
			must(t, cmd.Start())
			_, err = bufio.NewReader(stdout).ReadString('\n') // so it is under way
			must(t, err)
			must(t, cmd.Process.Signal(os.Interrupt))
			if name != "while output waits" {
				_, _ = io.Copy(io.Discard, stdout)
			}
			_ = cmd.Wait() // the status is checked below
			if cmd.ProcessState.ExitCode() != 130 || !strings.HasSuffix(stderr.String(), "metaphor: interrupted\n") {
				t.Errorf("got %v and %q", cmd.ProcessState, stderr.String())
			}
			wantUntouched(t, folder, endless)
		})
	}
}
