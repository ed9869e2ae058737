package ide

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// accessAt returns the "x.name" whose name the cursor is on, or nil.
func accessAt(c cursor) *syntax.Access {
	access, ok := c.outer(1).(*syntax.Access)
	if !ok || c.node() != syntax.Node(access.Name) {
		return nil
	}
	return access
}

// expectsField reports whether the dot just before offset follows an expression.
func expectsField(f *syntax.File, offset int) bool {
	if !strings.HasSuffix(f.Text[:offset], ".") {
		return false
	}
	item := f.Items[f.ItemAt(offset-1)]
	at := offset - item.Offset
	alone := syntax.Parse(item.Text[:at]+placeholder+item.Text[at:], f.Calculus)
	return accessAt(cursorAt(alone, at)) != nil
}

// fieldsAfterDot offers the fields of the value before a word's dot, and reports whether it has any.
func (c *completer) fieldsAfterDot(word syntax.Span) bool {
	if !strings.HasSuffix(c.r.File.Text[:word.Start], ".") {
		return false
	}
	if len(c.r.FieldNames()) == 0 && len(c.r.File.Imports()) == 0 { // no type can have a field
		return false
	}
	d := draftAt(c.ctx, c.r, word)
	access := accessAt(d.cursor)
	if access == nil {
		return false
	}
	facts := d.r.Facts(d.index)
	whole := facts.TypeOf(access.X)
	if fields := d.r.Fields(whole); fields != nil {
		c.want(facts.Expected(access))
		for _, s := range fields {
			detail := printerIn(d.r, d.index, s.Type).String(s.Type)
			c.offer(Completion{Label: s.Name, Kind: Field, Detail: detail, Doc: fieldDocumentation(d.r, s)}, c.fitOf(s.Type))
		}
		return true
	}
	_, isVariable := access.X.(*syntax.Var)
	_, isBound := facts.Symbol(access.X)
	if !isUnknown(whole) || isVariable && !isBound {
		return !isVariable // which may be the prefix of a module that is not imported yet
	}
	for _, name := range d.r.FieldNames() { // the field will tell the type
		c.offer(Completion{Label: name, Kind: Field}, possible)
	}
	return len(c.candidates) > 0 || !isVariable
}

// fieldsOfConstructor offers the names that are not yet written, at the start of an item in a constructor's parentheses.
func (c *completer) fieldsOfConstructor() {
	_, declaresType := c.Decl.(*syntax.TypeDecl)
	startsItem := c.follows("(") || c.follows(",")
	if declaresType || !startsItem {
		return
	}
	here := c.tokens.Index(c.at)
	opener := c.tokens.OpenerAround(here)
	name := c.tokens.At(opener - 1)
	s, ok := c.r.Value(c.tokens.Text(name))
	if !ok || s.Kind != check.Constructor || !c.tokens.Is(c.tokens.At(opener), "(") {
		return
	}
	variant := variantOf(c.r, s)
	if variant == nil {
		return
	}
	written := c.namesWritten(opener)
	fit := possible
	if written != nil {
		fit = fitting
	} else if opener+1 < here { // the others are given by position
		return
	}
	declaration := declaringFile(c.r, s).File.Items[s.Item]
	for i, field := range variant.Names {
		item := Completion{Label: field.Name, Kind: Field, Detail: excerpt(declaration.Text, variant.Fields[i])}
		if !c.tokens.Is(c.tokens.At(here+1), "=") {
			item.Snippet = field.Name + " = $0"
		}
		if !slices.Contains(written, field.Name) {
			c.offer(item, fit)
		}
	}
}

// namesWritten returns the fields that are named between a pair of parentheses, with ".." if that is there.
func (c *completer) namesWritten(opener int) (names []string) {
	for _, i := range c.tokens.ItemStarts(opener) {
		text := c.tokens.Text(c.tokens.At(i))
		if text == ".." || c.tokens.Is(c.tokens.At(i+1), "=") {
			names = append(names, text)
		}
	}
	return names
}
