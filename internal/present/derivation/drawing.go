package derivation

import (
	"github.com/metaphor/metaphor/internal/present/highlight"
	"github.com/metaphor/metaphor/syntax"
)

// A Drawing is a derivation for the editors' view, as JSON.
type Drawing struct {
	Parts   []drawnPart         `json:"parts"`
	Globals [][]highlight.Piece `json:"globals"`
}

type drawnPart struct {
	Name   string              `json:"name"`
	Figure drawnFigure         `json:"figure"`
	Where  [][]highlight.Piece `json:"where"`
	Errors []string            `json:"errors,omitempty"`
}

type drawnFigure struct {
	Part       string              `json:"part,omitempty"`
	Rule       string              `json:"rule,omitempty"`
	Ours       bool                `json:"ours,omitempty"`
	Fails      bool                `json:"fails,omitempty"`
	Rows       [][]drawnFigure     `json:"rows,omitempty"`
	Conclusion [][]highlight.Piece `json:"conclusion,omitempty"`
	Location   any                 `json:"location,omitempty"`
}

// Drawing sets the derivation out for some columns. The caller says how a place in the file is written.
func (d *Derivation) Drawing(columns int, locate func(syntax.Span) any) Drawing {
	drawing := Drawing{Globals: highlighted(d.Globals)}
	for _, part := range d.Split(columns) {
		drawing.Parts = append(drawing.Parts, drawnPart{part.Name, part.Figure.drawn(locate), highlighted(part.Where), part.Errors})
	}
	return drawing
}

func (f *Figure) drawn(locate func(syntax.Span) any) drawnFigure {
	if f.Reference != nil {
		return drawnFigure{Part: f.Reference.Name}
	}
	drawn := drawnFigure{
		Rule:       f.Rule,
		Ours:       f.Ours,
		Fails:      len(f.Errors) > 0,
		Conclusion: highlighted(f.Conclusion),
		Location:   locate(f.Span),
	}
	for _, row := range f.Rows {
		var premises []drawnFigure
		for _, premise := range row {
			premises = append(premises, premise.drawn(locate))
		}
		drawn.Rows = append(drawn.Rows, premises)
	}
	return drawn
}

func highlighted(lines []string) [][]highlight.Piece {
	all := [][]highlight.Piece{}
	for _, line := range lines {
		all = append(all, highlight.Code(line))
	}
	return all
}
