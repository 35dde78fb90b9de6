package picture

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"epigram/internal/render/chart"
	"epigram/internal/render/palette"
	"epigram/internal/render/tables"
	"epigram/internal/render/typeset"
)

// mostRows make a picture about as tall as a page.
const mostRows = 60

// tableFigures returns a table as a figure, or a long one as several of equal
// length, and the width of a picture that crops them.
func tableFigures(t *tables.Table, colors palette.Palette) (figures []chart.Figure, width vg.Length) {
	const frame = 20 // the margins that Framed adds
	width = narrow
	for _, set := range t.Set(colors, wide-frame) {
		width = max(width, set.Width+frame)
		pieces := (len(set.Rows) + mostRows - 1) / mostRows
		for rows := range slices.Chunk(set.Rows, (len(set.Rows)+pieces-1)/pieces) {
			whole := typeset.Stack(slices.Concat([]typeset.Strip{set.Head}, rows, []typeset.Strip{set.Legend})...)
			figures = append(figures, chart.Figure{
				Title: t.Title, Caption: strings.Join(append([]string{t.Lead}, t.Notes...), " "),
				Draw: whole.Draw, Height: func(vg.Length) vg.Length { return whole.Height },
			})
		}
	}
	for i := range figures {
		if len(figures) > 1 {
			figures[i].Title += fmt.Sprintf(" (%d of %d)", i+1, len(figures))
		}
	}
	return figures, width
}
