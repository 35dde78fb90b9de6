package chart

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"epigram/internal/index"
	"epigram/internal/simulate"
	"epigram/report"
)

// awkwardSeries makes a region with one of the faults that real files have.
func awkwardSeries(rng *rand.Rand, i, n int) report.Series {
	names := []string{"A", "Łódź", "Αττική", "София", "Thừa Thiên Huế", "東京都", "<b>&\"x\"\n\ty", strings.Repeat("Saint Vincent and the Grenadines ", 5)}
	size, cycle, fault := math.Pow(10, 7*rng.Float64()-1), 8+60*rng.Float64(), rng.IntN(9)
	s := seriesOf(fmt.Sprint(names[rng.IntN(len(names))], " ", i), math.Pow(10, 2+7*rng.Float64()), n, func(day int) float64 {
		v := math.Round(size * math.Exp(2*math.Sin(float64(day)/cycle+float64(i))) * (0.5 + rng.Float64()))
		switch {
		case fault == 0, fault == 1 && day < n-3:
			return 0
		case fault == 2 && day > n/2, fault == 3 && day > 0 && rng.IntN(3) == 0:
			return math.NaN()
		case fault == 4 && rng.IntN(30) == 0:
			return 1e4 * v * float64(rng.IntN(3)-1)
		case fault == 5 && day%7 != 0:
			return math.NaN()
		}
		return v
	})
	s.Weekly = fault == 5
	if rng.IntN(6) == 0 {
		s.Population = 0
	}
	if rng.IntN(4) > 0 {
		s.Deaths, s.Recovered = make([]report.Value, n), make([]report.Value, n)
		for day := range n {
			before := s.Cases[max(day-8, 0)].Or(0)
			outcomes := report.Values([]float64{math.Round(0.04 * before), math.Round(0.9 * before)})
			s.Deaths[day], s.Recovered[day] = outcomes[0], outcomes[1]
		}
	}
	return s
}

func awkwardReport(t testing.TB, seed uint64, regions, n int) *report.Report {
	rng := rand.New(rand.NewPCG(seed, 0))
	in := report.Input{Method: report.DefaultMethod()}
	in.Method.Repair = seed%3 != 0
	if seed%2 == 0 {
		in.Method.Counted, in.Method.EstimatedHigh = "laboratory-confirmed hospital admissions", 0.05
		in.Method.Thresholds = index.Thresholds{Moderate: 0.0015, ModerateHigh: 0.0035, High: 0.005}
	}
	for i := range rng.IntN(8) {
		in.Events = append(in.Events, report.Event{Date: firstDay + report.Day(n-1-rng.IntN(min(n, 40))), Label: strings.Repeat("Schools close ", 1+i)})
	}
	all := make([]report.Series, regions)
	for i := range all {
		all[i] = awkwardSeries(rng, i, n)
	}
	return build(t, in, all...)
}

// checkLayout asserts what holds for every figure, whatever its data and size.
func checkLayout(t *testing.T, what string, d drawing) {
	t.Helper()
	for i, a := range d.texts {
		if !inside(a.box, d.bounds) {
			t.Errorf("%s: %q leaves the canvas", what, a.text)
		}
		if a.size < 6.5 || strings.Contains(a.text, "NaN") || strings.Contains(a.text, "Inf") || strings.ContainsAny(a.text, "\n\t") {
			t.Errorf("%s: %q at %v pt is not fit to read", what, a.text, a.size)
		}
		for _, b := range d.texts[:i] {
			if a.box.Min.X < b.box.Max.X && b.box.Min.X < a.box.Max.X && a.box.Min.Y < b.box.Max.Y && b.box.Min.Y < a.box.Max.Y {
				t.Errorf("%s: %q overlaps %q", what, a.text, b.text)
			}
		}
	}
	for _, s := range d.shapes {
		for _, p := range s.path {
			if p.Type != vg.CloseComp && !inside(vg.Rectangle{Min: p.Pos, Max: p.Pos}, d.bounds) {
				t.Errorf("%s: a shape in %v reaches %v, outside %v", what, s.color, p.Pos, d.bounds)
				return
			}
		}
	}
}

func TestLabelsNeitherOverlapNorLeaveTheCanvas(t *testing.T) {
	sizes := []vg.Point{pt(88*mm, 58*mm), pt(58*mm, 40*mm), pt(180*mm, 60*mm), pt(180*mm, 120*mm), pt(90*mm, 160*mm), pt(20*mm, 12*mm)}
	cases := []struct{ regions, days int }{{1, 1}, {12, 1}, {12, 2}, {9, 9}, {2, 30}, {25, 45}, {30, 100}, {14, 200}, {10, 400}, {4, 3650}, {80, 70}, {700, 40}}
	seen := map[Kind]bool{}
	for seed, shape := range cases {
		r := awkwardReport(t, uint64(seed), shape.regions, shape.days)
		c, p := New(r), &r.Parts[0]
		check := func(region string, fig Figure, size vg.Point) {
			seen[fig.Kind] = true
			what := fmt.Sprintf("seed %d, %.12q, %s at %.0f×%.0f", seed, region, fig.Kind, size.X, size.Y)
			d := record(t, fig, size.X, size.Y)
			checkLayout(t, what, d)
			if size.X >= 88*mm && (len(d.texts) < 3 || len(d.shapes) < 2) {
				t.Errorf("%s: only %q and %d shapes are drawn", what, d.words(), len(d.shapes))
			}
		}
		for _, fig := range c.PartFigures(p) {
			for _, size := range sizes {
				check("", fig, size)
			}
			framed := fig.Framed(strings.Repeat("A long heading ", 12), "Source: a simulation")
			check("framed", framed, pt(130*mm, framed.Height(130*mm)))
		}
		for i := 0; i < len(p.Regions); i += 1 + len(p.Regions)/20 {
			for k, fig := range c.RegionFigures(p, &p.Regions[i]) {
				check(p.Regions[i].Name, fig, sizes[0])
				check(p.Regions[i].Name, fig, sizes[1+(i+k)%(len(sizes)-1)])
			}
		}
	}
	if len(seen) != 24 { // the kinds in chart.go
		t.Errorf("the inputs reach only %d kinds of figure", len(seen))
	}
}

// A sheet keeps labels apart by refusing them, so this checks that it need not.
func TestAnOrdinaryReportLosesNoLabel(t *testing.T) {
	r := simulate.Report()
	p := &r.Parts[0]
	var names []string
	for _, g := range p.Regions {
		if !g.Silent {
			names = append(names, g.Name)
		}
	}
	for _, kind := range []Kind{Overview, Degrees} {
		fig := figureOf(t, r, "", kind)
		record(t, fig, 180*mm, fig.Height(180*mm)).wantWords(t, names...)
	}
	for _, kind := range []Kind{LeadingRho, LeadingIncidence, LeadingEPG} {
		record(t, figureOf(t, r, "", kind), 180*mm, 60*mm).wantWords(t, names[:3]...)
	}
	for g := range p.All {
		d := record(t, figureOf(t, r, g.Name, RiskDiagram), 88*mm, 58*mm)
		d.wantWords(t, g.DataThrough.Short(), "ρ7", "A14: cases per 100,000 in 14 days", "moderate-high", "100", "EPG")
		if g.Daily.Rho7[g.DataThrough-29-g.Daily.Start].Defined() {
			d.wantWords(t, (g.DataThrough - 29).Short())
		}
	}
	record(t, figureOf(t, r, names[0], History), 88*mm, 58*mm).wantWords(t, "Lockdown")
	for _, kind := range []Kind{EstimatedRiskDiagram, DiagnosticRate, Cumulative} {
		record(t, figureOf(t, r, p.Totals[0].Name, kind), 88*mm, 58*mm).wantWords(t, "IFR 1%")
	}
}

func TestACrowdNamesTheHighestRisksFirst(t *testing.T) {
	r := crowdReport(t, 1000)
	d := record(t, figureOf(t, r, "", Overview), 180*mm, 115*mm)
	for _, g := range r.Parts[0].Leading(10) {
		d.wantWords(t, g.Name)
	}
	checkLayout(t, "crowd", d)
}

// crowdReport has many regions, with incidences as skewed as those of counties.
func crowdReport(t testing.TB, n int) *report.Report {
	rng := rand.New(rand.NewPCG(1, 1))
	all := make([]report.Series, n)
	for i := range all {
		size, growth := 10*math.Exp(rng.NormFloat64()), 0.04*rng.NormFloat64()
		all[i] = seriesOf(fmt.Sprintf("County %04d", i), 1e5, 30, func(day int) float64 { return math.Round(size * math.Exp(growth*float64(day-23))) })
	}
	return build(t, report.Input{}, all...)
}

func TestSpreadMovesLabelsAsLittleAsItCan(t *testing.T) {
	// Worked by hand: a cluster is centred on its mean, unless a bound pushes it.
	for _, c := range []struct{ in, want []vg.Length }{
		{[]vg.Length{10, 50, 90}, []vg.Length{10, 50, 90}},
		{[]vg.Length{49, 50, 51, 90}, []vg.Length{40, 50, 60, 90}},
		{[]vg.Length{0, 0, 15}, []vg.Length{0, 10, 20}},
		{[]vg.Length{85, 100, 100}, []vg.Length{80, 90, 100}},
	} {
		got := slices.Clone(c.in)
		if spread(got, 10, 0, 100); !slices.Equal(got, c.want) {
			t.Errorf("spread(%v) = %v, want %v", c.in, got, c.want)
		}
	}
}

func TestLongNamesKeepBothEnds(t *testing.T) {
	st := textStyle{size: 7}
	got := st.fit("Washington County of the Far West, Oregon", 90)
	if !strings.HasPrefix(got, "Washington") || !strings.HasSuffix(got, "Oregon") || !strings.Contains(got, "…") || st.width(got) > 90 {
		t.Errorf("got %q, %v wide", got, st.width(got))
	}
}
