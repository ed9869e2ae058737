package prepare

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/flow"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// The helper that stands for recover needs the built-in constructor Failed, and a file may hide that with its own.
// So the file's own is primed. If main's value may show it, it gets its name back at the end, and the helper
// comes from the library, where nothing hides the built-in.

const failed = "Failed"

func hidesFailedFromRecover(program *pass.Program) bool {
	return program.Defines(failed) && program.UsesBuiltin("recover")
}

// primedFailed is what the program's own Failed is called while it is translated.
func primedFailed(program *pass.Program) string { return pass.New(program, nil).Global.Primed(failed) }

// primeFailed renames the file's own constructor Failed.
func primeFailed(program *pass.Program) (*pass.Program, error) {
	if !program.Defines(failed) {
		return program, nil
	}
	p := pass.New(program, nil)
	primed := primedFailed(program)
	return p.RunMapped(func(source, copied syntax.Node) syntax.Node {
		if name := NameOf(copied); name != nil && *name == failed {
			if symbol, _ := p.Facts().Symbol(source); symbol.Kind == check.Constructor {
				*name = primed
			}
		}
		return copied
	})
}

// KeepingFailed makes a translation to actors print main's value as its source does.
// What it then returns can only be printed, since the passes know of no imports.
func KeepingFailed(t pass.Translation) pass.Translation {
	return func(program *pass.Program) (*pass.Program, error) {
		out, err := t(program)
		if err != nil || !hidesFailedFromRecover(program) {
			return out, err
		}
		f := flow.Analyse(program)
		if !f.Shown()[f.TopLevel(failed, false).Root()] {
			return out, nil
		}
		return withImportedAttempt(out, primedFailed(program)), nil
	}
}

// withImportedAttempt gives the primed constructor its name back, and has the helper attempt call the library's.
func withImportedAttempt(program *pass.Program, primed string) *pass.Program {
	prefix := pass.New(program, nil).Global.Primed("actor")
	attempt := program.HelperNames["attempt"]
	imports := "import std/actor"
	if prefix != "actor" {
		imports += " as " + prefix
	}
	added := program.Parse(imports+"\n\n// The library can still name the built-in constructor Failed, which this file hides.\n"+
		"def "+attempt+"(f) = "+prefix+".attempt(f)\n", syntax.Actors).Items

	items := slices.Clone(program.File.Items)
	for i, decl := range program.Declarations() {
		if def, ok := decl.(*syntax.Def); ok && def.Name.Name == attempt {
			items[i].Chunk = added[1].Chunk
			continue
		}
		chunk := *items[i].Chunk
		chunk.Decl = Mapped(decl, func(_, n syntax.Node) syntax.Node {
			if name := NameOf(n); name != nil && *name == primed {
				*name = failed
			}
			return n
		})
		items[i].Chunk = &chunk
	}
	items = slices.Insert(items, 0, syntax.Item{Offset: pass.NoSource, Chunk: added[0].Chunk})
	file := &syntax.File{Calculus: syntax.Actors, Text: program.File.Text, Items: items}
	out := pass.NewProgram(program.Context, &check.Result{File: file})
	out.Requests = program.Requests
	out.Bookkeeping = program.Bookkeeping
	return out
}
