// Package picture writes the report's tables and figures as PNG files that can
// stand alone, in a slide or an article.
package picture

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"epigram/internal/parallel"
	"epigram/internal/render/chart"
	"epigram/internal/render/palette"
	"epigram/internal/render/tables"
	"epigram/report"
)

// The widths of the pictures: 19 and 13 cm.
const (
	wide   vg.Length = 540
	narrow vg.Length = 370
)

// picture is a file yet to be drawn.
type picture struct {
	name   string
	figure chart.Figure
	width  vg.Length
}

// Write draws each part's tables and overview figures, and the risk diagrams of
// its leading regions, at 300 dpi. It calls save for each, from several
// goroutines at once. The names are distinct, and safe in any file system.
func Write(r *report.Report, save func(name string, png []byte) error) error {
	pictures := plan(r)
	return parallel.Try(len(pictures), func(i int) error {
		p := pictures[i]
		var file bytes.Buffer
		if err := chart.PNG(&file, p.figure, p.width, p.figure.Height(p.width)); err != nil {
			return fmt.Errorf("drawing %s: %w", p.name, err)
		}
		return save(p.name, file.Bytes())
	})
}

func plan(r *report.Report) (pictures []picture) {
	charts, colors, quotas := chart.New(r), palette.Named(r.Layout.Palette), tables.Quotas(r)
	taken := names{}
	for i := range r.Parts {
		p, prefix := &r.Parts[i], ""
		if len(r.Parts) > 1 {
			prefix = slug(p.Title, "part-"+strconv.Itoa(i+1)) + "-"
		}
		add := func(name string, f chart.Figure, width vg.Length) {
			pictures = append(pictures, picture{taken.claim(prefix + name), f, width})
		}
		footer := credit(r, p)
		maker := tables.New(r, p, quotas[i].Rows)
		dashboards := maker.Dashboards(quotas[i].Regions)
		for _, t := range slices.Concat(maker.All(), dashboards) {
			name := "table-" + string(t.Kind)
			if t.Kind == tables.Dashboard {
				name = fmt.Sprintf("%s-%02d", t.Kind, slices.Index(dashboards, t)+1)
			}
			figures, width := tableFigures(t, colors)
			for _, f := range figures {
				add(name, f.Framed(heading(r, p.Title), footer), width)
			}
		}
		for _, f := range charts.PartFigures(p) {
			add(string(f.Kind), f.Framed(heading(r, p.Title), footer), wide)
		}
		for j := range quotas[i].Regions {
			region := &p.Regions[j]
			name := tables.Name(region)
			if mark := maker.Mark(region); mark != "" {
				name += " (" + mark + ")"
			}
			for _, f := range charts.RegionFigures(p, region) {
				if f.Kind == chart.RiskDiagram || f.Kind == chart.EstimatedRiskDiagram {
					add(string(f.Kind)+"-"+slug(region.Name, slug(region.Code, "region")), f.Framed(heading(r, name), footer), narrow)
				}
			}
		}
	}
	return pictures
}

// heading says what a picture is of and when.
func heading(r *report.Report, subject string) string {
	text := r.Date.Long()
	if subject != "" {
		text = subject + " · " + text
	}
	if r.Simulated {
		text += " · Simulated\u00A0data"
	}
	return text
}

// credit says who made a picture, and from whose data.
func credit(r *report.Report, p *report.Part) string {
	var parts []string
	if r.Team != "" {
		parts = append(parts, r.Team+".")
	}
	for _, s := range r.Sources {
		if s.Name == p.Source && s.Credit != "" {
			parts = append(parts, "Data: "+s.Credit)
		}
	}
	return strings.Join(append(parts, p.Stale), " ")
}
