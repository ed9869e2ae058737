package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

const (
	playgroundFolder = "editors/web"
	// playgroundSite is where `make playground` leaves the site.
	playgroundSite = "dist/playground"
)

// browser is the playground's platform.
var browser = platform{os: "js", arch: "wasm", zig: "wasm32-wasi"}

// releasePlayground packs the site with its licences, and prints and returns the archive's path.
func releasePlayground(out string) (string, error) {
	files, err := gather(os.DirFS(playgroundSite), []string{"index.html", "*"})
	if err != nil {
		return "", fmt.Errorf("%w; `make playground` builds the site", err)
	}
	linked, err := browser.notices()
	if err != nil {
		return "", err
	}
	bundled, err := bundledNotices(playgroundFolder)
	if err != nil {
		return "", err
	}
	files[noticesName] = slices.Concat(linked, bundled)
	files["LICENSE"], err = os.ReadFile("LICENSE")
	if err != nil {
		return "", err
	}
	path := filepath.Join(out, browser.archiveName())
	if err := browser.pack(path, files); err != nil {
		return "", err
	}
	fmt.Println(path)
	return path, nil
}
