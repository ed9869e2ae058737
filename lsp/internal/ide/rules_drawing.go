package ide

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/metaphor/metaphor/check/types"
)

// types returns what a printer must know to spell the rule with one name for each variable.
func (r rule) types() []*types.Type {
	all := []*types.Type{r.conclusion.typ}
	for _, j := range r.premises {
		all = append(all, j.typ)
	}
	return all
}

func (j judgement) spell(p *types.Printer) string {
	if j.typ == nil {
		return j.term
	}
	line := "Γ"
	for _, s := range j.bound {
		if s.Type != nil {
			line += ", " + s.Name + " : " + p.String(s.Type)
		}
	}
	for i, t := range j.actor {
		if i == 0 {
			line += " | " + p.String(t)
		} else {
			line += ", " + p.String(t)
		}
	}
	line += " ⊢"
	if j.pure {
		line += "ₚ"
	}
	return line + " " + j.term + " : " + p.String(j.typ) + j.ends
}

// appendTo returns m followed by the rule.
func (r rule) appendTo(m Markup, p *types.Printer) Markup {
	m = m.with(figure, r.draw(p))
	if r.ours {
		return m.with(prose, "This rule is Metaphor's, not the paper's.")
	}
	return m
}

// hoverWidth is how many columns VS Code's hover has when its editor shares a small screen with another.
const hoverWidth = 52

// draw puts the premises side by side if they fit in a hover, and else one above another.
func (r rule) draw(p *types.Printer) string {
	var premises []string
	for _, j := range r.premises {
		premises = append(premises, j.spell(p))
	}
	longestBar := hoverWidth - len(" "+r.name)
	if together := strings.Join(premises, "    "); len(premises) > 1 && runewidth.StringWidth(together) <= longestBar {
		premises = []string{together}
	}
	var above []string
	for _, line := range premises {
		above = append(above, broken(line)...)
	}
	below := broken(r.conclusion.spell(p))
	width := 0
	for _, line := range slices.Concat(above, below) {
		width = max(width, runewidth.StringWidth(line))
	}
	bar := strings.Repeat("─", min(width, longestBar)) + " " + r.name
	return strings.Join(slices.Concat(above, []string{bar}, below), "\n")
}

// broken cuts a judgement into lines that fit in a hover, which would otherwise wrap it to look like two.
func broken(line string) (lines []string) {
	const indent = "    "
	for runewidth.StringWidth(line) > hoverWidth {
		fits := runewidth.Truncate(line, hoverWidth+1, "")
		cut := -1
		for _, seam := range []string{" ⊢", " | ", " ▷ ", " : ", " "} { // the loosest first
			if at := strings.LastIndex(fits, seam); at > hoverWidth/4 {
				cut = at
				break
			}
		}
		if cut < 0 {
			break
		}
		lines = append(lines, line[:cut])
		line = indent + line[cut+1:]
	}
	return append(lines, line)
}
