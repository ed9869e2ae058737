package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const extensionFolder = "editors/vscode"

// writeExtension packs a copy of the extension, so that no other platform's server can get into it.
func (p platform) writeExtension(to, stage string, binary, notices []byte) error {
	files, err := extensionFiles()
	if err != nil {
		return err
	}
	bundled, err := bundledNotices(extensionFolder)
	if err != nil {
		return err
	}
	files["dist/"+p.binaryName()] = binary
	files["dist/"+noticesName] = slices.Concat(notices, bundled)
	stage = filepath.Join(stage, "extension")
	for name, data := range files {
		path := filepath.Join(stage, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, data, p.modeOf(name)); err != nil {
			return err
		}
	}
	vsce, err := filepath.Abs(extensionFolder + "/node_modules/.bin/vsce")
	if err == nil {
		_, err = output(stage, nil, vsce, "package",
			"--no-dependencies", "--allow-missing-repository", "--target", p.vscode, "--out", to)
	}
	return err
}

// extensionFiles builds the extension, and returns what is the same on every platform.
func extensionFiles() (contents, error) {
	if _, err := output(extensionFolder, nil, "npm", "run", "--silent", "build"); err != nil {
		return nil, err
	}
	var manifest struct{ Files []string }
	text, err := os.ReadFile(extensionFolder + "/package.json")
	if err == nil {
		err = json.Unmarshal(text, &manifest)
	}
	if err != nil {
		return nil, err
	}
	written := slices.DeleteFunc(manifest.Files, func(name string) bool {
		return name == "LICENSE" || strings.HasPrefix(name, "dist")
	})
	files, err := gather(os.DirFS(extensionFolder), append(written, "package.json", "dist/extension.js"))
	if err == nil {
		files["LICENSE"], err = os.ReadFile("LICENSE")
	}
	return files, err
}
