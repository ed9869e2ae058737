package diagram

import (
	"github.com/metaphor/metaphor/internal/present/render"
)

// This file works out where the lanes and rows of an SVG go.

// placeLanes puts each lane as far left as its head, and the labels that end at it, allow.
func (c *canvas) placeLanes() {
	c.x = make([]int, len(c.lanes))
	edge := margin // of what the lanes so far cover
	for i, l := range c.lanes {
		x := edge + l.halfWidth()
		for _, r := range c.rows {
			left, right := min(r.from, r.to), max(r.from, r.to)
			room := textWidth(r.label) + 3*padding
			switch {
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
				x = max(x, c.x[left]+room+r.overhang())
			case left < right && right == i && r.kind == creation:
				x = max(x, c.x[left]+room+l.halfWidth())
			case left < right && right == i:
				x = max(x, c.x[left]+room)
			}
		}
		c.x[i] = x
		edge = x + l.halfWidth() + margin
	}
	c.width = max(c.width, edge)
	for _, r := range c.rows {
		room := textWidth(r.label)
		if r.boxed() {
			c.width = max(c.width, c.x[r.from]+room/2+padding+margin)
		} else if r.from == r.to && r.kind != cut {
			c.width = max(c.width, c.x[r.from]+r.overhang()+room+padding+margin)
		}
	}
}

// placeRows gives each row its height, from top down, and each lane those of its head and its end.
func (c *canvas) placeRows(top int) {
	c.born = make([]int, len(c.lanes))
	c.ended = make([]int, len(c.lanes))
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

func textWidth(text string) int { return render.Width(text) * charWidth }

func (l lane) halfWidth() int { return max(textWidth(l.name), textWidth(l.runs))/2 + padding }

func (l lane) halfHeight() int {
	if l.runs != "" {
		return (headHeight + lineHeight) / 2
	}
	return headHeight / 2
}

// boxed reports whether r is drawn as a box across its lane.
func (r row) boxed() bool {
	return r.kind == output || r.kind == caught || r.kind == fault || r.kind == blocked || r.kind == idle
}

// overhang is how far the drawing of a row on one lane sticks out, before its label.
func (r row) overhang() int {
	if r.kind == message || r.kind == result {
		return loopWidth
	}
	return 0
}
