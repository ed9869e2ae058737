//go:build release

package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"debug/buildinfo"
	"debug/macho"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// These tests try what `make release-all` left here.
const dist = "../../../dist"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// unpack returns the files in a folder of an archive, and the names of those that can be run.
func unpack(name, folder string) (files contents, executables []string) {
	files = contents{}
	add := func(name string, mode fs.FileMode, data io.Reader) {
		name = strings.TrimPrefix(name, folder+"/")
		if files[name] = must(io.ReadAll(data)); mode&0o111 != 0 {
			executables = append(executables, name)
		}
	}
	packed := bytes.NewReader(must(os.ReadFile(filepath.Join(dist, name))))
	if filepath.Ext(name) != ".gz" {
		for _, file := range must(zip.NewReader(packed, packed.Size())).File {
			add(file.Name, file.Mode(), must(file.Open()))
		}
		return files, executables
	}
	archive := tar.NewReader(must(gzip.NewReader(packed)))
	for header, err := archive.Next(); err != io.EOF; header, err = archive.Next() {
		add(must(header, err).Name, header.FileInfo().Mode(), archive)
	}
	return files, executables
}

func wantAll(t *testing.T, what, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%s lacks %q:\n%.2000s", what, part, text)
		}
	}
}

func TestChecksums(t *testing.T) {
	if verified := must(output(dist, nil, "sha256sum", "--check", "SHA256SUMS")); strings.Count(verified, ": OK") != 2*len(platforms)+1 {
		t.Error(verified)
	}
}

func TestArchivesAndExtensions(t *testing.T) {
	for _, p := range platforms {
		t.Run(p.name(), func(t *testing.T) {
			archive, inArchive := unpack(p.archiveName(), p.name())
			extension, inExtension := unpack(p.name()+".vsix", "extension")
			binary := archive[p.binaryName()]
			if got := slices.Concat(inArchive, inExtension); !slices.Equal(got, []string{p.binaryName(), "dist/" + p.binaryName()}) {
				t.Errorf("the executable files are %q", got)
			}
			if !bytes.Equal(binary, extension["dist/"+p.binaryName()]) {
				t.Error("the extension has another binary")
			}
			checkLinks(t, archive)
			wantAll(t, "the manifest", string(extension["extension.vsixmanifest"]), `TargetPlatform="`+p.vscode+`"`)
			wantAll(t, "the script", string(extension["dist/extension.js"]), `"dist/`+p.binaryName()+`"`)
			wantAll(t, "the licence", string(archive["LICENSE"]), "The Metaphor Authors")
			wantAll(t, "the extension's licence", string(extension["LICENSE.txt"]), "The Metaphor Authors")

			info := must(buildinfo.Read(bytes.NewReader(binary)))
			wantAll(t, "the binary", info.String(), "GOOS="+p.os, "GOARCH="+p.arch)
			linked := []string{"Go's runtime", "The Go Authors", "Max Brunsfeld", "Unicode, Inc.", "Zig contributors"}
			for _, module := range info.Deps {
				linked = append(linked, module.Path+" "+module.Version)
			}
			wantAll(t, "the notices", string(archive[noticesName]), linked...)
			wantAll(t, "the extension's notices", string(extension["dist/"+noticesName]),
				append(linked, "vscode-languageclient@", "vscode-jsonrpc@", "semver@", "minimatch@")...)
			if p.os == "darwin" {
				checkMacBinary(t, must(macho.NewFile(bytes.NewReader(binary))))
			}
		})
	}
}

func TestThePlaygroundArchive(t *testing.T) {
	archive, _ := unpack(browser.archiveName(), browser.name())
	for name, built := range must(gather(os.DirFS(filepath.Join(dist, "playground")), []string{"*"})) {
		if !bytes.Equal(archive[name], built) {
			t.Errorf("the archive lacks the site's %s", name)
		}
	}
	wantAll(t, "the licence", string(archive["LICENSE"]), "The Metaphor Authors")
	wantAll(t, "the notices", string(archive[noticesName]),
		"The Go Authors", "go.lsp.dev/protocol", "Max Brunsfeld", "wasi-libc", "@codemirror/view@", "dompurify@", "marked@")
}

// checkMacBinary looks for what would stop a binary from starting, since none is run.
func checkMacBinary(t *testing.T, binary *macho.File) {
	for _, library := range must(binary.ImportedLibraries()) {
		if !strings.HasPrefix(library, "/usr/lib/") && !strings.HasPrefix(library, "/System/Library/") {
			t.Errorf("%s is not a part of macOS", library)
		}
	}
	const codeSignature = 0x1d
	signed := slices.ContainsFunc(binary.Loads, func(load macho.Load) bool { return binary.ByteOrder.Uint32(load.Raw()) == codeSignature })
	if binary.Cpu == macho.CpuArm64 && !signed {
		t.Error("Apple's processors run only what is signed")
	}
}
