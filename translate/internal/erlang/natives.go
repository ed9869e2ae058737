package erlang

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// A def of the standard library is native if the runtime has a function for it: list_sort_by in std_list.erl stands for
// list.sortBy. Any other is translated like the user's, and so is a native one wherever the two could be told apart.

// chooseNatives decides which defs and types the runtime stands in for.
func (w *writer) chooseNatives() {
	w.nativeTypes = map[string]bool{}
	seenInside := w.librariesSeenInside()
	for i, item := range w.File.Items {
		o := w.origins[i]
		if decl, ok := item.Decl.(*syntax.TypeDecl); ok && o.library != "" && hasNativeType(o.library) {
			w.nativeTypes[o.library] = !seenInside[decl.Name.Name] && len(w.comparisons) == 0
		}
	}
	for _, d := range w.definitions() {
		if d.library == "" || hasNativeType(d.library) && !w.nativeTypes[d.library] {
			continue
		}
		native := anyRuntime()[fmt.Sprintf("%s/%d", w.libraryName(d), d.arity)]
		if native != nil && !w.mayCompareFunctions(d) {
			d.native = native
		}
	}
}

// hasNativeType reports whether the runtime has its own form for the type of a module, which has the module's name.
func hasNativeType(library string) bool {
	p := anyRuntime()[library+"()"]
	return p != nil && p.file == nativeFile(library)
}

// librariesSeenInside returns the types whose constructors are printed, or are used outside their own modules.
func (w *writer) librariesSeenInside() map[string]bool {
	seen := map[string]bool{}
	for i, item := range w.File.Items {
		if item.Decl == nil {
			continue
		}
		note := func(constructor string) {
			s, _ := w.Value(constructor)
			if s.Item >= 0 && w.origins[s.Item].source != w.origins[i].source {
				seen[pass.DeclaredName(w.File.Items[s.Item].Decl).Name] = true
			}
		}
		syntax.Inspect(item.Decl, func(n syntax.Node) bool {
			w.Tick(1)
			switch n := n.(type) {
			case *syntax.Ctor:
				note(n.Name)
			case *syntax.PatCtor:
				note(n.Name.Name)
			}
			return true
		})
	}
	if w.isProgram {
		w.Parts(w.typeOfMain(), func(part *types.Type) {
			seen[part.Name] = seen[part.Name] || part.Kind == types.Data
		})
	}
	return seen
}

// mayCompareFunctions reports whether d leads to a comparison that may have to fault, which OTP's would not.
func (w *writer) mayCompareFunctions(d *definition) bool {
	reached := pass.Reachable([]*definition{d}, func(d *definition) []*definition { return d.uses })
	for _, owner := range w.comparisons {
		if reached[owner] {
			return true
		}
	}
	return false
}

// mention sees that the module has a def that is not native, and returns its atom.
func (w *writer) mention(d *definition) string {
	w.mentioned = append(w.mentioned, d.item)
	return d.atom
}

// callOf writes a call of a def.
func (w *writer) callOf(d *definition, args ...*code.Doc) *code.Doc {
	if d.native == nil {
		return call(w.mention(d), args...)
	}
	target, order := forwarding(d.native)
	if target == "" {
		return w.helper(d.native.name, args...)
	}
	return call(w.spell(target), mapSlice(order, func(i int) *code.Doc { return args[i] })...)
}

// referenceTo writes "fun name/arity".
func (w *writer) referenceTo(d *definition) *code.Doc {
	var name string
	if d.native == nil {
		name = w.mention(d)
	} else if target, _ := forwarding(d.native); target != "" {
		name = w.spell(target)
	} else {
		name = w.need(d.native.name, d.arity)
	}
	return code.Cat(fmt.Sprintf("fun %s/%d", name, d.arity))
}

var oneCall = regexp.MustCompile(`^\w+\(([\w, ]+)\) -> ([\w:]+)\(([\w, ]+)\)\.$`)

// forwarding returns the function that a part only hands its parameters to, and in which order; or else "".
func forwarding(p *part) (target string, order []int) {
	found := oneCall.FindStringSubmatch(p.text)
	if found == nil {
		return "", nil
	}
	params := strings.Split(found[1], ", ")
	for arg := range strings.SplitSeq(found[3], ", ") {
		order = append(order, slices.Index(params, arg))
	}
	return found[2], order
}

// foldInPlace writes a list.fold whose function is written out as a lists:foldl, whose function takes two arguments.
// It returns nil for any other call.
func (w *writer) foldInPlace(b *block, d *definition, arg syntax.Expr) *code.Doc {
	args := split(arg, d.arity)
	if d.native == nil || d.native.name != "list_fold" || len(args) < d.arity {
		return nil
	}
	f, ok := syntax.Bare(args[2]).(*syntax.Fun)
	if !ok || len(splitPattern(f.Params[0], 2)) < 2 {
		return nil
	}
	w.pending++
	operands := w.operands(b, args[:2], false)
	step := w.closure(func() *code.Doc {
		params := w.spread(f.Params[0], 2)
		return call("", params[1], params[0])
	}, func() *code.Doc { return w.curried(f.Params[1:], f.Body, valueUsed) })
	w.pending--
	return call("lists:foldl", w.from(f, step), operands[1].Doc, operands[0].Doc)
}
