package job

import (
	"math"
	"testing"

	"epigram/internal/series"
	"epigram/internal/source"
)

func TestRevisionsTellChangesFromNews(t *testing.T) {
	start, absent := series.Date(2020, 5, 1), math.NaN()
	data := func(counts ...[]float64) *source.Data {
		d := &source.Data{}
		for i, c := range counts {
			d.Regions = append(d.Regions, series.Region{Name: string(rune('A' + i)), Start: start, Cases: series.Values(c)})
		}
		return d
	}
	notes := Revisions(
		data([]float64{5, 6, 7}, []float64{5, 6, absent}, []float64{5, 6, 7}, []float64{5, 6, 7}),
		data([]float64{5, 6, 7, 8}, []float64{5, 6, 7, 8}, []float64{5, 1006, 7, 8}, []float64{4, 6, 5, 8}),
		start+2, start+3, "admissions")
	if len(notes) != 2 {
		t.Errorf("a new day, or a late one, was called a revision: %v", notes)
	}
	for name, want := range map[string]string{
		"C": "Since the report of 3 May the publisher revised the admissions of 2 May (+1,000).",
		"D": "Since the report of 3 May the publisher revised the admissions of 2 days from 1 May 2020 to 3 May 2020 (−3 in all).",
	} {
		if len(notes[name]) != 1 || notes[name][0].Text != want {
			t.Errorf("%s: %v", name, notes[name])
		}
	}
}
