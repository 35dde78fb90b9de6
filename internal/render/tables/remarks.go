package tables

import (
	"fmt"
	"iter"
	"strings"

	"epigram/internal/series"
	"epigram/report"
)

// Remark is what is said of one or more regions.
type Remark struct {
	Regions []string
	Text    string
}

// Subject lists the remark's regions, or the first of very many.
func (r Remark) Subject() string {
	const most = 24
	names := strings.Join(r.Regions[:min(len(r.Regions), most)], "; ")
	if more := len(r.Regions) - most; more > 0 {
		names += " and " + Count(more) + " more"
	}
	return names
}

// Remarks returns the regions' notes of one kind, in the regions' order. What is
// said of several regions is given once; the rest is joined for each region.
func Remarks(regions iter.Seq[*report.Region], kind series.NoteKind) (remarks []Remark) {
	const several, mostOwn = 3, 6
	times := map[string]int{}
	for r := range regions {
		for _, n := range r.Notes {
			if n.Kind == kind {
				times[n.Text]++
			}
		}
	}
	place := map[string]int{}
	say := func(r *report.Region, text string) {
		if _, ok := place[text]; !ok {
			place[text], remarks = len(remarks), append(remarks, Remark{Text: text})
		}
		remarks[place[text]].Regions = append(remarks[place[text]].Regions, Name(r))
	}
	for r := range regions {
		var own []string
		for _, n := range r.Notes {
			switch {
			case n.Kind != kind:
			case times[n.Text] >= several:
				say(r, n.Text)
			default:
				own = append(own, n.Text)
			}
		}
		if more := len(own) - mostOwn; more > 0 {
			own = append(own[:mostOwn], fmt.Sprintf("summary.csv has %d more.", more))
		}
		if len(own) > 0 {
			say(r, strings.Join(own, " "))
		}
	}
	return remarks
}
