package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"time"
)

const noticesName = "NOTICES.txt"

func (p platform) writeArchive(to string, binary, notices []byte) error {
	files, err := gather(os.DirFS("."), released)
	if err != nil {
		return err
	}
	files[p.binaryName()] = binary
	files[noticesName] = notices
	files.unlinkAbsent()
	return p.pack(to, files)
}

// pack writes an archive that has the files in one folder.
func (p platform) pack(to string, files contents) error {
	var packed bytes.Buffer
	create, finish := newTar(&packed)
	if path.Ext(p.archiveName()) == ".zip" {
		create, finish = newZip(&packed)
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		w, err := create(p.name()+"/"+name, p.modeOf(name), len(files[name]))
		if err == nil {
			_, err = w.Write(files[name])
		}
		if err != nil {
			return err
		}
	}
	if err := finish(); err != nil {
		return err
	}
	return os.WriteFile(to, packed.Bytes(), 0o666)
}

func (p platform) modeOf(name string) fs.FileMode {
	if path.Base(name) == p.binaryName() {
		return 0o755
	}
	return 0o644
}

// A creator begins the next file of an archive.
type creator func(name string, mode fs.FileMode, size int) (io.Writer, error)

func newTar(to io.Writer) (create creator, finish func() error) {
	compressed := gzip.NewWriter(to)
	archive := tar.NewWriter(compressed)
	return func(name string, mode fs.FileMode, size int) (io.Writer, error) {
		return archive, archive.WriteHeader(&tar.Header{
			Name:    name,
			Mode:    int64(mode),
			Size:    int64(size),
			ModTime: time.Now().Truncate(time.Second),
		})
	}, func() error { return errors.Join(archive.Close(), compressed.Close()) }
}

func newZip(to io.Writer) (create creator, finish func() error) {
	archive := zip.NewWriter(to)
	return func(name string, mode fs.FileMode, _ int) (io.Writer, error) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()}
		header.SetMode(mode)
		return archive.CreateHeader(header)
	}, archive.Close
}
