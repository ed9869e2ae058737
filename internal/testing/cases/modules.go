package cases

// Modules returns the programs that have imports. Some run, and some have errors.
func Modules() []Case { return Load(files, "testdata/modules") }

// Library returns the modules that those import from their folder "lib".
func Library() []Case { return Load(files, "testdata/modules/lib") }
