// Package flow sets bands of drawings on A4 pages with maroto. It adds what
// maroto lacks: vector content, headings that stay with their text, table
// headers and legends that repeat, figures that stretch to fill a page, links and bookmarks.
package flow

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The page, in points.
const (
	PageWidth  vg.Length = 595.28
	PageHeight vg.Length = 841.89
	// Width and Height are those of the body.
	Width  = PageWidth - 2*sideMargin
	Height = PageHeight - 2*edgeMargin - headerHeight - footerHeight

	sideMargin   vg.Length = 36
	edgeMargin   vg.Length = 22
	headerHeight vg.Length = 28
	footerHeight vg.Length = 22
)

// Grid is the number of columns across the body.
const Grid = 120

// Span returns the width of so many columns.
func Span(columns int) vg.Length { return Width * vg.Length(columns) / Grid }

// Band is a row of cells across the page. It is never split.
type Band struct {
	// Height may be lessened by Shrink or raised by Stretch to fill a page.
	Height, Shrink, Stretch vg.Length
	// Space goes above it, except at the top of a page.
	Space vg.Length
	Cells []Cell
	// Break says whether a page may begin with it.
	Break Break
	// Repeat goes above it when it begins a page, and Foot under it when it ends one.
	Repeat, Foot []Band
	// Anchor, if any, makes it a bookmark and a target for links.
	Anchor *Anchor
	// Running, if any, is the running header from here on.
	Running string
}

// Cell is a part of a band. One with no content is a gap.
type Cell struct {
	// Span is its width in columns.
	Span int
	// Draw is called once, after page numbers are known, beside other cells' Draw.
	Draw func(draw.Canvas)
	// PNG is an image to fit in the cell's middle.
	PNG []byte
	// Link is where a click on it leads.
	Link *Anchor
}

// Anchor is a place in the document.
type Anchor struct {
	Title string
	// Level is its depth among the bookmarks, from 0.
	Level int
	// Page is set before any cell is drawn. It counts from 1.
	Page int
}

// Break is how bad it is to begin a page at a band.
type Break int

// The kinds of break.
const (
	Free Break = iota
	// Reluctant breaks are taken rather than leave a tenth of a page empty.
	Reluctant
	// Avoid is taken rather than leave a quarter of a page empty.
	Avoid
	// Never is taken only when what belongs together is taller than a page.
	Never
	Always
)

// cost is on the scale of page.cost.
func (b Break) cost() float64 {
	return [...]float64{Reluctant: 10, Avoid: 32, Never: 1000, Always: 0}[b]
}

// Row returns a band of one drawing across the body.
func Row(height vg.Length, paint func(draw.Canvas)) Band {
	return Band{Height: height, Cells: []Cell{{Span: Grid, Draw: paint}}}
}
