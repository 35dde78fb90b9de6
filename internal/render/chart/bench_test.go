package chart

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/simulate"
	"epigram/report"
)

// counter is a canvas that only counts path points, which set a PDF's size.
type counter struct {
	state
	points int
}

func (c *counter) Fill(p vg.Path)                         { c.points += len(p) }
func (c *counter) Stroke(p vg.Path)                       { c.points += len(p) }
func (c *counter) FillString(font.Face, vg.Point, string) {}

// BenchmarkRegionPage draws all figures of a region with 1,250 noisy days.
func BenchmarkRegionPage(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	wave := func(size float64, lag int) report.Series {
		return seriesOf("A", 1e7, 1250, func(day int) float64 {
			return math.Round(size * math.Exp(math.Sin(float64(day-lag)/30)) * (0.7 + 0.6*rng.Float64()))
		})
	}
	s := wave(1000, 0)
	s.Deaths, s.Recovered = wave(30, 8).Cases, wave(950, 14).Cases
	r := build(b, report.Input{}, s)
	c, p := New(r), &r.Parts[0]
	var canvas counter
	for b.Loop() {
		canvas.points = 0
		for _, fig := range c.RegionFigures(p, &p.Regions[0]) {
			fig.Draw(draw.NewCanvas(&canvas, 88*mm, 58*mm))
		}
	}
	b.ReportMetric(float64(canvas.points), "points")
}

func BenchmarkOverviewOf3340(b *testing.B) {
	fig := figureOf(b, crowdReport(b, 3340), "", Overview)
	for b.Loop() {
		if err := SVG(io.Discard, fig, 180*mm, 115*mm); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkRiskDiagramPNG(b *testing.B) {
	r := simulate.Report()
	fig := figureOf(b, r, r.Parts[0].Regions[0].Name, RiskDiagram).Framed("A region", "Simulated data")
	var file bytes.Buffer
	for b.Loop() {
		file.Reset()
		if err := PNG(&file, fig, 140*mm, fig.Height(140*mm)); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(file.Len())/1000, "kB")
}
