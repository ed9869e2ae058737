package erlang

import (
	"embed"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/helpers"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

// The runtime is the Erlang that is written by hand. Each paragraph of a file is one function or type, or a heading.
// The files are varied as the [helpers] are, with "%%#if" for "//#if". "?Name" is the tag of a library's constructor.
//
//go:embed runtime/*.erl
var runtimeFiles embed.FS

// The files, in the order in which their parts are written. A module has only one of the two for channels.
var (
	nativeFiles  = []string{"std_actor", "std_dict", "std_list", "std_pick"}
	supportFiles = []string{"basics", "actors", "plain_channels", "channels"}
	allFiles     = slices.Concat(nativeFiles, supportFiles, []string{harnessFile})
)

const harnessFile = "harness"

func nativeFile(library string) string { return "std_" + library }

// A part is one function or type of the runtime.
type part struct {
	file     string
	heading  string // of its file
	name     string
	key      string // "name/arity", or "name()" for a type
	text     string
	mentions []string // the names of functions, or for a type the keys of types
}

func (p *part) isType() bool { return strings.HasSuffix(p.key, "()") }

func runtimeText(file string) string {
	text, err := runtimeFiles.ReadFile("runtime/" + file + ".erl")
	if err != nil {
		panic(err)
	}
	return string(text)
}

var (
	comment = regexp.MustCompile(`%.*`)
	mention = regexp.MustCompile(`[\w:]+[(/]`) // a call, or "fun name/1". Another module's has its prefix
)

// partsOf takes the text of a file apart.
func partsOf(file, text string) (parts []*part) {
	heading := ""
	for paragraph := range strings.SplitSeq(strings.TrimSpace(text), "\n\n") {
		if strings.HasPrefix(paragraph, "%%% ") {
			heading = paragraph
			continue
		}
		source := strings.TrimSpace(comment.ReplaceAllString(paragraph, ""))
		head, isType := strings.CutPrefix(source, "-type ")
		name, params, _ := strings.Cut(head, "(")
		p := &part{file: file, heading: heading, name: name, key: name + "()", text: paragraph}
		if !isType {
			p.key = fmt.Sprintf("%s/%d", name, countParams(params))
			for _, found := range mention.FindAllString(source, -1) {
				p.mentions = append(p.mentions, found[:len(found)-1])
			}
		}
		parts = append(parts, p)
	}
	return parts
}

// countParams counts the patterns before the ")" that ends a function's head.
func countParams(params string) int {
	params, _, _ = strings.Cut(params, ")")
	if params == "" {
		return 0
	}
	count := 1
	depth := 0
	for _, r := range params {
		switch {
		case r == '{' || r == '[':
			depth++
		case r == '}' || r == ']':
			depth--
		case r == ',' && depth == 0:
			count++
		}
	}
	return count
}

// anyRuntime has one variant of each part that a module could have, by its key.
var anyRuntime = sync.OnceValue(func() map[string]*part {
	all := map[string]*part{}
	for _, key := range []string{valueLabels + "/0", wakesByItself + "/1"} { // each program has its own
		all[key] = &part{key: key}
	}
	for _, file := range allFiles {
		for _, p := range partsOf(file, runtimeText(file)) {
			all[p.key] = p
		}
	}
	return all
})

// helper writes a call of a function of the runtime, and sees that the module has it.
func (w *writer) helper(name string, args ...*code.Doc) *code.Doc {
	return call(w.need(name, len(args)), args...)
}

// need sees that the module has a function of the runtime, and returns what it is called there.
func (w *writer) need(name string, arity int) string {
	w.used[fmt.Sprintf("%s/%d", name, arity)] = true
	return w.spell(name)
}

// runtime returns the variant of the runtime that suits the program, in the order in which it is written.
func (w *writer) runtime() (parts []*part) {
	flags := helpers.Flags{
		"program":        w.isProgram,
		"faults":         w.faults,
		"results":        w.keepsResults,
		"endings":        w.keepsEndings(),
		"plain_channels": !w.hasChoices,
		"timeouts":       w.choosesInTime,
		"meetings":       w.hasMeetings,
		"marks":          w.used["begin_timeout/0"] || w.used["receive_within/3"],
	}
	maps.Copy(flags, w.shownKinds())
	otherChannels := "channels"
	if w.hasChoices {
		otherChannels = "plain_channels"
	}
	for _, file := range allFiles {
		if file == otherChannels {
			continue
		}
		text := strings.ReplaceAll(runtimeText(file), "%%#", "//#")
		parts = append(parts, partsOf(file, helpers.Variant(text, flags))...)
	}
	return parts
}

// neededParts returns, in order, the parts of the runtime that the program reaches.
func (w *writer) neededParts() []*part {
	all := w.runtime()
	var roots []*part
	byName := map[string][]*part{}
	for _, p := range all {
		if w.used[p.key] {
			roots = append(roots, p)
		}
		if !p.isType() {
			byName[p.name] = append(byName[p.name], p)
		}
	}
	needed := pass.Reachable(roots, func(p *part) (mentioned []*part) {
		for _, name := range p.mentions {
			candidates := byName[name]
			if name == p.name { // a function with a default calls the one that comes after it
				candidates = candidates[slices.Index(candidates, p):]
			}
			mentioned = append(mentioned, candidates...)
		}
		return mentioned
	})
	return slices.DeleteFunc(all, func(p *part) bool { return !needed[p] })
}

func partsIn(parts []*part, files ...string) []*part {
	return slices.DeleteFunc(slices.Clone(parts), func(p *part) bool { return !slices.Contains(files, p.file) })
}

// writeParts writes parts of the runtime, each file's under its heading.
func (w *writer) writeParts(parts []*part) *code.Doc {
	var docs []*code.Doc
	heading := ""
	for _, p := range parts {
		if p.heading != heading {
			heading = p.heading
			docs = append(docs, code.Cat(code.Line, heading, code.Line))
		}
		docs = append(docs, code.Cat(code.Line, code.Lines(w.respell(p)), code.Line))
	}
	return code.Cat(docs)
}

var respelt = regexp.MustCompile(comment.String() + "|" + mention.String() + `|\?[A-Z][a-z]\w*`)

// respell returns the text of a part, with the names that it has in this module.
func (w *writer) respell(p *part) string {
	if p.isType() {
		return p.text
	}
	return respelt.ReplaceAllStringFunc(p.text, func(found string) string {
		switch found[0] {
		case '%':
			return found
		case '?':
			return w.libraryTags[p.file+"."+found[1:]]
		}
		last := len(found) - 1
		return w.spell(found[:last]) + found[last:]
	})
}
