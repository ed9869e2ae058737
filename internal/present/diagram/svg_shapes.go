package diagram

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"strings"
)

const (
	centred = ` text-anchor="middle"`
	dashed  = ` stroke-dasharray="5 4"`
)

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(&c.out, format+"\n", args...) }

func escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a Builder does not fail
	return out.String()
}

// text draws a line of text whose middle is at height y.
func (c *canvas) text(x, y int, text, colour, attributes string) {
	c.printf(`<text x="%d" y="%d" fill="%s" xml:space="preserve"%s>%s</text>`,
		x, y+fontSize/3, colour, attributes, escape(text))
}

// label draws text from x on, hiding any lifeline behind it.
func (c *canvas) label(x, y int, text, colour string) {
	c.printf(`<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`,
		x-2, y-lineHeight/2-1, textWidth(text)+4, lineHeight+2, paper)
	c.text(x, y, text, colour, "")
}

func (c *canvas) box(x, y, halfWidth, halfHeight, radius int, t tint) {
	c.printf(`<rect x="%d" y="%d" width="%d" height="%d" rx="%d" fill="%s" stroke="%s"/>`,
		x-halfWidth, y-halfHeight, 2*halfWidth, 2*halfHeight, radius, t.fill, t.stroke)
}

func (c *canvas) stroke(path, colour, attributes string) {
	c.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="1.5"%s/>`, path, colour, attributes)
}

// arrowhead draws a tip at x that points right if direction is 1, and left if it is -1.
func (c *canvas) arrowhead(x, y, direction int, colour string) {
	c.printf(`<path d="M%d %d l%d -4 v8 z" fill="%s"/>`, x, y, -9*direction, colour)
}

// lifeline draws a lane's line. It goes on faintly after its process ends, since messages may still come.
func (c *canvas) lifeline(i int) {
	bottom := c.height - margin
	end := cmp.Or(c.ended[i], bottom)
	c.stroke(fmt.Sprintf("M%d %d V%d", c.x[i], c.born[i], end), c.lanes[i].tint().stroke, ` stroke-opacity="0.55"`)
	if end < bottom-rowHeight/2 {
		c.stroke(fmt.Sprintf("M%d %d V%d", c.x[i], end, bottom), pale, ` stroke-dasharray="2 4"`)
	}
}

// head draws a lane's name: in a box for a process, and in a capsule for a channel.
func (c *canvas) head(i int) {
	l := c.lanes[i]
	x, y := c.x[i], c.born[i]
	radius := 3
	if l.channel {
		radius = l.halfHeight()
	}
	c.box(x, y, l.halfWidth(), l.halfHeight(), radius, l.tint())
	if l.runs != "" {
		y -= lineHeight / 2
		c.text(x, y+lineHeight, l.runs, grey, centred+` font-size="11"`)
	}
	c.text(x, y, l.name, ink, centred+` font-weight="bold"`)
}

func (c *canvas) row(r row, y int) {
	x := c.x[r.from]
	switch r.kind {
	case creation, result:
		c.arrow(r, y, grey, dashed)
	case message:
		c.arrow(r, y, ink, "")
	case meeting:
		c.arrow(r, y, ink, "")
		c.printf(`<circle cx="%d" cy="%d" r="4" fill="%s"/>`, x, y, ink)
	case closing:
		c.arrow(r, y, grey, dashed)
		c.box(c.x[r.to], y+6, padding, 1, 0, tint{channelTint.stroke, channelTint.stroke})
	case pause:
		c.label(x+padding+2, y, r.label, grey)
		c.box(x, y, 5, 5, 5, tint{paper, grey})
	case caught:
		c.remark(r, y, tint{paper, troubleTint.stroke}, troubleTint.stroke)
	case receipt:
		c.label(x+padding+2, y, r.label, processTint.stroke)
		c.printf(`<circle cx="%d" cy="%d" r="4" fill="%s"/>`, x, y, processTint.stroke)
	case finish:
		c.label(x+padding+2, y, r.label, grey)
		c.box(x, y, 4, 4, 0, tint{processTint.stroke, processTint.stroke})
	case output:
		c.remark(r, y, outputTint, ink)
	case idle:
		c.remark(r, y, outputTint, grey)
	case fault, blocked:
		c.remark(r, y, troubleTint, troubleTint.stroke)
	case cut:
		c.box(c.width/2, y, c.width/2, rowHeight/3, 0, tint{outputTint.fill, outputTint.fill})
		c.text(c.width/2, y, r.label, grey, centred+` font-style="italic"`)
	}
}

func (c *canvas) remark(r row, y int, t tint, colour string) {
	c.box(c.x[r.from], y, textWidth(r.label)/2+padding/2, headHeight/2-2, 3, t)
	c.text(c.x[r.from], y, r.label, colour, centred)
}

// arrow draws an arrow with its label above it, next to the lane that it leaves.
func (c *canvas) arrow(r row, y int, colour, attributes string) {
	from, to := c.x[r.from], c.x[r.to]
	if r.from == r.to {
		c.label(from+loopWidth+padding/2, y-6, r.label, colour)
		c.stroke(fmt.Sprintf("M%d %d h%d v12 h%d", from, y-12, loopWidth, 4-loopWidth), colour, attributes)
		c.arrowhead(from, y, -1, colour)
		return
	}
	direction := 1
	labelAt := from + padding
	if to < from {
		direction = -1
		labelAt = from - padding - textWidth(r.label)
	}
	if r.kind == creation {
		to -= direction * c.lanes[r.to].halfWidth()
	}
	c.label(labelAt, y-lineHeight/2-3, r.label, colour)
	c.stroke(fmt.Sprintf("M%d %d H%d", from, y, to-4*direction), colour, attributes)
	c.arrowhead(to, y, direction, colour)
}
