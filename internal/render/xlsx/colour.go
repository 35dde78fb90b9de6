package xlsx

import (
	"fmt"
	"image/color"
	"strings"

	"github.com/xuri/excelize/v2"

	"epigram/internal/render/column"
	"epigram/internal/render/palette"
	"epigram/internal/series"
)

// level is a word that has a colour, such as a risk level.
type level struct {
	word string
	fill color.NRGBA
}

// colourScale gives cells Excel's three-colour scale. Its ends are numbers, not
// "lowest" and "highest", which would take in the greyed figures.
func (s *sheet) colourScale(cells string, scale column.Scale) {
	if scale.Kind != column.Fixed || cells == "" {
		return
	}
	low, high, lowFill, highFill := scale.Best, scale.Worst, s.palette.Best, s.palette.Worst
	if low > high {
		low, high, lowFill, highFill = high, low, highFill, lowFill
	}
	s.check(s.file.SetConditionalFormat(s.name, cells, []excelize.ConditionalFormatOptions{{
		Type: "3_color_scale", Criteria: "=", MinType: "num", MidType: "num", MaxType: "num",
		MinValue: series.Of(low).String(), MidValue: series.Of((low + high) / 2).String(), MaxValue: series.Of(high).String(),
		MinColor: palette.Hex(lowFill), MidColor: palette.Hex(s.palette.Middle), MaxColor: palette.Hex(highFill),
	}}))
}

// colourLevels fills the cells that hold a level's word.
func (s *sheet) colourLevels(cells string, levels []level) {
	var rules []excelize.ConditionalFormatOptions
	for _, l := range levels {
		rules = append(rules, excelize.ConditionalFormatOptions{Type: "cell", Criteria: "==", Value: `"` + l.word + `"`, Format: s.fillRule(l.fill)})
	}
	s.check(s.file.SetConditionalFormat(s.name, cells, rules))
}

// greyWhere greys the cells in whose row the status holds one of the words, and
// keeps later rules off them. The status moves with its row, so this survives
// sorting, as a scale with holes in its range would not.
func (s *sheet) greyWhere(cells, status string, words []string) {
	tests := make([]string, len(words))
	for i, word := range words {
		tests[i] = fmt.Sprintf(`ISNUMBER(FIND("%s",%s))`, word, status)
	}
	s.check(s.file.SetConditionalFormat(s.name, cells, []excelize.ConditionalFormatOptions{{
		Type: "formula", Criteria: "OR(" + strings.Join(tests, ",") + ")", Format: s.fillRule(s.palette.Unknown), StopIfTrue: true,
	}}))
}

// fillRule returns the number of a conditional format that fills a cell.
func (b *book) fillRule(fill color.NRGBA) *int {
	id, ok := b.fills[fill]
	if !ok {
		var err error
		id, err = b.file.NewConditionalStyle(&excelize.Style{Fill: solid(fill)})
		b.check(err)
		b.fills[fill] = id
	}
	return &id
}
