package erlang

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/pass"
)

//go:embed reserved.txt
var reservedText string

// reserved has the words of each section of reserved.txt, as "section word".
var reserved = sync.OnceValue(func() map[string]bool {
	all := map[string]bool{}
	section := ""
	for line := range strings.Lines(reservedText) {
		if strings.HasPrefix(line, "#") {
			section, _, _ = strings.Cut(line[len("# "):], ":")
			continue
		}
		for word := range strings.FieldsSeq(line) {
			all[section+" "+word] = true
		}
	}
	return all
})

// needsNoQuotes reports whether a name is an atom as it stands.
func needsNoQuotes(name string) bool {
	const lowerCase = "abcdefghijklmnopqrstuvwxyz"
	const wordCharacters = lowerCase + "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
	isWord := strings.IndexAny(name, lowerCase) == 0 && strings.TrimLeft(name, wordCharacters) == ""
	return isWord && !reserved()["keywords "+name]
}

func atom(name string) string {
	checkLength(name)
	if needsNoQuotes(name) {
		return name
	}
	return quote(name, '\'')
}

// checkLength counts bytes, as a compiled module of OTP 25 does.
func checkLength(name string) {
	if len(name) > maxName {
		code.Refuse("Erlang's atoms have at most 255 bytes, which leaves %d for a name, and %.20q… has %d",
			maxName, name, len(name))
	}
}

func quote(text string, mark rune) string {
	var out strings.Builder
	out.WriteRune(mark)
	for _, r := range text {
		switch {
		case r == mark || r == '\\':
			out.WriteString(`\` + string(r))
		case r == '\n':
			out.WriteString(`\n`)
		case r == '\t':
			out.WriteString(`\t`)
		case unicode.IsPrint(r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `\x{%X}`, r)
		}
	}
	out.WriteRune(mark)
	return out.String()
}

// binarySegment spells a string as part of a binary.
func binarySegment(text string) string {
	if len(text) == utf8.RuneCountInString(text) {
		return quote(text, '"')
	}
	// OTP 25 allows U+FFFE and U+FFFF in no string, even as escapes.
	var parts []string
	for at := strings.IndexAny(text, "\uFFFE\uFFFF"); at >= 0; at = strings.IndexAny(text, "\uFFFE\uFFFF") {
		r, size := utf8.DecodeRuneInString(text[at:])
		parts = append(parts, binarySegment(text[:at]), fmt.Sprintf("16#%X/utf8", r))
		text = text[at+size:]
	}
	return strings.Join(append(parts, quote(text, '"')+"/utf8"), ", ")
}

func snakeCase(name string) string {
	var out strings.Builder
	previous := '_'
	for _, r := range name {
		if unicode.IsUpper(r) && (unicode.IsLower(previous) || unicode.IsDigit(previous)) {
			out.WriteByte('_')
		}
		previous = r
		if r == '\'' {
			r = '_'
		}
		out.WriteRune(unicode.ToLower(r))
	}
	return out.String()
}

// A namespace hands out atoms that differ. For each name that is taken, it has the next attempt to try with that base.
type namespace map[string]int

// atomSuffix gives x, x_, x_2, x_3 and so on.
func atomSuffix(attempt int) string {
	if attempt == 0 {
		return ""
	}
	return "_" + pass.Numbering(attempt-1)
}

func (n namespace) claim(source string, isReserved func(string) bool) string {
	base := snakeCase(source)
	name, attempt := pass.Fresh(base, atomSuffix, n[base], func(name string) bool {
		return n[name] > 0 || isReserved(name)
	})
	n[name] = 1
	n[base] = attempt + 1
	return atom(name)
}

// capitalised spells a name as a variable, which can have only the letters of Latin-1.
func capitalised(name string) string {
	var out []rune
	for _, r := range strings.TrimLeft(name, "_") {
		switch {
		case r == '\'':
		case r < utf8.RuneSelf || r >= 'À' && r <= 'ÿ':
			out = append(out, r)
		default:
			out = append(out, []rune(fmt.Sprintf("u%X", r))...)
		}
	}
	if len(out) == 0 || !unicode.IsUpper(unicode.ToUpper(out[0])) || unicode.ToUpper(out[0]) > 'ÿ' {
		return "V" + string(out)
	}
	out[0] = unicode.ToUpper(out[0])
	return string(out)
}

// variableNames hands out the variables of one function. None may be bound twice on one path through it.
type variableNames struct {
	taken pass.Names
	last  map[string]int // the number that each base has reached
	trail []claim        // the names that are taken, in order
}

// A claim is a variable's name, with what it takes to give it back.
type claim struct {
	name, base string
	number     int
	before     int // the number that the base had reached
	inFun      bool
}

func newVariableNames() variableNames {
	return variableNames{taken: pass.Names{}, last: map[string]int{}}
}

func (v *variableNames) fresh(source string) string {
	base := capitalised(source)
	checkLength(base)
	name, attempt := pass.Fresh(base, pass.Numbering, v.last[base], v.taken.Has)
	v.take(claim{name: name, base: base, number: attempt + 1})
	return name
}

func (v *variableNames) take(c claim) {
	if !v.taken[c.name] {
		c.before = v.last[c.base]
		v.taken[c.name] = true
		v.last[c.base] = max(c.number, c.before)
		v.trail = append(v.trail, c)
	}
}

// markInFun notes that all but the first count names are bound inside a fun.
func (v *variableNames) markInFun(count int) {
	for i := count; i < len(v.trail); i++ {
		v.trail[i].inFun = true
	}
}

// releaseInFuns frees those that are bound inside funs, among all but the first count names.
func (v *variableNames) releaseInFuns(count int) {
	if !slices.ContainsFunc(v.trail[count:], func(c claim) bool { return c.inFun }) {
		return
	}
	for _, c := range slices.Backward(v.release(count)) {
		if !c.inFun {
			v.take(c)
		}
	}
}

// release frees all but the first count names, and returns them.
func (v *variableNames) release(count int) (freed []claim) {
	for len(v.trail) > count {
		c := v.trail[len(v.trail)-1]
		delete(v.taken, c.name)
		v.last[c.base] = c.before
		v.trail = v.trail[:len(v.trail)-1]
		freed = append(freed, c)
	}
	return freed
}
