package parser

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// The paper writes a variant type wherever a type can stand, as in μX.⟨L1: Int, L2: ChanRef(X)⟩.
// Here labels belong to a declared type, so this file says how to declare one.

// maxVariantTokens bounds the variants for which a declaration is worked out.
const maxVariantTokens = 400

// anonymousVariant recognises such a type at tokens[i], and returns a repair that passes over it.
func (p *Parser) anonymousVariant(i int) (ast.Diagnostic, repair, bool) {
	s := p.before[i]
	open := i
	// "type T = μX.⟨…⟩" is what an alias would have been.
	asAlias := p.tokens[0].Word() == "type" && p.tokens[i].Word() == "mu" && p.tokens[i-1].Word() == "="
	if asAlias {
		open = min(i+3, len(p.tokens)-1)
	}
	end := p.closingAngle(open)
	if end < 0 || !asAlias && !p.accepts(s, "integer") || p.accepts(s, "true") {
		return ast.Diagnostic{}, repair{}, false
	}
	skip := repair{at: i, drop: end + 1 - i, insert: []string{"lower"}, certain: true}
	bound := p.muVariables(s)
	if asAlias {
		skip.insert = []string{"upper"}
		bound = []string{p.text(p.tokens[i+1])}
	}
	d := ast.SyntaxError(p.span(phrase{open, end + 1}), "expected the name of a type: a variant must be declared with `type`").
		WithHelp("declare it once, as in `type Name = ⟨L1: Int, L2: String⟩`, and write `Name` here.\n" +
			"Labels start with an upper-case letter, and a declared type may mention itself")
	keyword := p.tokens[0].Span
	if p.tokens[0].Word() == "alias" && p.tokens[i-1].Word() == "=" && end == len(p.tokens)-2 && p.isLabelled(open, end) {
		return d.WithHelp("write `type` in place of `alias`").WithFix("Write `type`", keyword, "type"), skip, true
	}
	h := hoister{Parser: p}
	use, ok := h.hoist(open, end, bound)
	if !ok || !h.declarationsAreValid() {
		return d, skip, true
	}
	top := keyword.Start
	if doc := p.chunk.CommentsAbove(top); len(doc) > 0 {
		top = doc[0].Start
	}
	edits := []ast.Edit{{Span: ast.Span{Start: top, End: top}, Text: strings.Join(h.declarations, "\n") + "\n\n"}}
	d.Help = fmt.Sprintf("declare it once, as `%s`,\nand write `%s` wherever it stands", strings.Join(h.declarations, "` and `"), use)
	if asAlias {
		d.Help += ", with `alias` in place of this `type`"
		if top == keyword.Start {
			edits[0].End = keyword.End
			edits[0].Text += "alias"
		} else {
			edits = append(edits, ast.Edit{Span: keyword, Text: "alias"})
		}
	}
	for _, place := range p.occurrences(open, end) {
		edits = append(edits, ast.Edit{Span: place, Text: p.apart(place, use)})
	}
	d.Fixes = []ast.Fix{{Title: "Declare it as `" + use + "`", Edits: edits}}
	return d, skip, true
}

// closingAngle returns the index of the "⟩" that matches a "⟨" at tokens[open], or -1.
func (p *Parser) closingAngle(open int) int {
	if p.tokens[open].Word() != "⟨" {
		return -1
	}
	depth := 0
	for at := open; at < len(p.tokens); at++ {
		switch p.tokens[at].Word() {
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
func (p *Parser) isLabelled(open, end int) bool {
	return end > open+3 && p.tokens[open+1].Kind == scan.UpperToken && p.tokens[open+2].Word() == ":"
}

// muVariables returns the variables of the mu types that are open on s.
func (p *Parser) muVariables(s stack) (names []string) {
	for ; s != emptyStack; s = p.frames[s].below {
		if f := p.frames[s]; scan.Words[f.symbol] == "mu" && f.token >= 0 {
			names = append(names, p.text(p.tokens[f.token+1]))
		}
	}
	return names
}

// occurrences returns each place where the declaration has the tokens from open to end.
func (p *Parser) occurrences(open, end int) (places []ast.Span) {
	same := func(a, b scan.Terminal) bool { return ast.ASCII(p.text(a)) == ast.ASCII(p.text(b)) }
	variant := p.tokens[open : end+1]
	for at := open; at+len(variant) <= len(p.tokens); at++ {
		if slices.EqualFunc(variant, p.tokens[at:at+len(variant)], same) {
			places = append(places, ast.Span{Start: p.tokens[at].Start, End: p.tokens[at+len(variant)-1].End})
		}
	}
	return places
}

// apart pads a name that is to take a place, so that it joins no word beside it.
func (p *Parser) apart(place ast.Span, name string) string {
	before, after := p.neighbours(place)
	if chars.IsNamePart(before) || before == '.' {
		name = " " + name
	}
	if chars.IsNamePart(after) {
		name += " "
	}
	return name
}

// A hoister writes the declarations for an anonymous variant and those inside it. The variables
// that one mentions become parameters, so a mu type stays one, and roll and unroll keep working.
type hoister struct {
	*Parser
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
		case next.Word() == ":":
			labels = append(labels, text)
			body += text
			continue
		case text == "_", t.Word() == "mu" && slices.Contains(bound, h.text(next)):
			return "", false
		case t.Word() == "->" && h.tokens[at-1].Word() != "}" && h.tokens[0].Word() == "def":
			return "", false // in λact its mailbox is inferred, which a declared type does not allow
		case t.Word() == "mu":
			hasMu = true
		case t.Word() == "⟨":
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
		return scan.Reserved[name] || slices.Contains(params, name) ||
			slices.ContainsFunc(h.tokens[open:end], func(t scan.Terminal) bool { return h.text(t) == name })
	}
	for at := open; at < end; at++ {
		name := h.text(h.tokens[at])
		isMu := slices.Contains(bound, name)
		if !isMu && h.tokens[at].Kind != scan.LowerToken || h.tokens[at+1].Word() == ":" || slices.Contains(args, name) {
			continue
		}
		param := name
		if isMu {
			param = strings.ToLower(name)
			if !isName(param, scan.LowerToken) {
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
	if slices.ContainsFunc(h.tokens, func(t scan.Terminal) bool { return h.text(t) == "≜" }) {
		return "≜"
	}
	return "="
}

// declarationsAreValid reports whether they parse, and give each label to one type.
func (h *hoister) declarationsAreValid() bool {
	labels := map[string]bool{}
	for _, text := range h.declarations {
		chunk := &ast.Chunk{Text: text}
		new(Parser).Parse(chunk)
		decl, ok := chunk.Decl.(*ast.TypeDecl)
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
	for _, t := range slices.Backward(scan.Tokens(text)) {
		if i := slices.Index(old, text[t.Start:t.End]); i >= 0 {
			text = text[:t.Start] + renamed[i] + text[t.End:]
		}
	}
	return text
}
