package diagram

import (
	"strings"

	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// Sizes, in pixels. The font is monospaced, so that text can be measured here.
const (
	fontSize   = 13
	charWidth  = 8
	margin     = 20
	padding    = 10
	rowHeight  = 30
	headHeight = 26
	lineHeight = 14
	loopWidth  = 22
)

const (
	ink   = "#1f2328"
	grey  = "#6e7781"
	pale  = "#d0d7de"
	paper = "#ffffff"
)

// A tint is the colours of a box.
type tint struct{ fill, stroke string }

var (
	processTint = tint{"#ddf4ff", "#0969da"}
	channelTint = tint{"#fff8c5", "#9a6700"}
	outputTint  = tint{"#f6f8fa", grey}
	troubleTint = tint{"#ffebe9", "#cf222e"}
)

// inTheDark has what stands for each colour in a dark theme.
var inTheDark = [][2]string{
	{ink, "#e6edf3"}, {grey, "#9da7b3"}, {pale, "#484f58"}, {paper, "#1b1f24"},
	{processTint.fill, "#14304f"}, {processTint.stroke, "#6cb6ff"},
	{channelTint.fill, "#3b2e0a"}, {channelTint.stroke, "#e3b341"},
	{troubleTint.fill, "#45191c"}, {troubleTint.stroke, "#ff938a"},
	{outputTint.fill, "#2a3038"},
}

// darkStyle overrides the shapes' own colours, which a viewer that knows no CSS still draws.
func (c *canvas) darkStyle() {
	c.printf(`<style>@media (prefers-color-scheme: dark) {`)
	for _, colours := range inTheDark {
		c.printf(`.metaphor [fill="%[1]s"] { fill: %[2]s } .metaphor [stroke="%[1]s"] { stroke: %[2]s }`, colours[0], colours[1])
	}
	c.printf(`}</style>`)
}

// SVG returns a sequence diagram of a run, as a picture that needs no other file or script, and suits the viewer's theme.
func SVG(title string, trace *machine.Trace) string {
	c := canvas{picture: newPicture(trace)}
	title = render.SafeLine(title)
	c.placeLanes()
	c.width = max(c.width, textWidth(title)+2*margin)
	c.placeRows(2*margin + fontSize)

	c.printf(`<!-- %s -->`, signature)
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" role="img" class="metaphor" `+
		`font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="%[3]d">`, c.width, c.height, fontSize)
	c.printf(`<title>%s</title>`, escape(title))
	c.darkStyle()
	c.printf(`<rect width="%d" height="%d" fill="%s"/>`, c.width, c.height, paper)
	c.text(margin, margin+fontSize/2, title, ink, ` font-weight="bold"`)
	for i := range c.lanes {
		c.lifeline(i)
	}
	for i, r := range c.rows {
		c.row(r, c.y[i])
	}
	for i := range c.lanes {
		c.head(i)
	}
	c.printf(`</svg>`)
	return c.out.String()
}

type canvas struct {
	picture
	out           strings.Builder
	width, height int
	x             []int // of each lane
	born, ended   []int // where each lane's head is, and where its process ends
	y             []int // of each row
}

func textWidth(text string) int { return render.Width(text) * charWidth }

func (l lane) halfWidth() int { return max(textWidth(l.name), textWidth(l.runs))/2 + padding }

func (l lane) halfHeight() int {
	if l.runs != "" {
		return (headHeight + lineHeight) / 2
	}
	return headHeight / 2
}

func (l lane) tint() tint {
	if l.channel {
		return channelTint
	}
	return processTint
}

// placeLanes puts each lane as far left as its head, and the labels that end at it, allow.
func (c *canvas) placeLanes() {
	c.x = make([]int, len(c.lanes))
	edge := margin // of what the lanes so far cover
	for i, l := range c.lanes {
		x := edge + l.halfWidth()
		for _, r := range c.rows {
			left, right := min(r.from, r.to), max(r.from, r.to)
			switch room := textWidth(r.label) + 3*padding; {
			case r.kind == cut:
				c.width = max(c.width, room+2*margin)
			case r.boxed() && right == i:
				x = max(x, margin+room/2)
				if i > 0 {
					x = max(x, c.x[i-1]+room/2)
				}
			case r.boxed() && right == i-1:
				x = max(x, c.x[left]+room/2+padding)
			case left == right && right == i-1:
				x = max(x, c.x[left]+room+r.reach())
			case left < right && right == i && r.kind == creation:
				x = max(x, c.x[left]+room+l.halfWidth())
			case left < right && right == i:
				x = max(x, c.x[left]+room)
			}
		}
		c.x[i], edge = x, x+l.halfWidth()+margin
	}
	c.width = max(c.width, edge)
	for _, r := range c.rows {
		if room := textWidth(r.label); r.boxed() {
			c.width = max(c.width, c.x[r.from]+room/2+padding+margin)
		} else if r.from == r.to && r.kind != cut {
			c.width = max(c.width, c.x[r.from]+r.reach()+room+padding+margin)
		}
	}
}

// boxed reports whether r is drawn as a box across its lane.
func (r row) boxed() bool {
	return r.kind == output || r.kind == caught || r.kind == fault || r.kind == blocked || r.kind == idle
}

// reach is how far the drawing of a row on one lane sticks out, before its label.
func (r row) reach() int {
	if r.kind == message || r.kind == result {
		return loopWidth
	}
	return 0
}

func (c *canvas) placeRows(top int) {
	c.born, c.ended = make([]int, len(c.lanes)), make([]int, len(c.lanes))
	tallest := 0
	for _, l := range c.lanes {
		if !l.created {
			tallest = max(tallest, l.halfHeight())
		}
	}
	for i := range c.lanes {
		c.born[i] = top + tallest
	}
	y := top + 2*tallest
	for _, r := range c.rows {
		extra := 0
		if r.kind == creation {
			extra = c.lanes[r.to].halfHeight() - headHeight/2 + 2
		}
		y += rowHeight + extra
		c.y = append(c.y, y)
		switch r.kind {
		case creation:
			c.born[r.to] = y
		case finish, fault, blocked, idle:
			c.ended[r.from] = y
		}
		y += extra
	}
	c.height = y + rowHeight/2 + margin
}
