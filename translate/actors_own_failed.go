package translate

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// The helper that stands for recover needs the built-in constructor Failed, and a file may hide that with its own.
// So the file's own is primed. If main's value may show it, it gets its name back at the end, and the helper
// comes from the library, where nothing hides the built-in.

const failed = "Failed"

func (r *program) hidesFailedFromRecover() bool { return r.declares(failed) && r.mentions("recover") }

// primedFailed is what the program's own Failed is called while it is translated.
func (r *program) primedFailed() string { return newPass(r, library{}).global.primed(failed) }

// primeFailed renames the file's own constructor Failed.
func primeFailed(r *program) (*program, error) {
	if !r.declares(failed) {
		return r, nil
	}
	p, primed := newPass(r, library{}), r.primedFailed()
	return p.runMapped(func(source, copied syntax.Node) syntax.Node {
		if name := nameOf(copied); name != nil && *name == failed {
			if symbol, _ := p.facts().Symbol(source); symbol.Kind == check.Constructor {
				*name = primed
			}
		}
		return copied
	})
}

// labelsBeforePriming returns what each constructor in a translation of r to actors must print as.
func labelsBeforePriming(r *program) func(name string) string {
	if !r.hidesFailedFromRecover() {
		return r.Written
	}
	primed := r.primedFailed()
	return func(name string) string {
		if name == primed {
			return r.Written(failed)
		}
		return r.Written(name)
	}
}

// keepingFailed makes a translation to actors print main's value as its source does.
// What it then returns can only be printed, since the passes know of no imports.
func keepingFailed(t translation) translation {
	return func(r *program) (*program, error) {
		out, err := t(r)
		if err != nil || !r.hidesFailedFromRecover() {
			return out, err
		}
		f := newFlow(r)
		if !f.shown()[f.named(failed, false).root()] {
			return out, nil
		}
		return out.withImportedAttempt(r.primedFailed()), nil
	}
}

// withImportedAttempt gives the primed constructor its name back, and has the helper attempt call the library's.
func (r *program) withImportedAttempt(primed string) *program {
	prefix, attempt := newPass(r, library{}).global.primed("actor"), r.helperCalled("attempt")
	imports := "import std/actor"
	if prefix != "actor" {
		imports += " as " + prefix
	}
	added := r.parse(imports+"\n\n// The library can still name the built-in constructor Failed, which this file hides.\n"+
		"def "+attempt+"(f) = "+prefix+".attempt(f)\n", syntax.Actors).Items

	items := slices.Clone(r.File.Items)
	for i, decl := range r.declarations() {
		if def, ok := decl.(*syntax.Def); ok && def.Name.Name == attempt {
			items[i].Chunk = added[1].Chunk
			continue
		}
		chunk := *items[i].Chunk
		chunk.Decl = mapped(decl, func(_, n syntax.Node) syntax.Node {
			if name := nameOf(n); name != nil && *name == primed {
				*name = failed
			}
			return n
		})
		items[i].Chunk = &chunk
	}
	items = slices.Insert(items, 0, syntax.Item{Offset: noSource, Chunk: added[0].Chunk})
	return &program{&check.Result{File: &syntax.File{Calculus: syntax.Actors, Text: r.File.Text, Items: items}}, r.ctx}
}
