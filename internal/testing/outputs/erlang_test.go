//go:build tools

package outputs

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A release is an installed Erlang/OTP.
type release struct{ name, bin string }

func (r release) tool(name string) string { return filepath.Join(r.bin, name) }

// releases returns the system's, which on Debian 12 is OTP 25, and the newest.
func releases(t *testing.T) []release {
	system, err := exec.LookPath("erlc")
	if err != nil {
		t.Fatalf("%v; .ci/install installs it", err)
	}
	cache := cmp.Or(os.Getenv("XDG_CACHE_HOME"), filepath.Join(os.Getenv("HOME"), ".cache"))
	newest, err := os.Readlink(filepath.Join(cache, "metaphor-tools", "bin", "erl-newest"))
	if err != nil {
		t.Fatalf("%v; `.ci/install erlang` installs it", err)
	}
	return []release{{"system", filepath.Dir(system)}, {"newest", filepath.Dir(newest)}}
}

// buildErlang compiles each output with each release. Starting Erlang is slow, so only one of them runs it.
func buildErlang(t *testing.T, folder string, outputs []*output) {
	all := releases(t)
	for _, o := range outputs {
		save(t, filepath.Join(folder, o.id+".erl"), o.text)
		r := all[len(o.Text)%len(all)] // so that a repeat has the same one
		o.commands = []command{in(folder, r.tool("escript"), filepath.Join(r.name, o.id+".beam"))}
	}
	said := map[release]*string{all[0]: new(string), all[1]: new(string)}
	inParallel(all, func(r release) { *said[r] = r.compile(t, folder, outputs) })
	for _, r := range all {
		if err := blame(r.tool("erlc"), *said[r], outputs); err != nil {
			t.Fatal(err)
		}
	}
}

// compile returns erlc's complaints. That stops at a module with an error, so it is started again after it.
func (r release) compile(t *testing.T, folder string, outputs []*output) string {
	beams := filepath.Join(folder, r.name)
	if err := cmp.Or(os.RemoveAll(beams), os.Mkdir(beams, 0o777)); err != nil {
		return err.Error()
	}
	var said strings.Builder
	for len(outputs) > 0 {
		c := in(folder, r.tool("erlc"), "-Wall", "-o", r.name)
		for _, o := range outputs {
			c.words = append(c.words, o.id+".erl")
		}
		said.WriteString(c.complaints(t.Context()))
		stopped := slices.IndexFunc(outputs, func(o *output) bool {
			_, err := os.Stat(filepath.Join(beams, o.id+".beam"))
			return err != nil
		})
		if stopped < 0 {
			break
		}
		said.WriteString(outputs[stopped].id + ".beam was not written\n")
		outputs = outputs[stopped+1:]
	}
	return said.String()
}

func escripts(t *testing.T, path string) (commands []command) {
	for _, r := range releases(t) {
		commands = append(commands, in(filepath.Dir(path), r.tool("escript"), filepath.Base(path)))
	}
	return commands
}
