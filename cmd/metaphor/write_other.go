//go:build !unix

package main

import (
	"io/fs"
	"os"
)

// keepOwner has nothing to do where a new file takes its access rights from the folder.
func keepOwner(*os.File, fs.FileInfo) {}
