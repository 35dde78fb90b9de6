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

// tableFigures returns a table as figures for the wide frame: one, or for a long
// table several of equal length.
func tableFigures(t *tables.Table, colors palette.Palette) (figures []chart.Figure) {
	const frame = 20
	for _, set := range t.Set(colors, wide-frame) {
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
	return figures
}
