package chart

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"epigram/internal/series"
	"epigram/report"
)

// A ranked list gives each region a row between these heights.
const (
	tightRow = 9
	easyRow  = 11
	looseRow = 17
)

// ranked returns the regions that still report and whose figure can be drawn, its highest first.
func ranked(p *report.Part, figure func(*report.Region) (v series.Value, drawable bool)) []*report.Region {
	var regions []*report.Region
	for i := range p.Regions {
		if v, ok := figure(&p.Regions[i]); ok && v.Defined() && !p.Regions[i].Silent {
			regions = append(regions, &p.Regions[i])
		}
	}
	slices.SortStableFunc(regions, func(a, b *report.Region) int {
		x, _ := figure(a)
		y, _ := figure(b)
		return cmp.Compare(y.Float(), x.Float())
	})
	return regions
}

// shownOf says that a list was cut short, or is empty.
func shownOf(shown, all int) string {
	if shown == all {
		return ""
	}
	return fmt.Sprintf("The %d highest of %s regions", shown, whole.setting(float64(all)))
}

func widest(st textStyle, regions []*report.Region, text func(*report.Region) string) (width vg.Length) {
	for _, r := range regions {
		width = max(width, st.width(text(r)))
	}
	return width
}

func nameOf(r *report.Region) string { return r.Name }
