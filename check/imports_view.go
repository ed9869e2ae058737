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

const firstModuleID = types.Builtin + 1

var moduleIDs = struct {
	sync.Mutex
	byName map[string]int
	names  []string
}{byName: map[string]int{}}

// moduleID returns the ID that a module's types have in other files.
func moduleID(name string) int {
	moduleIDs.Lock()
	defer moduleIDs.Unlock()
	if moduleIDs.byName[name] == 0 {
		moduleIDs.byName[name] = firstModuleID + len(moduleIDs.names)
		moduleIDs.names = append(moduleIDs.names, name)
	}
	return moduleIDs.byName[name]
}

// moduleName is the inverse of moduleID, or "".
func moduleName(id int) string {
	moduleIDs.Lock()
	defer moduleIDs.Unlock()
	if i := id - firstModuleID; 0 <= i && i < len(moduleIDs.names) {
		return moduleIDs.names[i]
	}
	return ""
}

// view returns one of a module's signatures as this file sees it, and always the same one.
func (im *imports) view(module *Result, s *signature) *signature {
	if s == unknownSignature {
		return s
	}
	if known, ok := im.views.Load(s); ok {
		return known.(*signature)
	}
	v := viewer{im, module, map[*types.Type]*types.Type{}}
	seen := *s
	seen.typ = v.typ(s.typ)
	seen.constructors = slices.Clone(s.constructors)
	seen.imported = true
	if s.protocol != nil {
		seen.protocol = v.typ(s.protocol)
	}
	for i, one := range s.constructors {
		seen.constructors[i].name, _ = im.spell(module.Name, name{text: one.name})
		seen.constructors[i].typ = v.typ(one.typ)
	}
	known, _ := im.views.LoadOrStore(s, &seen)
	return known.(*signature)
}

// spell returns how this file writes a module's name, and whether it can. If not, the text is for reading only.
func (im *imports) spell(module string, n name) (text string, writable bool) {
	if l, ok := im.listed[n]; ok && im.lines[l.line].imports(module) {
		return n.text, true
	}
	if i := im.lineOf(module); i >= 0 {
		return im.lines[i].Prefix() + "." + n.text, true
	}
	folder, file := path.Split(filepath.ToSlash(module))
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
	isDeclared := t.Kind == types.Data || t.Kind == types.Protocol || t.Kind == types.Label
	if len(t.Args) == 0 && !isDeclared && t.Alias == nil {
		return t
	}
	if made := v.done[t]; made != nil {
		return made
	}
	text, id := t.Name, t.ID
	if isDeclared && id != types.Builtin {
		if id == 0 {
			id = moduleID(v.module.Name)
		}
		text, _ = v.spell(moduleName(id), name{bare(text), t.Kind != types.Label})
	}
	made := types.Named(t.Kind, text, id, v.all(t.Args)...)
	made.Alias = v.alias(t.Alias)
	v.done[t] = made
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
	if text, writable := v.spell(home.Name, name{bare(a.Name), true}); writable {
		return &types.Alias{Name: text, Args: v.all(a.Args)}
	}
	return nil
}

// home returns the module whose types have an ID, or nil.
func (im *imports) home(id int) *Result {
	if im == nil {
		return nil
	}
	wanted := moduleName(id)
	if i := im.lineOf(wanted); i >= 0 {
		return im.lines[i].module
	}
	im.reachOnce.Do(func() { // seldom needed, and quadratic if every module of a chain did it
		im.reached = map[string]*Result{}
		for pending := slices.Clone(im.lines); len(pending) > 0; pending = pending[1:] {
			if m := pending[0].module; m != nil && im.reached[m.Name] == nil {
				im.reached[m.Name] = m
				if m.imports != nil {
					pending = append(pending, m.imports.lines...)
				}
			}
		}
	})
	return im.reached[wanted]
}

func (im *imports) lineOf(module string) int {
	return slices.IndexFunc(im.lines, func(line importLine) bool { return line.imports(module) })
}

func (line importLine) imports(module string) bool {
	return line.module != nil && line.module.Name == module
}

// dataSignature returns the declaration of another module's type.
func (im *imports) dataSignature(text string, id int) *signature {
	if own, home := (name{bare(text), true}), im.home(id); home.exports(own) {
		if g := im.member(home, own, own); !g.ambiguous {
			return g.signature
		}
	}
	return unknownSignature
}
