package erlang

import (
	_ "embed"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/translate/internal/code"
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

var plainAtom = regexp.MustCompile(`^[a-z][a-zA-Z0-9_]*$`)

func atom(name string) string {
	checkLength(name)
	if plainAtom.MatchString(name) && !reserved()["keywords "+name] {
		return name
	}
	return quote(name, '\'')
}

// checkLength counts bytes, as a compiled module of OTP 25 does.
func checkLength(name string) {
	if len(name) > maxName {
		code.Refuse("Erlang's atoms have at most 255 bytes, which leaves %d for a name, and %.20q… has %d", maxName, name, len(name))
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

// segment spells a string as part of a binary.
func segment(text string) string {
	if len(text) == utf8.RuneCountInString(text) {
		return quote(text, '"')
	}
	// OTP 25 allows U+FFFE and U+FFFF in no string, even as escapes.
	var parts []string
	for at := strings.IndexAny(text, "\uFFFE\uFFFF"); at >= 0; at = strings.IndexAny(text, "\uFFFE\uFFFF") {
		r, size := utf8.DecodeRuneInString(text[at:])
		parts = append(parts, segment(text[:at]), fmt.Sprintf("16#%X/utf8", r))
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

// A namespace hands out atoms that differ, and counts how often each was asked for.
type namespace map[string]int

func (n namespace) claim(source string, isReserved func(string) bool) string {
	base := snakeCase(source)
	name := base
	for n[name] > 0 || isReserved(name) {
		n[base] = max(n[base], 1) + 1
		name = base + "_"
		if n[base] > 2 {
			name += strconv.Itoa(n[base] - 1)
		}
	}
	n[name]++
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
	taken map[string]bool
	last  map[string]int // the number that each base has reached
	trail []claim
}

type claim struct {
	name, base     string
	number, before int
}

func newVariableNames() variableNames {
	return variableNames{taken: map[string]bool{}, last: map[string]int{}}
}

func (v *variableNames) fresh(source string) string {
	c := claim{base: capitalised(source)}
	checkLength(c.base)
	for c.number = v.last[c.base]; c.name == "" || v.taken[c.name]; {
		c.number++
		c.name = c.base
		if c.number > 1 {
			c.name += strconv.Itoa(c.number)
		}
	}
	v.take(c)
	return c.name
}

func (v *variableNames) take(c claim) {
	if !v.taken[c.name] {
		c.before = v.last[c.base]
		v.taken[c.name] = true
		v.last[c.base] = max(c.number, c.before)
		v.trail = append(v.trail, c)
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
