package chart

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"testing"

	"epigram/internal/forecast"
	"epigram/report"
)

var update = flag.Bool("update", false, "rebuild the pictures in testdata")

// goldenReport has smooth waves with a weekend dip. Its forecast is set here,
// so that a better model does not change the pictures.
func goldenReport(t *testing.T) *report.Report {
	var regions []report.Series
	for i, name := range []string{"Łódź", "Αττική", "София", "Huế", "Ostmark", "Westmark", "Isle"} {
		peak := 85 - 7*float64(i)
		regions = append(regions, seriesOf(name, 1e6/float64(1+i), 80, func(day int) float64 {
			weekday := []float64{1, 1.1, 1.15, 1.1, 1.05, 0.9, 0.7}[day%7]
			return math.Round(weekday * (4 + 130*math.Exp(-math.Pow((float64(day)-peak)/22, 2))) / float64(1+i))
		}))
	}
	r := build(t, report.Input{Events: []report.Event{{Date: firstDay + 55, Label: "Schools close"}}}, regions...)
	for g := range r.Parts[0].All {
		g.Forecast.Targets = make([]forecast.Target, forecast.Horizon)
		for i := range g.Forecast.Targets {
			target := &g.Forecast.Targets[i]
			target.Date = r.Date + report.Day(i+1)
			for k, level := range forecast.Levels {
				target.Quantiles[k] = 7 * g.Daily.MeanCases[79].Float() * math.Exp(float64(i+1)*(0.01+0.06*(level-0.5)))
			}
		}
	}
	return r
}

// The pictures are snapshots: they show a change of look, and prove no figure right.
func TestGoldenCharts(t *testing.T) {
	r := goldenReport(t)
	for kind, region := range map[Kind]string{Overview: "", LeadingEPG: "", Cases: "Łódź", RiskDiagram: "Łódź"} {
		got, path := pngOf(t, figureOf(t, r, region, kind), 88*mm, 58*mm), filepath.Join("testdata", string(kind)+".png")
		if *update {
			if err := os.WriteFile(path, got, 0o644); err != nil {
				t.Fatal(err)
			}
		}
		want, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		// Processors round differently, which may move an edge by one step of coverage.
		if share := differing(decodePNG(t, got), decodePNG(t, want), 33); share > 0 {
			t.Errorf("%s: %.3f%% of the pixels changed; if that is meant, run go test -update here and look", path, 100*share)
		}
	}
}
