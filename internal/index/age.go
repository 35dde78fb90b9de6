package index

import (
	"cmp"
	"slices"

	"epigram/internal/series"
)

// korea holds South Korea's cases and deaths on 15 April 2020, and its
// population in percent, in bands of ten years; the last is 80 and over. They
// are from Table 1 of Català et al. 2021, PLoS ONE 16:e0243701.
var korea = [...]struct{ cases, deaths, people float64 }{
	{136, 0, 8.1}, {576, 0, 9.3}, {2909, 0, 13.1}, {1135, 1, 13.8}, {1411, 3, 16.0},
	{1942, 14, 16.5}, {1342, 33, 12.6}, {704, 68, 6.9}, {480, 111, 3.6},
}

const (
	bandYears = 10
	oldest    = len(korea) * bandYears
)

// koreaAged returns the reference's counts for the ages from from to before to,
// taking each band to be even within itself.
func koreaAged(from, to int) (cases, deaths, people float64) {
	from = min(max(from, 0), oldest-1)
	for age := from; age < min(max(to, from+1), oldest); age++ {
		band := korea[age/bandYears]
		cases, deaths, people = cases+band.cases, deaths+band.deaths, people+band.people
	}
	return cases / bandYears, deaths / bandYears, people / bandYears
}

// ages computes the fatality ratio that the reference country would have with
// the region's age structure, and the region's reported one, both over the
// reference's own.
func (c *computation) ages() {
	if len(c.r.Region.Ages) == 0 {
		return
	}
	bands := slices.SortedFunc(slices.Values(c.r.Region.Ages), func(a, b series.AgeBand) int { return cmp.Compare(a.From, b.From) })
	var cases, deaths float64
	for i, band := range bands {
		to := oldest
		if i+1 < len(bands) {
			to = bands[i+1].From
		}
		n, dead, people := koreaAged(band.From, to)
		cases += n * band.Share / people
		deaths += dead * band.Share / people
	}
	n, dead, _ := koreaAged(0, oldest)
	reference := dead / n
	c.RelativeCFR = series.Of(deaths / cases / reference)
	c.RelativeCFRReported = series.Of(c.Deaths.Float() / c.Cases.Float() / reference)
}
