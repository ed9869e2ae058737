package syntax

import (
	"fmt"
	"slices"
	"strings"
)

// The paper writes a variant type wherever a type can stand, as in μX.⟨L1: Int, L2: ChanRef(X)⟩.
// Here labels belong to a declared type, so this file says how to declare one.

// maxVariantTokens bounds the variants for which a declaration is worked out.
const maxVariantTokens = 400

// anonymousVariant recognises such a type at tokens[i], and returns a repair that passes over it.
func (p *chunkParser) anonymousVariant(i int) (Diagnostic, repair, bool) {
	s := p.before[i]
	open := i
	// "type T = μX.⟨…⟩" is what an alias would have been.
	asAlias := p.tokens[0].word() == "type" && p.tokens[i].word() == "mu" && p.tokens[i-1].word() == "="
	if asAlias {
		open = min(i+3, len(p.tokens)-1)
	}
	end := p.closingAngle(open)
	if end < 0 || !asAlias && !p.accepts(s, "integer") || p.accepts(s, "true") {
		return Diagnostic{}, repair{}, false
	}
	skip := repair{at: i, drop: end + 1 - i, insert: []string{"lower"}, certain: true}
	bound := p.muVariables(s)
	if asAlias {
		skip.insert = []string{"upper"}
		bound = []string{p.text(p.tokens[i+1])}
	}
	d := syntaxError(Span{p.tokens[open].Start, p.tokens[end].End}, "expected the name of a type: a variant must be declared with `type`").
		withHelp("declare it once, as in `type Name = ⟨L1: Int, L2: String⟩`, and write `Name` here.\n" +
			"Labels start with an upper-case letter, and a declared type may mention itself")
	keyword := p.tokens[0].Span
	if p.tokens[0].word() == "alias" && p.tokens[i-1].word() == "=" && end == len(p.tokens)-2 && p.isLabelled(open, end) {
		return d.withHelp("write `type` in place of `alias`").withFix("Write `type`", keyword, "type"), skip, true
	}
	h := hoister{chunkParser: p}
	use, ok := h.hoist(open, end, bound)
	if !ok || !h.declarationsAreValid() {
		return d, skip, true
	}
	top := keyword.Start
	if doc := p.chunk.commentsAbove(top); len(doc) > 0 {
		top = doc[0].Start
	}
	edits := []Edit{{Span{top, top}, strings.Join(h.declarations, "\n") + "\n\n"}}
	d.Help = fmt.Sprintf("declare it once, as `%s`,\nand write `%s` wherever it stands", strings.Join(h.declarations, "` and `"), use)
	if asAlias {
		d.Help += ", with `alias` in place of this `type`"
		if top == keyword.Start {
			edits[0].End = keyword.End
			edits[0].Text += "alias"
		} else {
			edits = append(edits, Edit{keyword, "alias"})
		}
	}
	for _, place := range p.occurrences(open, end) {
		edits = append(edits, Edit{place, p.apart(place, use)})
	}
	d.Fixes = []Fix{{"Declare it as `" + use + "`", edits}}
	return d, skip, true
}

// closingAngle returns the index of the "⟩" that matches a "⟨" at tokens[open], or -1.
func (p *chunkParser) closingAngle(open int) int {
	if p.tokens[open].word() != "⟨" {
		return -1
	}
	depth := 0
	for at := open; at < len(p.tokens); at++ {
		switch p.tokens[at].word() {
		case "⟨":
			depth++
		case "⟩":
			depth--
			if depth == 0 {
				return at
			}
		}
	}
	return -1
}

// isLabelled reports whether the brackets start with a capitalised label.
func (p *chunkParser) isLabelled(open, end int) bool {
	return end > open+3 && p.tokens[open+1].Kind == UpperToken && p.tokens[open+2].word() == ":"
}

// muVariables returns the variables of the mu types that are open on s.
func (p *chunkParser) muVariables(s stack) (names []string) {
	for ; s != emptyStack; s = p.frames[s].below {
		if f := p.frames[s]; words[f.symbol] == "mu" && f.token >= 0 {
			names = append(names, p.text(p.tokens[f.token+1]))
		}
	}
	return names
}

// occurrences returns each place where the declaration has the tokens from open to end.
func (p *chunkParser) occurrences(open, end int) (places []Span) {
	same := func(a, b token) bool { return ASCII(p.text(a)) == ASCII(p.text(b)) }
	variant := p.tokens[open : end+1]
	for at := open; at+len(variant) <= len(p.tokens); at++ {
		if slices.EqualFunc(variant, p.tokens[at:at+len(variant)], same) {
			places = append(places, Span{p.tokens[at].Start, p.tokens[at+len(variant)-1].End})
		}
	}
	return places
}

// apart pads a name that is to take a place, so that it joins no word beside it.
func (p *chunkParser) apart(place Span, name string) string {
	before, after := p.neighbours(place)
	if isNamePart(before) || before == '.' {
		name = " " + name
	}
	if isNamePart(after) {
		name += " "
	}
	return name
}

// A hoister writes the declarations for an anonymous variant and those inside it. The variables
// that one mentions become parameters, so a mu type stays one, and roll and unroll keep working.
type hoister struct {
	*chunkParser
	declarations []string
}

// hoist declares the variant between two tokens, and returns the type to write in its place.
func (h *hoister) hoist(open, end int, bound []string) (use string, ok bool) {
	if end-open > maxVariantTokens || !h.isLabelled(open, end) {
		return "", false
	}
	args, params := h.variablesIn(open, end, bound)
	var labels []string
	body := "⟨"
	hasMu := false
	for at := open + 1; at <= end; at++ {
		t := h.tokens[at]
		body += h.chunk.Text[h.tokens[at-1].End:t.Start]
		text := h.text(t)
		next := h.tokens[at+1]
		switch {
		case next.word() == ":":
			labels = append(labels, text)
			body += text
			continue
		case text == "_", t.word() == "mu" && slices.Contains(bound, h.text(next)):
			return "", false
		case t.word() == "->" && h.tokens[at-1].word() != "}" && h.tokens[0].word() == "def":
			return "", false // in λact its mailbox is inferred, which a declared type does not allow
		case t.word() == "mu":
			hasMu = true
		case t.word() == "⟨":
			inner := h.closingAngle(at)
			text, ok = h.hoist(at, inner, bound)
			if !ok || hasMu {
				return "", false
			}
			at = inner
		}
		body += renameWords(text, args, params)
	}
	name := strings.Join(labels[:min(len(labels), 3)], "Or")
	if len(labels) == 1 {
		name += "Variant"
	}
	declaration := "type " + applied(name, params) + " " + h.sign() + " " + body
	if !slices.Contains(h.declarations, declaration) {
		h.declarations = append(h.declarations, declaration)
	}
	return applied(name, args), true
}

// variablesIn returns the type variables and the mu variables between two tokens, each with
// a name for the parameter that stands for it.
func (h *hoister) variablesIn(open, end int, bound []string) (args, params []string) {
	taken := func(name string) bool {
		return reserved[name] || slices.Contains(params, name) ||
			slices.ContainsFunc(h.tokens[open:end], func(t token) bool { return h.text(t) == name })
	}
	for at := open; at < end; at++ {
		name := h.text(h.tokens[at])
		isMu := slices.Contains(bound, name)
		if !isMu && h.tokens[at].Kind != LowerToken || h.tokens[at+1].word() == ":" || slices.Contains(args, name) {
			continue
		}
		param := name
		if isMu {
			param = strings.ToLower(name)
			if !isName(param, LowerToken) {
				param = "x"
			}
			for taken(param) {
				param += "'"
			}
		}
		args = append(args, name)
		params = append(params, param)
	}
	return args, params
}

// sign returns "≜" if the declaration has one, and else "=".
func (h *hoister) sign() string {
	if slices.ContainsFunc(h.tokens, func(t token) bool { return h.text(t) == "≜" }) {
		return "≜"
	}
	return "="
}

// declarationsAreValid reports whether they parse, and give each label to one type.
func (h *hoister) declarationsAreValid() bool {
	labels := map[string]bool{}
	for _, text := range h.declarations {
		chunk := &Chunk{Text: text}
		new(chunkParser).fill(chunk)
		decl, ok := chunk.Decl.(*TypeDecl)
		if !ok || chunk.Errors != nil {
			return false
		}
		for _, v := range decl.Variants {
			if labels[v.Name.Name] {
				return false
			}
			labels[v.Name.Name] = true
		}
	}
	return true
}

func applied(name string, args []string) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}

// renameWords replaces each of the old names in text by the new one at the same index.
func renameWords(text string, old, renamed []string) string {
	for _, t := range slices.Backward(Tokens(text)) {
		if i := slices.Index(old, text[t.Start:t.End]); i >= 0 {
			text = text[:t.Start] + renamed[i] + text[t.End:]
		}
	}
	return text
}
