package chart

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"epigram/internal/forecast"
	"epigram/internal/render/palette"
	"epigram/internal/series"
	"epigram/report"
)

// These tests read values off the drawings, against the axes' own labels.

func standard() colors { return colorsOf(palette.Named("standard")) }

func steady(level float64) func(int) float64 { return func(int) float64 { return level } }

func TestRiskDiagramPlacesTheNewestDay(t *testing.T) {
	// Growth by g a day gives ρ7 = g⁵, and A14 is a geometric sum: here per 1,000,000 people.
	const g, last = 1.05, 59
	r := build(t, report.Input{}, seriesOf("A", 1e6, last+1, func(day int) float64 { return 100 * math.Pow(g, float64(day-last)) }))
	wantA14 := 100 * (1 - math.Pow(g, -14)) / (1 - 1/g) / 10
	for region, kind := range map[string]Kind{"A": RiskDiagram, "": Overview} {
		d := record(t, figureOf(t, r, region, kind), 88*mm, 58*mm)
		at := centre(d.last(t, standard().Ink))
		near(t, "A14", d.reader(t, false)(at.X), wantA14, 0.2)
		near(t, "ρ7", d.reader(t, true)(at.Y), math.Pow(g, 5), 0.005)
	}
}

func TestRedBeginsAtTheThreshold(t *testing.T) {
	in := report.Input{Method: report.DefaultMethod()}
	in.Method.Thresholds.High = 150
	c := standard()
	d := record(t, figureOf(t, build(t, in, seriesOf("A", 1e5, 60, steady(15))), "A", RiskDiagram), 88*mm, 58*mm)
	x, y := d.reader(t, false), d.reader(t, true)
	red := d.last(t, field{Thresholds: in.Method.Thresholds}.shade(&c, 150))
	for _, p := range red[:len(red)-2] { // less the corner and the closing
		near(t, "EPG on the edge of the red", x(p.Pos.X)*y(p.Pos.Y), 150, 1)
	}
}

func TestAPointBeyondTheAxesIsMarkedAtTheEdge(t *testing.T) {
	regions := []report.Series{seriesOf("Ship", 1e3, 40, steady(10))} // A14 = 140 ÷ 1,000 × 100,000
	for i, name := range []string{"A", "B", "C", "D", "E", "F"} {
		regions = append(regions, seriesOf(name, 1e5, 40, steady(float64(3+i))))
	}
	d := record(t, figureOf(t, build(t, report.Input{}, regions...), "", Overview), 180*mm, 110*mm)
	d.wantWords(t, "Ship (A14 14,000)")
	if edge := d.reader(t, false)(d.bounds.Max.X); edge > 200 { // F, the next, has 8 × 14 = 112
		t.Errorf("the axis runs to %.0f, which flattens the others", edge)
	}
}

func TestANewOutbreakIsShownWithoutRho(t *testing.T) {
	outbreak := seriesOf("New", 1e5, 40, func(day int) float64 { return 100 * float64(max(day-36, 0)) })
	r := build(t, report.Input{}, outbreak, seriesOf("Old", 1e5, 40, steady(5)))
	record(t, figureOf(t, r, "", Overview), 180*mm, 110*mm).wantWords(t, "New", "no ρ7")
}

func TestASilentRegionIsNeverGreen(t *testing.T) {
	r := build(t, report.Input{}, seriesOf("Reporting", 1e6, 90, steady(50)), seriesOf("Silent", 1e7, 50, steady(50)))
	if words := record(t, figureOf(t, r, "", Overview), 180*mm, 110*mm).words(); slices.Contains(words, "Silent") {
		t.Errorf("the overview has %q", words)
	}
	for _, s := range record(t, figureOf(t, r, "Silent", RiskDiagram), 88*mm, 58*mm).shapes {
		if c := s.color.(color.NRGBA); c.G > c.R && c.G > c.B {
			t.Fatalf("its risk diagram has the colour %v", c)
		}
	}
}

func TestTheForecastContinuesTheMean(t *testing.T) {
	r := build(t, report.Input{}, seriesOf("A", 1e6, 60, steady(100)))
	targets := make([]forecast.Target, forecast.Horizon)
	for i := range targets {
		targets[i].Date = r.Date + report.Day(i+1)
		for k, level := range forecast.Levels {
			targets[i].Quantiles[k] = 700 + 280*(level-0.5) // a week's total
		}
	}
	r.Parts[0].Regions[0].Forecast.Targets = targets
	d := record(t, figureOf(t, r, "A", Cases), 88*mm, 58*mm)
	y := d.reader(t, true)
	// The totals above, ÷ 7, at the levels 0.025, 0.975, 0.25 and 0.75.
	for shade, want := range map[float64][2]float64{wideShade: {81, 119}, narrowShade: {90, 110}} {
		low, high := math.Inf(1), math.Inf(-1)
		band := d.last(t, tint(standard().Lines[0], shade))
		for _, p := range band[:len(band)-1] {
			low, high = min(low, y(p.Pos.Y)), max(high, y(p.Pos.Y))
		}
		near(t, "a band's lower edge", low, want[0], 0.3)
		near(t, "a band's upper edge", high, want[1], 0.3)
	}
}

func TestALateRegionsForecastIsDrawnByWeek(t *testing.T) {
	r := build(t, report.Input{}, seriesOf("A", 1e6, 60, steady(100)), seriesOf("Late", 1e5, 55, steady(100)))
	targets := make([]forecast.Target, forecast.Horizon)
	for i := range targets {
		targets[i].Date = r.Date + report.Day(i+1)
	}
	// Nothing is expected until a batch comes, but the two whole weeks bring 1,050 and 700.
	for k := range forecast.Levels {
		targets[6].Quantiles[k], targets[13].Quantiles[k] = 1050, 700
	}
	for g := range r.Parts[0].All {
		g.Forecast.Targets = targets
	}
	d := record(t, figureOf(t, r, "Late", Cases), 88*mm, 58*mm)
	median := d.stroked(t, medium)
	near(t, "the first step", d.reader(t, true)(median[0].Pos.Y), 150, 0.5)
	near(t, "the second step", d.reader(t, true)(median[len(median)-1].Pos.Y), 100, 0.5)
}

func TestABacklogDoesNotFlattenTheCounts(t *testing.T) {
	s := seriesOf("A", 1e6, 100, steady(100))
	s.Cases[50] = series.Of(54321)
	d := record(t, figureOf(t, build(t, report.Input{}, s), "A", Cases), 88*mm, 58*mm)
	d.wantWords(t, "54,321")
	if high := d.reader(t, true)(d.bounds.Max.Y); high > 500 {
		t.Errorf("the scale runs to %.0f for days of 100", high)
	}
}

func TestRepairedDaysAreUnderlined(t *testing.T) {
	s := seriesOf("A", 1e6, 60, steady(100))
	s.Cases[30], s.Cases[31], s.Cases[32] = report.Value{}, report.Value{}, series.Of(300)
	d := record(t, figureOf(t, build(t, report.Input{}, s), "A", Cases), 88*mm, 58*mm)
	d.wantWords(t, "repaired")
	if n := pieces(d.last(t, standard().second)); n != 3 { // the gap's two days and the batch
		t.Errorf("%d days are underlined, want 3", n)
	}
}

func TestATotalMarksOnlyRepairsThatShow(t *testing.T) {
	small := seriesOf("Small", 1e5, 60, steady(20))
	small.Cases[30], small.Cases[31] = report.Value{}, series.Of(40)
	// The repair moves 20 cases: 17% of a total of 120, but 2% of one of 1,020.
	for other, want := range map[float64]bool{100: true, 1000: false} {
		r, err := report.Build(report.Input{Parts: []report.PartInput{{Series: []report.Series{small, seriesOf("Other", 1e6, 60, steady(other))}, Total: true}}})
		if err != nil {
			t.Fatal(err)
		}
		words := record(t, figureOf(t, r, r.Parts[0].Totals[0].Name, Cases), 88*mm, 58*mm).words()
		if slices.Contains(words, "repaired") != want {
			t.Errorf("beside %v a day, the labels are %q", other, words)
		}
	}
}

func TestUndefinedValuesBreakALine(t *testing.T) {
	r := build(t, report.Input{}, seriesOf("A", 1e6, 60, steady(100)))
	rho := slices.Clone(r.Parts[0].Regions[0].Daily.Rho7)
	rho[30], rho[45] = report.Value{}, report.Value{}
	r.Parts[0].Regions[0].Daily.Rho7 = rho
	d := record(t, figureOf(t, r, "A", Rho), 88*mm, 58*mm)
	if n := pieces(d.stroked(t, thick)); n != 3 {
		t.Errorf("the line has %d pieces, want 3", n)
	}
}

func TestLabelsFollowTheMethod(t *testing.T) {
	in := report.Input{Method: report.DefaultMethod()}
	in.Method.Counted, in.Method.ActiveDays, in.Method.DiagnosticRate = "admissions", 7, 0.25
	r := build(t, in, seriesOf("A", 1e6, 60, steady(100)), seriesOf("B", 1e6, 60, steady(1)))
	c, p := New(r), &r.Parts[0]
	for _, fig := range append(c.PartFigures(p), c.RegionFigures(p, &p.Regions[0])...) {
		text := strings.Join(append(record(t, fig, 180*mm, 90*mm).words(), fig.Title, fig.Caption), " ")
		if strings.Contains(strings.ToLower(text), "cases") || strings.Contains(text, "A14") || strings.Contains(text, "IFR") {
			t.Errorf("%s says %q", fig.Kind, text)
		}
	}
	record(t, figureOf(t, r, "A", EstimatedRiskDiagram), 88*mm, 58*mm).wantWords(t, "Estimated A7", "25% diagnosed")
}

func TestFiguresWithNothingToShowAreLeftOut(t *testing.T) {
	s := seriesOf("No population, no deaths, one case", 0, 60, steady(0))
	s.Deaths, s.Cases[10] = slices.Clone(s.Cases), series.Of(1)
	r := build(t, report.Input{}, s)
	c, p := New(r), &r.Parts[0]
	var kinds []Kind
	for _, fig := range append(c.PartFigures(p), c.RegionFigures(p, &p.Regions[0])...) {
		kinds = append(kinds, fig.Kind)
	}
	if !slices.Equal(kinds, []Kind{Cases}) {
		t.Errorf("got %v, want the daily counts alone", kinds)
	}
	if figures := c.PartFigures(&report.Part{Stale: "No data came."}); len(figures) > 0 {
		t.Errorf("a part with no regions has %d figures", len(figures))
	}
}

func TestAnOldValueIsNotLabelledAsToday(t *testing.T) {
	r := build(t, report.Input{}, seriesOf("A", 1e6, 60, steady(100)))
	g := &r.Parts[0].Regions[0]
	record(t, figureOf(t, r, "A", Rho), 88*mm, 58*mm).wantWords(t, "1.00") // steady counts give 1
	g.Daily.Rho7 = slices.Concat(g.Daily.Rho7[:40], make([]report.Value, 20))
	if words := record(t, figureOf(t, r, "A", Rho), 88*mm, 58*mm).words(); slices.Contains(words, "1.00") {
		t.Errorf("ρ7 ended 20 days ago, but the labels are %q", words)
	}
}

func TestEventsCloseTogetherAreAllNamed(t *testing.T) {
	events := []report.Event{{Date: firstDay + 30, Label: "Lockdown"}, {Date: firstDay + 33, Label: "Masks"}, {Date: firstDay + 35, Label: "Curfew"}, {Date: firstDay + 59, Label: "Reopening"}}
	r := build(t, report.Input{Events: events}, seriesOf("A", 1e6, 60, steady(100)))
	for _, kind := range []Kind{Cases, Rho, ReductionGrowth} {
		record(t, figureOf(t, r, "A", kind), 88*mm, 58*mm).wantWords(t, "Lockdown", "Masks", "Curfew", "Reopening")
	}
}

func TestAWeeklySourceIsDrawnByWeek(t *testing.T) {
	// Twenty weeks of 70, 140 and so on, each on its last day.
	s := seriesOf("A", 1e6, 20*week, func(day int) float64 {
		if day%week < week-1 {
			return math.NaN()
		}
		return float64(10 * (day + 1))
	})
	s.Weekly = true
	r := build(t, report.Input{}, s)
	counts := figureOf(t, r, "A", Cases)
	d := record(t, counts, 180*mm, 70*mm)
	d.wantWords(t, "Cases a week", "week to "+r.Date.Short()+": 1,400")
	bars, tallest := d.last(t, tint(standard().main, weekShade)), 0.0
	for _, p := range bars {
		tallest = max(tallest, d.reader(t, true)(p.Pos.Y))
	}
	near(t, "the last week's bar", tallest, 1400, 2)
	if n := pieces(bars); n != 20 || !strings.HasPrefix(counts.Title, "Weekly") {
		t.Errorf("%q has %d bars, want 20 weeks", counts.Title, n)
	}
	// The tenth circle back is nine weeks old.
	record(t, figureOf(t, r, "A", RiskDiagram), 88*mm, 58*mm).wantWords(t, (r.Date - 9*week).Short())
}
