package web

import (
	"errors"
	"fmt"
	"net/http/httptest"
	"slices"
	"strconv"
	"testing"

	"epigram/internal/render/palette"
	"epigram/internal/render/tables"
	"epigram/report"
)

func tableOf(texts []string) *tables.Table {
	t := &tables.Table{Columns: make([]tables.Column, 1)}
	for _, text := range texts {
		t.Rows = append(t.Rows, tables.Row{Name: text, Cells: []tables.Cell{{Text: text}}, Region: &report.Region{Name: text}})
	}
	return t
}

func TestCellsSortByWhatTheyMean(t *testing.T) {
	for _, want := range [][]string{
		{"−1,200", "−3.5", "0", "9.9", "10", "1,000", "–"},
		{"<1%", "2%", "50%", ">99%"},
		{"9 – 2,000", "10 – 20", ""},
		{"low", "moderate", "moderate-high", "high", "no reports"},
		{"none", "warning", "urgent", "maximum"},
		{"30 Dec 2019", "29 Feb", "1 Apr"},
	} {
		rows := tableOf(want).Rows
		slices.Reverse(rows)
		sortRows(rows, 1, false)
		if !slices.EqualFunc(rows, want, func(r tables.Row, text string) bool { return r.Name == text }) {
			t.Errorf("got %v, want %q", rows, want)
		}
	}
}

func TestPagesOfALargeTableHoldEachRegionOnce(t *testing.T) {
	const regions = 3340 // the counties in JHU's file
	var texts, got []string
	for i := range regions {
		texts = append(texts, strconv.Itoa(i))
	}
	table := tableOf(texts)
	for url := "/?sort=1&order=descending"; url != ""; {
		v := regionTable(table, palette.Named("standard"), httptest.NewRequest("GET", url, nil), address{path: "/"})
		if len(v.Lines) > rowsPerPage {
			t.Fatalf("%s has %d rows", url, len(v.Lines))
		}
		for _, l := range v.Lines {
			got = append(got, l.Name)
		}
		url = v.Pager.Next
	}
	if table.Rows[0].Name != "0" {
		t.Error("the shared table was sorted")
	}
	if slices.Reverse(got); !slices.Equal(got, texts) {
		t.Errorf("the pages hold %d rows, or are out of order", len(got))
	}
}

func TestColoursAreThoseOfThePalette(t *testing.T) {
	for _, name := range []string{"standard", "colorblind"} {
		p := palette.Named(name)
		for step := range scaleSteps + 1 {
			if got := fillClass(p, p.At(float64(step)/scaleSteps)); got != fmt.Sprintf("s%d", step) {
				t.Errorf("%s: step %d has the class %s", name, step, got)
			}
		}
	}
}

func TestCacheIsBoundedAndKeepsNoFailure(t *testing.T) {
	c, loaded := newCache[rune, rune](2), ""
	for _, key := range "abacab!!" {
		got, err := c.get(key, func() (rune, error) {
			if loaded += string(key); key == '!' {
				return key, errors.New("failed")
			}
			return key, nil
		})
		if got != key || (err != nil) != (key == '!') {
			t.Errorf("%c gave %c, %v", key, got, err)
		}
	}
	// c displaces b, which was used less lately than a.
	if loaded != "abcb!!" {
		t.Errorf("loaded %s", loaded)
	}
}
