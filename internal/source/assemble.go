package source

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"epigram/internal/series"
)

// region is a series.Region with what else is known of it while reading.
type region struct {
	series.Region
	area *area
}

func (r *region) total() float64 {
	sum := r.Opening.Cases
	for _, v := range r.Cases {
		sum += v.Or(0)
	}
	return sum
}

// reading is how one measure's numbers become new counts.
type reading struct {
	measure measure
	kind    string
	// own is the measure's days, and all the source's.
	own, all span
	// step is the days between counts: 1 or 7.
	step series.Day
	// zeroFilled says that a day with no number had no case.
	zeroFilled bool
	publisher  *publisher
}

// assemble turns the grid into regions with new counts for each day.
func (r *reader) assemble(isoWeeks bool) ([]*region, error) {
	g, d := r.grid, r.data
	d.First, d.Last = g.days.first, g.lastReport()
	all := span{d.First, d.Last}
	if len(g.areas)*all.days() > maxCells {
		return nil, fmt.Errorf("%s: %w", r.sources[cases], errTooManyCells)
	}
	isWeekly, err := r.decideWeekly(isoWeeks)
	if err == nil {
		err = r.checkStrayDays()
	}
	if err != nil {
		return nil, err
	}
	regions := make([]*region, len(g.areas))
	for i, a := range g.areas {
		regions[i] = &region{Region: series.Region{Name: a.name, Code: a.code, Start: d.First, Weekly: isWeekly}, area: a}
	}
	var kinds [measures]string
	for m := range measures {
		if r.sources[m] == nil {
			continue
		}
		if kinds[m], err = r.decideKind(m, kinds[cases], isWeekly); err != nil {
			return nil, err
		}
		how := r.readingOf(m, kinds[m], all, isWeekly)
		for _, region := range regions {
			counts, opening, err := r.sumParts(region.area, how)
			if err != nil {
				return nil, err
			}
			*[...]*[]series.Value{&region.Cases, &region.Deaths, &region.Recovered}[m] = counts
			*[...]*float64{&region.Opening.Cases, &region.Opening.Deaths, &region.Opening.Recovered}[m] = opening
		}
	}
	r.sayKinds(kinds, isWeekly)
	// The order of a file's rows or columns must not show in the report.
	slices.SortStableFunc(regions, func(a, b *region) int { return strings.Compare(a.area.id, b.area.id) })
	return r.dropEmpty(regions), nil
}

func (r *reader) readingOf(m measure, kind string, all span, isWeekly bool) reading {
	l := r.sources[m]
	how := reading{measure: m, kind: kind, own: span{r.begins[m], r.grid.span(m).last}, all: all, step: 1, publisher: l.publisher}
	if isWeekly {
		how.step = 7
	}
	if kind == cumulative {
		return how
	}
	if l.shape == lineList {
		how.own = all
	}
	how.zeroFilled = l.shape == lineList || l.publisher.omitsZeros || l.publisher.own() && !isWeekly && r.grid.omitsZeros(m)
	if how.zeroFilled && l.shape != lineList {
		r.data.say("A day with no count is read as 0, since the file leaves zeros out.")
	}
	return how
}

// sumParts adds up the parts of a region. Where a row for all ages stands
// beside the rows for each, it alone counts.
func (r *reader) sumParts(a *area, how reading) ([]series.Value, float64, error) {
	m := how.measure
	parts := slices.DeleteFunc(slices.Clone(a.parts), func(p *part) bool { return p.tracks[m] == nil })
	if len(parts) == 0 {
		// OWID and ISCIII leave deaths empty until the first.
		if how.zeroFilled || m == deaths && how.kind == cumulative && how.publisher.date != "" {
			return how.fillZeros(make([]series.Value, how.all.days()), how.own.last), 0, nil
		}
		return nil, 0, nil
	}
	if how.publisher.own() {
		markHiddenTotal(parts, m)
		if err := checkAgeBands(a, parts, m); err != nil {
			return nil, 0, fmt.Errorf("%s: %w", r.sources[m], err)
		}
	}
	slices.SortStableFunc(parts, func(a, b *part) int {
		if n := bits.OnesCount(b.totals) - bits.OnesCount(a.totals); n != 0 {
			return n
		}
		return int(a.totals) - int(b.totals)
	})
	// A layer is the parts that say "all" in the same columns.
	var grand, sum, layer []series.Value
	opening, firstCount := 0.0, how.all.last+1
	for i, p := range parts {
		t := p.tracks[m]
		if p.totals != parts[0].totals {
			r.data.say("Where a row gives the total of a region's other rows, it is used and they are not.")
			if how.kind == cumulative {
				break
			}
		}
		r.toNewCounts(a, t, how, len(parts) == 1)
		if p.totals == parts[0].totals {
			opening += t.opening
		}
		if t.first != 0 {
			firstCount = min(firstCount, t.first)
		}
		layer = combine(layer, t.values, func(a, b float64) float64 { return a + b })
		p.tracks[m] = nil
		switch {
		case i+1 < len(parts) && parts[i+1].totals == p.totals:
		case bits.OnesCount(p.totals) == len(p.labels):
			grand, layer = layer, nil
		default: // a subtotal may cover only some groups
			sum, layer = combine(sum, layer, math.Max), nil
		}
	}
	sum = combine(grand, sum, func(total, _ float64) float64 { return total })
	switch first := int(firstCount - how.all.first); {
	case how.zeroFilled, first == len(sum) && !how.publisher.own() && !how.publisher.lateStarts: // WHO leaves zeros empty
		how.fillZeros(sum, how.own.last)
	case first < len(sum) && how.startsAtZero(sum[first]):
		how.fillZeros(sum, firstCount-1)
	}
	return sum, opening, nil
}

// manyAtOnce is a first count too large to be a region's first cases.
const manyAtOnce = 50

// startsAtZero reports whether a region had no case before its first count.
func (how reading) startsAtZero(first series.Value) bool {
	if how.publisher.own() {
		return first.Defined() && first.Float() < manyAtOnce && how.step == 1
	}
	return !how.publisher.lateStarts
}

// fillZeros writes 0 on the days of report up to last that have no count.
func (how reading) fillZeros(counts []series.Value, last series.Day) []series.Value {
	for day := how.own.first; day <= min(last, how.all.last); day += how.step {
		if i := day - how.all.first; !counts[i].Defined() {
			counts[i] = series.Of(0)
		}
	}
	return counts
}

// toNewCounts makes a track hold new counts for all days of the source.
func (r *reader) toNewCounts(a *area, t *track, how reading, alone bool) {
	if how.kind != cumulative {
		// The totals beside new counts are trusted only if they agree with them.
		sum := 0.0
		for _, x := range t.all() {
			sum += x
		}
		if t.running[0] > 0 && t.running[0]+sum == t.running[1] {
			t.opening += t.running[0]
		}
		t.resize(how.all)
		return
	}
	end := t.last
	if last := t.lastNonZero(); how.publisher.own() && last < end && t.at(last).Or(0) > 0 {
		end = last
		r.data.warn("The total %s of %s fall to 0 after %s; those days are read as not reported.", how.measure, a.name, last)
	}
	t.opening = 0 // a running total holds its undated cases already
	before := 0.0
	for day, total := range t.all() {
		count := series.Of(total - before)
		switch {
		case day > end:
			count = series.Value{}
		case day == t.first && total != 0 && (day == how.own.first || how.publisher.own() && alone && total >= manyAtOnce):
			t.opening, count = total, series.Value{}
		}
		t.values[day-t.start], before = count, total
	}
	t.resize(how.all)
}

// combine merges b into a. A day that only one of them has keeps that count.
func combine(a, b []series.Value, both func(a, b float64) float64) []series.Value {
	if a == nil {
		return b
	}
	for i, v := range b {
		if !a[i].Defined() {
			a[i] = v
		} else if v.Defined() {
			a[i] = series.Of(both(a[i].Float(), v.Float()))
		}
	}
	return a
}

// dropEmpty leaves out regions with no count of cases, and says which lack another measure.
func (r *reader) dropEmpty(regions []*region) []*region {
	var empty, noDeaths []string
	regions = slices.DeleteFunc(regions, func(region *region) bool {
		if region.Last() == 0 && region.Opening.Cases == 0 {
			region.Cases = nil
			empty = append(empty, region.Name)
		} else if region.Deaths == nil && r.sources[deaths] != nil {
			noDeaths = append(noDeaths, region.Name)
		}
		return region.Cases == nil
	})
	if len(empty) > 0 {
		r.data.warn("Left out, as the files give no count of cases for them: %s.", list(empty))
	}
	if len(noDeaths) > 0 {
		r.data.warn("The files give no deaths for %s.", list(noDeaths))
	}
	return regions
}
