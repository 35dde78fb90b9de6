package xlsx

import (
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The room on A4 inside our margins, in the unit of column widths. That unit grows
// where the font is missing, so the dashboard's page has some to spare.
const (
	portraitWidth  = 84
	landscapeWidth = 135
)

// page says how a sheet prints.
type page struct {
	landscape bool
	// onePage shrinks a short table rather than part it from its legend.
	onePage bool
	// twoWide fits a table that would print too small to two pages side by side.
	twoWide bool
	// scale is in percent; with none, the sheet is fitted to the page's width.
	scale uint
	// top, right and bottom bound what is printed.
	top, right, bottom int
	// repeat names the rows and columns that stand on every page, such as $4:$4.
	repeat []string
	// note is a short line of our own for the head of every page.
	note string
}

// setUpPrinting must follow a sheet's filter, for which excelize resets the fitting.
func (s *sheet) setUpPrinting(p page) {
	const a4 = 9
	layout := excelize.PageLayoutOptions{Size: new(a4), Orientation: new("portrait")}
	if p.landscape {
		layout.Orientation = new("landscape")
	}
	if p.scale > 0 {
		layout.AdjustTo = &p.scale
	} else {
		layout.FitToWidth, layout.FitToHeight = new(1), new(0)
		if p.twoWide {
			layout.FitToWidth = new(2)
		}
		if p.onePage {
			layout.FitToHeight = new(1)
		}
		s.check(s.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	}
	s.check(s.file.SetPageLayout(s.name, &layout))
	s.check(s.file.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{
		Left: new(0.45), Right: new(0.45), Top: new(0.8), Bottom: new(0.65), Header: new(0.35), Footer: new(0.35),
	}))

	// Excel allows 255 characters here, and takes & for a command.
	title := strings.ReplaceAll(clip(oneLine(s.report.Title), 100), "&", "&&")
	header := "&L&A"
	if p.note != "" {
		header += "\n" + p.note
	}
	if s.report.Simulated {
		header += "&R&B" + simulated
	}
	s.check(s.file.SetHeaderFooter(s.name, &excelize.HeaderFooterOptions{
		OddHeader: header, OddFooter: "&L" + title + " · " + s.report.Date.Long() + "&RPage &P of &N",
	}))

	s.define("_xlnm.Print_Area", fmt.Sprintf("$A$%d:$%s$%d", p.top, columnName(p.right), p.bottom))
	if len(p.repeat) > 0 {
		s.define("_xlnm.Print_Titles", p.repeat...)
	}
}

func (s *sheet) define(name string, ranges ...string) {
	prefix := "'" + s.name + "'!"
	s.check(s.file.SetDefinedName(&excelize.DefinedName{Name: name, Scope: s.name, RefersTo: prefix + strings.Join(ranges, ","+prefix)}))
}
