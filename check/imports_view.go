package check

import (
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/metaphor/metaphor/check/types"
)

// A file sees a module's signatures in its own words: each declared type has the ID of its module,
// and the name by which this file would write it. So nothing that prints a type needs to know of modules.

var moduleIDs = struct {
	sync.Mutex
	byName map[string]int
}{byName: map[string]int{}}

// moduleID returns the ID that a module's types have in other files.
func moduleID(name string) int {
	moduleIDs.Lock()
	defer moduleIDs.Unlock()
	if moduleIDs.byName[name] == 0 {
		moduleIDs.byName[name] = types.Builtin + 1 + len(moduleIDs.byName)
	}
	return moduleIDs.byName[name]
}

// view returns one of a module's signatures as this file sees it, and always the same one.
func (im *imports) view(module *Result, s *signature) *signature {
	if s == unknownSignature {
		return s
	}
	if known, ok := im.views.Load(s); ok {
		return known.(*signature)
	}
	v, seen := viewer{im, module, map[*types.Type]*types.Type{}}, *s
	seen.typ, seen.constructors, seen.imported = v.typ(s.typ), slices.Clone(s.constructors), true
	for i, one := range s.constructors {
		seen.constructors[i].name, _ = im.spell(module, name{text: one.name})
		seen.constructors[i].typ = v.typ(one.typ)
	}
	known, _ := im.views.LoadOrStore(s, &seen)
	return known.(*signature)
}

// spell returns how this file writes a module's name, and whether it can. If not, the text is for reading only.
func (im *imports) spell(module *Result, n name) (text string, writable bool) {
	is := func(line importLine) bool { return line.module != nil && line.module.Name == module.Name }
	if l, ok := im.listed[n]; ok && is(im.lines[l.line]) {
		return n.text, true
	}
	if i := slices.IndexFunc(im.lines, is); i >= 0 {
		return im.lines[i].Prefix() + "." + n.text, true
	}
	folder, file := path.Split(filepath.ToSlash(module.Name))
	prefix := strings.TrimSuffix(file, path.Ext(file))
	if _, taken := im.prefixes[prefix]; taken {
		prefix = path.Base(folder) + "/" + prefix
	}
	return prefix + "." + n.text, false
}

type viewer struct {
	*imports
	module *Result
	done   map[*types.Type]*types.Type // types share their parts
}

func (v viewer) typ(t *types.Type) *types.Type {
	if len(t.Args) == 0 && t.Kind != types.Data && t.Alias == nil {
		return t
	}
	if made := v.done[t]; made != nil {
		return made
	}
	text, id := t.Name, t.ID
	if t.Kind == types.Data && id != types.Builtin {
		home := v.module
		if id == 0 {
			id = moduleID(home.Name)
		} else {
			home = v.module.imports.reached[id]
		}
		text, _ = v.spell(home, name{bare(text), true})
	}
	made := types.Named(t.Kind, text, id, v.all(t.Args)...)
	made.Alias, v.done[t] = v.alias(t.Alias), made
	return made
}

func (v viewer) all(ts []*types.Type) (all []*types.Type) {
	for _, t := range ts {
		all = append(all, v.typ(t))
	}
	return all
}

// alias returns nil for one that this file cannot write, since its expansion says more.
func (v viewer) alias(a *types.Alias) *types.Alias {
	if a == nil {
		return nil
	}
	home := v.module
	if g, _ := home.lookup(name{a.Name, true}); g.module != nil {
		home = g.module
	}
	if text, writable := v.spell(home, name{bare(a.Name), true}); writable {
		return &types.Alias{Name: text, Args: v.all(a.Args)}
	}
	return nil
}

// dataSignature returns the declaration of another module's type.
func (im *imports) dataSignature(text string, id int) *signature {
	if own := (name{bare(text), true}); im != nil && im.reached[id].exports(own) {
		if g := im.member(im.reached[id], own, own); !g.ambiguous {
			return g.signature
		}
	}
	return unknownSignature
}
