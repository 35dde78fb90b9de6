package tables_test

import (
	"image/color"
	"slices"
	"testing"

	"epigram/internal/index"
	"epigram/internal/render/palette"
	"epigram/internal/render/tables"
	"epigram/internal/series"
	"epigram/report"
)

func region(name string, cases, rho7 float64, risk index.Risk) report.Region {
	r := report.Region{Name: name}
	r.Cases, r.Rho7, r.Risk = series.Of(cases), series.Of(rho7), risk
	return r
}

func TestSummaryColours(t *testing.T) {
	part := report.Part{
		Regions: []report.Region{
			region("worst", 300, 2.5, index.RiskHigh), region("few", 200, 1, index.RiskModerate),
			region("best", 100, 1, index.RiskLow), region("silent", 0, 0, ""),
		},
		Totals: []report.Region{region("total", 600, 0, index.RiskLow)},
	}
	part.Regions[1].FewCases, part.Regions[3].Silent, part.Totals[0].Aggregate = true, true, true
	r := &report.Report{Method: report.DefaultMethod(), Layout: report.DefaultLayout()}
	table := tables.New(r, &part, 10).All().Get(tables.Summary)

	// Counts run between the extremes of the regions that report, and ρ7 from 0 to 2.
	p := palette.Named("standard")
	want := [][]color.NRGBA{
		{p.Worst, p.Worst, p.Worst},
		{p.Middle, p.Unknown, p.Middle},
		{p.Best, p.Middle, p.Best},
		{p.Unknown, p.Unknown, p.Unknown},
		{{}, p.Best, p.Best},
	}
	if len(table.Rows) != len(want) {
		t.Fatalf("%d rows, want %d", len(table.Rows), len(want))
	}
	for i, row := range table.Rows {
		var got []color.NRGBA
		for _, cell := range row.Cells {
			got = append(got, cell.Fill)
		}
		if !slices.Equal(got, want[i]) {
			t.Errorf("%s has the colours %v, want %v", row.Name, got, want[i])
		}
	}
	if c := table.Columns[0]; c.Best != "100" || c.Worst != "300" {
		t.Errorf("the legend runs from %s to %s, want 100 to 300", c.Best, c.Worst)
	}
}

func TestTooWideATableContinuesItsColumns(t *testing.T) {
	table := tables.Table{Rows: []tables.Row{{Name: "Plain"}}}
	for range 12 {
		table.Columns = append(table.Columns, tables.Column{Label: "Cases"})
		table.Rows[0].Cells = append(table.Rows[0].Cells, tables.Cell{Text: "1,000,000,000,000"})
	}
	// Each figure is 54 points wide in the smallest type, so 6 fit and 12 do not.
	if n := len(table.Set(palette.Named(""), 500)); n != 2 {
		t.Errorf("it is set in %d pieces, want 2", n)
	}
}

func TestRemarksSayWhatIsSharedOnce(t *testing.T) {
	var part report.Part
	for _, name := range []string{"A", "B", "C"} {
		part.Regions = append(part.Regions, report.Region{Name: name, Notes: []report.Note{
			{Kind: series.NoteGap, Text: "Weekly."}, {Kind: series.NoteLate, Text: "Late."},
		}})
	}
	part.Regions[1].Notes = append(part.Regions[1].Notes, report.Note{Kind: series.NoteGap, Text: "One."}, report.Note{Kind: series.NoteGap, Text: "Two."})
	var got []string
	for _, r := range tables.Remarks(part.All, series.NoteGap) {
		got = append(got, r.Subject()+": "+r.Text)
	}
	if want := []string{"A; B; C: Weekly.", "B: One. Two."}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestALowLimitIsNotSharedOut(t *testing.T) {
	r := &report.Report{Layout: report.DefaultLayout(), Parts: slices.Repeat([]report.Part{{Regions: make([]report.Region, 30)}}, 4)}
	r.Layout.MaxRegions = 12
	if q := tables.Quotas(r)[0]; q.Regions != 12 || q.Shared {
		t.Errorf("the quota is %+v, want the 12 regions that were asked for", q)
	}
}

func TestQuotas(t *testing.T) {
	for _, c := range []struct{ sizes, want []int }{
		{[]int{20}, []int{20}},
		{[]int{3340}, []int{60}},
		{[]int{210, 0, 3340}, []int{60, 0, 60}},
		// Four parts together get 120 × 12 ÷ 14, or 102, of which the small one leaves 93.
		{[]int{200, 9, 200, 200}, []int{31, 9, 31, 31}},
	} {
		r := &report.Report{Layout: report.DefaultLayout()}
		for _, n := range c.sizes {
			r.Parts = append(r.Parts, report.Part{Regions: make([]report.Region, n)})
		}
		var got []int
		for _, q := range tables.Quotas(r) {
			got = append(got, q.Regions)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("parts of %v regions get %v pages, want %v", c.sizes, got, c.want)
		}
	}
}
