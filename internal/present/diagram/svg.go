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

// darkColours has what stands for each colour in a dark theme.
var darkColours = [][2]string{
	{ink, "#e6edf3"}, {grey, "#9da7b3"}, {pale, "#484f58"}, {paper, "#1b1f24"},
	{processTint.fill, "#14304f"}, {processTint.stroke, "#6cb6ff"},
	{channelTint.fill, "#3b2e0a"}, {channelTint.stroke, "#e3b341"},
	{troubleTint.fill, "#45191c"}, {troubleTint.stroke, "#ff938a"},
	{outputTint.fill, "#2a3038"},
}

// darkStyle overrides the shapes' own colours, which a viewer that knows no CSS still draws.
func (c *canvas) darkStyle() {
	c.printf(`<style>@media (prefers-color-scheme: dark) {`)
	for _, colours := range darkColours {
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

// A canvas is a picture with the places of its parts, and the SVG so far.
type canvas struct {
	picture
	out           strings.Builder
	width, height int
	x             []int // of each lane
	born, ended   []int // where each lane's head is, and where its process ends
	y             []int // of each row
}

func (l lane) tint() tint {
	if l.channel {
		return channelTint
	}
	return processTint
}
