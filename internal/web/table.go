package web

import (
	"cmp"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"epigram/internal/index"
	"epigram/internal/place"
	"epigram/internal/render/palette"
	"epigram/internal/render/tables"
	"epigram/report"
)

const rowsPerPage = 100

// tableView is one of the PDF's tables, or a page of it.
type tableView struct {
	*tables.Table
	// Heads begin with that of the names.
	Heads  []head
	Lines  []line
	Scaled bool
	// Filter is nil for a table that is not one of regions.
	Filter *filter
	Pager  pager
}

type head struct {
	tables.Column
	// URL sorts by the column, and Sorted is "ascending" or "descending" if it does now.
	URL, Sorted string
}

type line struct {
	tables.Row
	URL  string
	Rank int
	// Risk goes under the name on a phone, where its own column is out of sight.
	Risk    cell
	Figures []cell
}

type cell struct{ Text, Class string }

// filter is the form that narrows a table. Keep holds the page's other parameters.
type filter struct {
	Text, Action, Clear string
	Keep                url.Values
}

// plainTable shows rows of a table as they are.
func plainTable(t *tables.Table, rows []tables.Row, colors palette.Palette) *tableView {
	v := &tableView{Table: t, Heads: []head{{Column: tables.Column{Label: t.Stub}}}}
	for _, c := range t.Columns {
		c.Unit = strings.TrimSpace(c.Unit)
		v.Heads, v.Scaled = append(v.Heads, head{Column: c}), v.Scaled || c.Best != ""
	}
	for _, row := range rows {
		l := line{Row: row}
		for i, c := range row.Cells {
			class := cellClass(colors, c)
			if t.Columns[i].Words {
				class += " words"
			}
			l.Figures = append(l.Figures, cell{c.Text, class})
		}
		v.Lines = append(v.Lines, l)
	}
	return v
}

// regionTable shows the page of a table that a request asks for, filtered and
// sorted. The totals close each page.
func regionTable(t *tables.Table, colors palette.Palette, r *http.Request, here address) *tableView {
	query := r.URL.Query()
	text, descending := strings.TrimSpace(query.Get("q")), query.Get("order") == direction(true)
	by, err := strconv.Atoi(query.Get("sort"))
	if err != nil || by < 0 || by > len(t.Columns) {
		by = -1
	}
	var rows, totals []tables.Row
	matches := matcher(text)
	for _, row := range t.Rows {
		switch {
		case !matches(row):
		case row.Total:
			totals = append(totals, row)
		default:
			rows = append(rows, row)
		}
	}
	sorted := func(a address, column int, descending bool) address {
		return a.with("sort", strconv.Itoa(column)).with("order", direction(descending))
	}
	if by >= 0 {
		sortRows(rows, by, descending)
		here = sorted(here, by, descending)
	}
	form := &filter{Text: text, Action: address{path: here.path}.String(), Clear: here.String(), Keep: here.query}
	here = here.with("q", text)
	rows, pages := paginate(rows, rowsPerPage, r, here)
	v := plainTable(t, slices.Concat(rows, totals), colors)
	v.Filter, v.Pager = form, pages
	for i := range v.Heads {
		// A first click puts the highest figure, or the first name, on top.
		next := i > 0
		if i == by {
			next, v.Heads[i].Sorted = !descending, direction(descending)
		}
		v.Heads[i].URL = sorted(here, i, next).String()
	}
	return v
}

func direction(descending bool) string {
	if descending {
		return "descending"
	}
	return "ascending"
}

// matcher finds the rows whose name holds each word of the text, whatever its
// case and accents, or whose code is the text.
func matcher(text string) func(tables.Row) bool {
	words := strings.Fields(place.Key(text))
	return func(row tables.Row) bool {
		if len(words) == 0 || strings.EqualFold(row.Region.Code, text) {
			return true
		}
		name := place.Key(row.Region.Name)
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(name, word) })
	}
}

// sortRows sorts by name, which is column 0, or by what a column shows. Equal
// figures stay in the order of risk, and missing ones come last either way.
func sortRows(rows []tables.Row, column int, descending bool) {
	sign := 1
	if descending {
		sign = -1
	}
	if column == 0 {
		alphabet := collate.New(language.Und, collate.Numeric)
		slices.SortStableFunc(rows, func(a, b tables.Row) int { return sign * alphabet.CompareString(a.Name, b.Name) })
		return
	}
	keys := make(map[*report.Region]float64, len(rows))
	for _, row := range rows {
		keys[row.Region] = math.Inf(1)
		if x, ok := magnitude(row.Cells[column-1].Text); ok {
			keys[row.Region] = float64(sign) * x
		}
	}
	slices.SortStableFunc(rows, func(a, b tables.Row) int { return cmp.Compare(keys[a.Region], keys[b.Region]) })
}

// magnitude reads a cell: a number, the start of an interval, a date or a level.
func magnitude(text string) (float64, bool) {
	if rank := max(index.Risk(text).Rank(), index.Alert(text).Rank()); rank > 0 {
		return float64(rank), true
	}
	switch text {
	case "yes":
		return 1, true
	case "no", string(index.AlertNone):
		return 0, true
	}
	// A date with no year is of the report's, which is the latest.
	for _, date := range []string{text, text + " 9996"} {
		if t, err := time.Parse("2 Jan 2006", date); err == nil {
			return float64(t.Unix()), true
		}
	}
	first, _, _ := strings.Cut(text, " – ")
	first = strings.ReplaceAll(strings.ReplaceAll(strings.Trim(first, "<>%"), ",", ""), "−", "-")
	x, err := strconv.ParseFloat(first, 64)
	return x, err == nil
}
