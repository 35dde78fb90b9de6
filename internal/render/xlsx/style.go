package xlsx

import (
	"image/color"
	"strings"

	"github.com/xuri/excelize/v2"

	"epigram/internal/render/column"
	"epigram/internal/render/palette"
)

// Number formats.
const (
	dateFormat = "d mmm yyyy"
	timeFormat = `d mmm yyyy hh:mm "UTC"`
	textFormat = "@"
)

// look is a cell's style. A colour that is not set is the default one.
type look struct {
	format       string
	align        string
	ink, fill    color.NRGBA
	size         float64
	bold, italic bool
	// wrap breaks long text into lines; top begins them at the top of the cell.
	wrap, top bool
	// ruled draws a line under the cell, fenced one to its left.
	ruled, fenced bool
}

// style returns a look's number in the workbook.
func (b *book) style(l look) int {
	id, ok := b.styles[l]
	if ok {
		return id
	}
	s := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: 11, Bold: l.bold, Italic: l.italic, Color: palette.Hex(b.palette.Ink)},
		Alignment: &excelize.Alignment{Horizontal: l.align, Vertical: "center"},
	}
	if l.format != "" {
		s.CustomNumFmt = new(l.format)
	}
	if l.ink.A > 0 {
		s.Font.Color = palette.Hex(l.ink)
	}
	if l.fill.A > 0 {
		s.Fill = solid(l.fill)
	}
	if l.size > 0 {
		s.Font.Size = l.size
	}
	if l.wrap {
		s.Alignment.WrapText = true
	}
	if l.top {
		s.Alignment.Vertical = "top"
	}
	if l.ruled {
		s.Border = append(s.Border, excelize.Border{Type: "bottom", Style: 1, Color: palette.Hex(b.palette.Rule)})
	}
	if l.fenced {
		s.Border = append(s.Border, excelize.Border{Type: "left", Style: 1, Color: palette.Hex(white())})
	}
	if l.align == "left" { // LibreOffice indents from the right in some cells only
		s.Alignment.Indent = 1
	}
	id, err := b.file.NewStyle(s)
	b.check(err)
	b.styles[l] = id
	return id
}

// heading is the look of a table's header.
func (b *book) heading(align string) look {
	return look{align: align, ink: white(), fill: b.palette.Accent, bold: true, wrap: true, top: true}
}

// greyed is l for a weak figure, or one of a region that no longer reports.
func (b *book) greyed(l look) look {
	l.ink, l.fill, l.italic = b.palette.Muted, b.palette.Unknown, true
	return l
}

func white() color.NRGBA { return color.NRGBA{R: 0xFF, G: 0xFF, B: 0xFF, A: 0xFF} }

func solid(c color.NRGBA) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{palette.Hex(c)}}
}

// numberFormat is Excel's way to say what Column.Format does.
func numberFormat(c column.Column) string {
	format := "#,##0"
	if c.Decimals > 0 {
		format += "." + strings.Repeat("0", c.Decimals)
	}
	if c.Percent {
		format += "%"
	}
	return format
}
