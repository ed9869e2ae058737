// Release builds what users download. Run it in the repository's root.
//
// With no argument it builds an archive for this machine, with this machine's C compiler. With "all", or with
// platforms such as "windows/amd64", it builds each one's archive and VS Code extension with Zig, and their checksums.
// "all" also packs the playground, which `make playground` must have built.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

func main() {
	log.SetFlags(0)
	out := flag.String("o", "dist", "the folder to write to")
	flag.Parse()
	if err := release(*out, flag.Args()); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(out string, names []string) error {
	chosen, err := platformsCalled(names)
	if err != nil {
		return err
	}
	out, err = filepath.Abs(out)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	if len(chosen) == 0 {
		_, err := platform{os: runtime.GOOS, arch: runtime.GOARCH}.release(out)
		return err
	}
	var all []string
	for _, p := range chosen {
		written, err := p.release(out)
		if err != nil {
			return fmt.Errorf("%s: %w", p, err)
		}
		all = append(all, written...)
	}
	if names[0] == "all" {
		written, err := releasePlayground(out)
		if err != nil {
			return fmt.Errorf("the playground: %w", err)
		}
		all = append(all, written)
	}
	return writeChecksums(out, all)
}

func writeChecksums(out string, paths []string) error {
	var sums []byte
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), filepath.Base(path))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o666)
}

// release writes a platform's files, and prints and returns their paths.
func (p platform) release(out string) (written []string, err error) {
	stage, err := os.MkdirTemp("", "metaphor-release-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(stage) }() // it is only temporary
	binary, err := p.build(stage)
	if err != nil {
		return nil, err
	}
	notices, err := p.notices()
	if err != nil {
		return nil, err
	}
	written = []string{filepath.Join(out, p.archiveName())}
	err = p.writeArchive(written[0], binary, notices)
	if err == nil && p.vscode != "" {
		written = append(written, filepath.Join(out, p.name()+".vsix"))
		err = p.writeExtension(written[1], stage, binary, notices)
	}
	if err == nil {
		fmt.Println(strings.Join(written, "\n"))
	}
	return written, err
}

// output runs a command in a folder, with more variables in its environment.
func output(folder string, env []string, command ...string) (string, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = folder
	cmd.Stderr = os.Stderr
	cmd.Env = append(cmd.Environ(), env...)
	text, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, text)
	}
	return strings.TrimSpace(string(text)), nil
}
