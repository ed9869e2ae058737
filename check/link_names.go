package check

import (
	"path"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax"
)

// chooseNames renames what would clash in one file. It returns the old names of values by their new ones.
func (l *linker) chooseNames() map[string]string {
	claims := map[name]int{}
	for _, p := range l.parts {
		for _, n := range p.names {
			claims[n.name]++
		}
	}
	written := map[string]string{}
	tried := map[string]int{}
	for _, p := range l.parts {
		for _, n := range p.names {
			own := p.home == l.units[0]
			switch {
			case own && l.builtins[n.name]:
				n.chosen = l.fresh(n.text+"'", tried)
			case !own && (claims[n.name] > 1 || n.captured || isSpokenFor(n.name)):
				n.chosen = l.fresh(prefixed(p.home.title(), n.text), tried)
			default:
				continue
			}
			if !n.isType {
				written[n.chosen] = n.text
			}
		}
	}
	return written
}

// isSpokenFor reports whether a name is main, or a built-in of either calculus, which a translation may need.
func isSpokenFor(n name) bool {
	_, inChannels := builtins[syntax.Channels][n]
	_, inActors := builtins[syntax.Actors][n]
	return inChannels || inActors || n.text == "main"
}

// fresh returns base, or else base2, base3 and so on, so that no other name or keyword has its spelling.
func (l *linker) fresh(base string, tried map[string]int) string {
	for {
		text := base
		tried[base]++
		if tried[base] > 1 {
			text += strconv.Itoa(tried[base])
		}
		kind := syntax.Tokens(text)[0].Kind
		isName := kind == syntax.LowerToken || kind == syntax.UpperToken
		if isName && !l.spelt[text] && !isSpokenFor(name{text, false}) && !isSpokenFor(name{text, true}) {
			l.spelt[text] = true
			return text
		}
	}
}

// title names a module without saying where it is kept: "std/list", or "shapes".
// It has only what a comment can hold, since a link may lead to a file of any name.
func (u *unit) title() string {
	if strings.HasPrefix(u.Name, "std/") {
		return u.Name
	}
	base := path.Base(strings.ReplaceAll(u.Name, `\`, "/"))
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, strings.TrimSuffix(base, path.Ext(base)))
}

// prefixed joins a module and one of its names, as in listMap and ShapesSquare.
func prefixed(module, text string) string {
	var prefix strings.Builder
	for word := range strings.FieldsFuncSeq(path.Base(module), func(r rune) bool {
		return r >= utf8.RuneSelf || !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}) {
		prefix.WriteString(withInitial(unicode.ToUpper, word))
	}
	joined := prefix.String() + withInitial(unicode.ToUpper, strings.TrimLeft(text, "_"))
	if prefix.Len() == 0 || unicode.IsDigit(rune(joined[0])) {
		joined = "Module" + joined
	}
	if syntax.Tokens(text)[0].Kind == syntax.UpperToken {
		return joined
	}
	return withInitial(unicode.ToLower, joined)
}

// withInitial changes the case of a word's first letter, if that is ASCII.
func withInitial(change func(rune) rune, word string) string {
	if word == "" || word[0] >= utf8.RuneSelf {
		return word
	}
	return string(change(rune(word[0]))) + word[1:]
}
