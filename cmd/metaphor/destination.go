package main

import (
	"bytes"
	"context"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/report"
)

// A destination is a file that a flag names for a command's result.
type destination struct {
	path  string
	force bool
	ours  func(old []byte) bool // recognises a file that may be replaced without --force; may be nil
}

func (d *destination) addForceFlag(cmd *cobra.Command, pathFlag string) {
	cmd.Flags().BoolVar(&d.force, "force", false, "let "+pathFlag+" replace a file that exists")
}

// permits returns an error if writing data would lose a source, or without --force another file.
func (d *destination) permits(from *input, data []byte) error {
	info, err := os.Stat(d.path)
	if err != nil || !info.Mode().IsRegular() {
		return nil // nothing can be lost, and writing will say what is wrong
	}
	switch {
	case from.is(info):
		return failf(report.Usage, "%s is the source file, which is never overwritten; choose another name", d.path)
	case from.imports(info):
		return failf(report.Usage, "%s is imported by the program, so it is never overwritten; choose another name", d.path)
	case d.force || info.Size() == 0 || d.holdsResult(info, data):
		return nil
	}
	return failf(report.Usage, "%s exists already; add --force to replace it", d.path)
}

// holdsResult reports whether the file has this very data, or an earlier result of the command.
func (d *destination) holdsResult(info fs.FileInfo, data []byte) bool {
	if info.Size() > max(maxFileSize, int64(len(data))) {
		return false
	}
	old, err := os.ReadFile(d.path)
	if err != nil {
		return false
	}
	return bytes.Equal(old, data) || d.ours != nil && d.ours(old)
}

// write saves the result of a command that read from.
func (d *destination) write(ctx context.Context, from *input, data []byte) error {
	if err := d.permits(from, data); err != nil {
		return err
	}
	return writeFile(ctx, d.path, data)
}
