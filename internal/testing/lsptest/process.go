package lsptest

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

// Launch starts a server, and returns a client on its standard input and output.
func Launch(server *exec.Cmd) (*Client, error) {
	to, err := server.StdinPipe()
	if err != nil {
		return nil, err
	}
	// Not StdoutPipe, which Wait would close before the last messages are read.
	from, out, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	server.Stdout = out
	if err := server.Start(); err != nil {
		return nil, err
	}
	return NewClient(from, to), out.Close()
}

// Resident returns a process's resident memory in megabytes, whether Go or C allocated it.
func Resident(process *os.Process) (float64, error) {
	out, err := exec.Command("ps", "-o", "rss=", "-p", strconv.Itoa(process.Pid)).Output()
	if err != nil {
		return 0, fmt.Errorf("ps: %w", err)
	}
	kibibytes, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	return kibibytes * 1024 / 1e6, err
}
