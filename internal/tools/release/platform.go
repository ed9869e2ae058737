package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/metaphor/metaphor/internal/version"
)

const (
	product = "./cmd/metaphor"
	// macStubs stand in for Apple's SDK when linking: Go asks for two libraries that Zig does not describe.
	macStubs = "internal/tools/release/macos"
)

// A platform is a system and a processor, as Go, Zig and VS Code name them. This machine has only Go's names.
type platform struct{ os, arch, zig, vscode string }

// Linux gets an old glibc and not musl, whose threads have small stacks. macOS 12 is the oldest that Go supports.
var platforms = []platform{
	{"linux", "amd64", "x86_64-linux-gnu.2.17", "linux-x64"},
	{"linux", "arm64", "aarch64-linux-gnu.2.17", "linux-arm64"},
	{"windows", "amd64", "x86_64-windows-gnu", "win32-x64"},
	{"darwin", "arm64", "aarch64-macos.12.0", "darwin-arm64"},
	{"darwin", "amd64", "x86_64-macos.12.0", "darwin-x64"},
}

func platformsCalled(names []string) (chosen []platform, err error) {
	if slices.Equal(names, []string{"all"}) {
		return platforms, nil
	}
	for _, name := range names {
		i := slices.IndexFunc(platforms, func(p platform) bool { return p.String() == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no platform %s; name all, or some of %v", name, platforms)
		}
		chosen = append(chosen, platforms[i])
	}
	return chosen, nil
}

func (p platform) String() string { return p.os + "/" + p.arch }

func (p platform) name() string {
	if p == browser {
		return "metaphor-" + version.String() + "-playground"
	}
	return "metaphor-" + version.String() + "-" + p.os + "-" + p.arch
}

// program returns the package that is built for the platform.
func (p platform) program() string {
	if p == browser {
		return "./" + playgroundFolder + "/server"
	}
	return product
}

func (p platform) archiveName() string {
	if p.os == "windows" || p == browser {
		return p.name() + ".zip"
	}
	return p.name() + ".tar.gz"
}

func (p platform) binaryName() string {
	if p.os == "windows" {
		return "metaphor.exe"
	}
	return "metaphor"
}

// env is what the go command needs to work for the platform.
func (p platform) env() []string {
	env := []string{"CGO_ENABLED=1", "GOOS=" + p.os, "GOARCH=" + p.arch}
	if p.zig != "" {
		// Zig builds the system's C library once for each way of stripping, which takes minutes for Windows.
		env = append(env, "CC=zig cc -s -target "+p.zig,
			"CGO_CFLAGS=-O2", "CGO_LDFLAGS=-O2", "GOFLAGS=-gcflags=all=-dwarf=false")
	}
	return env
}

// build returns the binary, which it makes in a folder.
func (p platform) build(folder string) ([]byte, error) {
	if _, err := exec.LookPath("zig"); err != nil && p.zig != "" {
		return nil, fmt.Errorf("%w; `.ci/install zig` installs it", err)
	}
	link := "-s -w"
	if p.os == "darwin" && p.zig != "" {
		link += " -extldflags '-L" + macStubs + " -F " + macStubs + "'" // Zig misses a relative path that is joined to -F
	}
	path := filepath.Join(folder, p.binaryName())
	_, err := output(".", p.env(), "go", "build", "-trimpath", "-ldflags", link, "-o", path, product)
	if err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}
