package xlsx

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"epigram/internal/render/column"
	"epigram/internal/render/palette"
	"epigram/internal/series"
	"epigram/internal/sharedtest"
	"epigram/internal/simulate"
	"epigram/report"
)

func build(t testing.TB, in report.Input) *report.Report {
	t.Helper()
	r, err := report.Build(in)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// simulation has every section, a region with ages and a caveat, and a silent one. Tests only read it.
var simulation = sync.OnceValue(func() *report.Report {
	in := simulate.Input()
	regions := in.Parts[0].Series
	regions[0].Caveat = "Unconfirmed deaths are counted."
	for age := 0; age <= 80; age += 10 {
		regions[0].Ages = append(regions[0].Ages, report.AgeBand{From: age, Share: 1})
	}
	silent := &regions[1]
	silent.Name, silent.Cases = "Silent", silent.Cases[:len(silent.Cases)-20]
	r, err := report.Build(in)
	if err != nil {
		panic(err)
	}
	return r
})

// steady has 100 cases a day among a million for 30 days, so ρ7 = 1 and A14 = EPG = 140.
func steady(name string) report.Series {
	return report.Series{Name: name, Population: 1e6, Start: report.Date(2020, 4, 23), Cases: report.Values(slices.Repeat([]float64{100}, 30))}
}

func of(t testing.TB, regions ...report.Series) *report.Report {
	return build(t, report.Input{Parts: []report.PartInput{{Title: "Ours", Series: regions}}})
}

func heading(c column.Column) string { return (&field{Column: c}).heading() }

// near allows for the 15 digits that a workbook keeps.
func near(a, b series.Value) bool {
	return a == b || math.Abs(a.Float()-b.Float()) <= 1e-14*math.Abs(b.Float())
}

func TestSheets(t *testing.T) {
	w := open(t, written(t, simulation()))
	want := []string{"Summary", "Dashboard", "Diagnostic rate", "Estimates", "Early warning", "Outcome rates", "Weekdays",
		"Sensitivity", "Forecast", "Gompertz", "Forecast record", "Data notes", "About"}
	if got := w.GetSheetList(); !slices.Equal(got, want) {
		t.Fatalf("the sheets are %q", got)
	}
	manual, err := os.ReadFile(filepath.Join(sharedtest.Root(t), "docs", "outputs.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range want {
		if !bytes.Contains(manual, []byte("\n| "+name+" |")) {
			t.Errorf("docs/outputs.md lacks the sheet %s", name)
		}
		printed, _ := w.GetHeaderFooter(name)
		if !strings.HasPrefix(w.sheet(name).at(1, 2), "Simulated data") || !strings.Contains(printed.OddHeader, "Simulated data") {
			t.Errorf("%s does not say that the data are simulated", name)
		}
		if w.defined(name, "_xlnm.Print_Area") == "" {
			t.Errorf("%s has no print area", name)
		}
		if panes, _ := w.GetPanes(name); name != "About" && (!panes.Freeze || panes.YSplit < headerRow || w.defined(name, "_xlnm.Print_Titles") == "") {
			t.Errorf("the header of %s does not stay in view", name)
		}
	}
}

func TestSteadyEpidemic(t *testing.T) {
	w := open(t, written(t, of(t, steady("Steady"))))
	g := w.sheet("Summary")
	want := []string{"1", "Steady", "high", "3,000", "300.0", "1,400", "140.0", "1.00", "140", "8", "22 May 2020", "1,000,000"}
	for i, text := range want {
		if got := g.shown(i+1, 5); got != text {
			t.Errorf("%q shows %q, want %q", g.at(i+1, headerRow), got, text)
		}
	}
	if got := g.number(g.column("Data through"), 5); got != series.Of(43973) { // Excel's DATE(2020,5,22)
		t.Errorf("the date is %v", got)
	}
	if g.says("Simulated") {
		t.Error("real data are called simulated")
	}
	if slices.Contains(w.GetSheetList(), "Estimates") || !w.sheet("About").says("Deaths are left out") {
		t.Error("a section without data must be left out, with a line on why")
	}

	g = w.sheet("Dashboard")
	got := []string{g.at(2, 4), g.at(4, 5), g.shown(1, 6), g.shown(2, 6), g.shown(3, 6), g.shown(4, 6), g.shown(1, len(g.rows))}
	if want := []string{"Steady", "EPG", "Fri 22 May 2020", "1.00", "140", "140", "Thu 23 Apr 2020"}; !slices.Equal(got, want) {
		t.Errorf("the dashboard has %q, want %q", got, want)
	}
}

// Each figure must have the report's value and the colour that the PDF gives it.
func TestFiguresAndColours(t *testing.T) {
	r := simulation()
	w, part, colours := open(t, written(t, r)), &r.Parts[0], palette.Named("")
	all := column.All(r.Method)
	greyed := map[string]bool{}
	for name, columns := range map[string]column.List{
		"Summary":         column.Summary(r.Method),
		"Diagnostic rate": all.Pick("dr", "dr_min", "dr_max", "dr_7d", "dr_recent", "relative_cfr", "relative_cfr_reported"),
		"Estimates":       all.Pick("epg_est", "epg_est_max", "a14_est_min", "cases_est", "recovered_est", "attack_rate_est"),
		"Early warning":   all.Pick("alert", "days_without_reduction", "reduction", "growth_velocity", "mean_reduction", "controlled"),
		"Outcome rates":   all.Pick("death_rate", "recovery_rate", "fatality_instant", "new_infection_ratio"),
		"Weekdays":        all.Pick("weekend_effect", "weekly_cycle"),
		"Gompertz":        all.Pick("gompertz_a", "gompertz_k"),
	} {
		g := w.sheet(name)
		for region := range part.All {
			for _, c := range columns {
				if !g.says(region.Name) && (c.Word != nil || !c.Value(region).Defined()) {
					continue
				}
				x, y := g.column(heading(c)), g.row(region.Name)
				if c.Word != nil && g.at(x, y) != c.Word(region) || c.Word == nil && !near(g.number(x, y), c.Value(region)) {
					t.Errorf("%s: %s of %s is %q, want %s", name, c.Key, region.Name, g.at(x, y), c.Text(region))
				}
				want := ""
				switch s := c.Over(part.Regions); {
				case region.Aggregate:
				case c.Greyed(region):
					want, greyed[g.at(g.column(statusLabel), y)] = "grey", true
				case s.Kind == column.Fixed && s.Best < s.Worst:
					want = fmt.Sprintf("%s:%s %s:%s", series.Of(s.Best), palette.Hex(colours.Best), series.Of(s.Worst), palette.Hex(colours.Worst))
				case s.Kind == column.Fixed:
					want = fmt.Sprintf("%s:%s %s:%s", series.Of(s.Worst), palette.Hex(colours.Worst), series.Of(s.Best), palette.Hex(colours.Best))
				}
				if got := g.colour(x, y); got != want {
					t.Errorf("%s: %s of %s has the colour %q, want %q", name, c.Key, region.Name, got, want)
				}
			}
		}
	}
	if !greyed[statusSilent] || !greyed[statusFew] || !greyed[statusWeak] {
		t.Errorf("only %v were tried", greyed)
	}
}

func TestSortingKeepsASilentRegionGrey(t *testing.T) {
	g := open(t, written(t, simulation())).sheet("Summary")
	x, from := g.column("EPG\nρ7 × A14"), g.row("Silent")
	g.rows[headerRow], g.rows[from-1] = g.rows[from-1], g.rows[headerRow] // a sort moves cells, and no rules
	if silent, other := g.colour(x, headerRow+1), g.colour(x, from); silent != "grey" || other != "0:#8FD19E 100:#F4877E" {
		t.Errorf("the silent region is %q, and the one in its old row %q", silent, other)
	}
	// The filter has every column and the 20 regions, and an empty row parts it from the total.
	want := fmt.Sprintf("'Summary'!$A$4:$%s$24", columnName(len(g.rows[headerRow-1])))
	if got := g.defined("Summary", "_xlnm._FilterDatabase"); got != want || g.row("Total") != 26 || len(g.rows[24]) > 0 {
		t.Errorf("the filter is %s, want %s, and the total is in row %d", got, want, g.row("Total"))
	}
}

func TestDashboard(t *testing.T) {
	r := simulation()
	g := open(t, written(t, r)).sheet("Dashboard")
	if days := len(g.rows) - firstDayRow + 1; days != r.Layout.DashboardDays {
		t.Errorf("it has %d days", days)
	}
	for _, region := range r.Parts[0].Regions {
		if region.Silent {
			x := g.column("Silent (no longer reporting)")
			if y := len(g.rows); !g.number(x+2, y).Defined() || g.colour(x+2, y) != "" {
				t.Error("a silent region must have its old figures, without the scale")
			}
			continue
		}
		x, y := g.column(region.Name), firstDayRow+int(r.Date-region.DataThrough)
		if !near(g.number(x, y), region.Rho7) || !near(g.number(x+1, y), region.A14) || !near(g.number(x+2, y), region.EPG) {
			t.Errorf("%s differs from the summary", region.Name)
		}
		if (g.colour(x, y) == "") != region.FewCases || g.colour(x+1, y) != "0:#8FD19E 100:#F4877E" {
			t.Errorf("%s has the scales %q and %q", region.Name, g.colour(x, y), g.colour(x+1, y))
		}
	}
}

func TestOtherSections(t *testing.T) {
	r := simulation()
	w, part := open(t, written(t, r)), &r.Parts[0]
	first := &part.Regions[0]
	variant := first.Sensitivity[1]
	week := "Week to\n" + (r.Date + 7).Short()
	for _, c := range []struct {
		sheet, heading string
		want           series.Value
	}{
		{"Diagnostic rate", "Assumed IFR", series.Of(r.Method.IFR)},
		{"Estimates", "Assumed IFR", series.Of(r.Method.IFR)},
		{"Weekdays", "Monday", first.Weekdays[0]},
		{"Weekdays", "Sunday", first.Weekdays[6]},
		{"Sensitivity", fmt.Sprintf("EPG\nlag %d\n%d-day sum", variant.Tau, variant.Window), variant.EPG},
		{"Forecast", week + "\nmedian", series.Of(first.Forecast.Targets[6].Quantiles[11])},
		{"Forecast", week + "\n50% low", series.Of(first.Forecast.Targets[6].Quantiles[6])},
		{"Forecast", "Week to\n" + (r.Date + 14).Short() + "\n95% high", series.Of(first.Forecast.Targets[13].Quantiles[21])},
		{"Forecast", "A14 on\n" + (r.Date + 7).Short() + "\n95% low", series.Of(first.Forecast.A14.Low95)},
	} {
		g := w.sheet(c.sheet)
		if got := g.number(g.column(c.heading), g.row(first.Name)); !got.Defined() || !near(got, c.want) {
			t.Errorf("%s: %q is %v, want %v", c.sheet, c.heading, got, c.want)
		}
	}
	if g := w.sheet("Forecast record"); !near(g.number(g.column("Score\nlarge regions count most"), headerRow+1), part.Record[0].WIS) {
		t.Error("the record lacks its first score")
	}
	for _, name := range []string{"Summary", "Diagnostic rate", "Estimates"} {
		if !strings.Contains(w.sheet(name).at(1, 3), "1% of infections") {
			t.Errorf("%s does not give the IFR", name)
		}
	}
	if !w.sheet("Estimates").says("Unconfirmed deaths are counted.") {
		t.Error("the caveat is not beside the estimates")
	}
	if g := w.sheet("Early warning"); g.at(g.column("Alert"), headerRow+1) != string(slices.MaxFunc(part.Regions, func(a, b report.Region) int {
		return a.Alert.Rank() - b.Alert.Rank()
	}).Alert) {
		t.Error("the highest alert is not first")
	}
	notes := w.sheet("Data notes")
	for region := range part.All {
		for _, n := range region.Notes {
			if !notes.says(n.Text) {
				t.Errorf("the notes lack %q", n.Text)
			}
		}
	}
}

func TestAbout(t *testing.T) {
	r := *simulation()
	r.Commentary = "First thought.\n\n" + strings.Repeat("long ", 10_000) + "end"
	r.Sources = []report.Source{{
		Name: "ours", Credit: "Our office", Warnings: []string{"Two rows have no date."}, Settings: json.RawMessage(`{"columns":{"date":"Fecha"}}`),
		Files: []report.File{{Location: "cases.csv", SHA256: "0123", Retrieved: time.Date(2020, 5, 22, 14, 30, 0, 0, time.FixedZone("", 7200))}},
	}}
	g := open(t, written(t, &r)).sheet("About")
	for _, text := range []string{r.Headline, r.Messages[0].Text, r.Explanations[0].Text, "|First thought.", "long end", "Credit|Our office",
		"SHA-256|0123", "Two rows have no date.", "source.columns.date|Fecha", "method.thresholds.high|100", "method.repair|true"} {
		if !g.says(text) {
			t.Errorf("it does not say %q", text)
		}
	}
	if got := strings.Count(fmt.Sprint(g.rows), "long"); got < 10_000 {
		t.Errorf("only %d words of the commentary are there", got)
	}
	if got := g.shown(2, g.row("Retrieved")); got != "22 May 2020 12:30 UTC" {
		t.Errorf("the file was retrieved %q", got)
	}
}

func TestSeveralParts(t *testing.T) {
	noPopulation := steady("B")
	noPopulation.Population = 0
	w := open(t, written(t, build(t, report.Input{Parts: []report.PartInput{
		{Title: "North", Series: []report.Series{steady("A")}},
		{Title: "South", Series: []report.Series{noPopulation}},
		{Title: "East", Stale: "The download failed."},
	}})))
	want := []string{"Summary – North", "Dashboard – North", "Summary – South", "Dashboard – South", "Summary – East", "Early warning"}
	if got := w.GetSheetList(); !slices.Equal(got[:len(want)], want) {
		t.Errorf("the sheets are %q", got)
	}
	for name, text := range map[string]string{
		"Early warning": "South|B", "Summary – East": "The download failed.", "Data notes": "The download failed.", "Dashboard – South": "|1|1400",
	} {
		if !w.sheet(name).says(text) {
			t.Errorf("%s does not say %q", name, text)
		}
	}
}

func TestLimits(t *testing.T) {
	var regions []report.Series
	for i := range 40 {
		regions = append(regions, steady(fmt.Sprint("R", i)))
	}
	r := of(t, regions...)
	r.Layout.MaxRegions = 7
	if w := open(t, written(t, r)); !w.sheet("Dashboard").says("the 7 regions at highest risk, of 40") || !w.sheet("Summary").says("40|R") {
		t.Error("the dashboard must keep to max_regions and say so, and the summary have all")
	}

	var b bytes.Buffer
	if err := write(&b, r, limits{rows: 30, columns: 16}); err != nil {
		t.Fatal(err)
	}
	w := open(t, b.Bytes())
	for _, name := range []string{"Summary", "Dashboard", "Early warning"} {
		if g := w.sheet(name); len(g.rows) > 30 || name == "Dashboard" && len(g.rows[headerRow]) != 16 {
			t.Errorf("%s has %d rows and %d columns", name, len(g.rows), len(g.rows[headerRow]))
		}
	}
	if !w.sheet("Summary").says("of the 40 rows") || !w.sheet("About").says("Summary|Excel has room") || !w.sheet("About").says("the 5 regions at highest risk") {
		t.Error("what was left out is not said")
	}
}

func TestNoRegionsGiveNoDashboard(t *testing.T) {
	r := of(t, steady("A"))
	r.Layout.MaxRegions = 0
	if sheets := open(t, written(t, r)).GetSheetList(); slices.Contains(sheets, "Dashboard") {
		t.Errorf("the sheets are %q", sheets)
	}
}

func TestSameBytes(t *testing.T) {
	first := written(t, simulation())
	for range 3 {
		if !bytes.Equal(first, written(t, simulation())) {
			t.Fatal("the same report gave other bytes")
		}
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	in, out := io.Pipe()
	in.CloseWithError(io.ErrShortWrite)
	if err := Write(out, of(t, steady("A"))); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
}

// The sizes are those of the EU, EFTA and UK, of the US counties, and ten times those.
func BenchmarkWrite(b *testing.B) {
	for _, n := range []int{32, 3340, 33400} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			r := *simulation()
			part := r.Parts[0]
			part.Regions = slices.Repeat(part.Regions, n/len(part.Regions)+1)[:n]
			r.Parts = []report.Part{part}
			b.ReportAllocs()
			for b.Loop() {
				if err := Write(io.Discard, &r); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
