package source

import (
	"cmp"
	"fmt"
	"iter"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"epigram/internal/series"
	"epigram/internal/table"
)

// Limits on one source, well above real ones.
const (
	maxRegions = 50_000
	maxYears   = 50
	// maxCells bounds series × days, at 8 bytes each.
	maxCells = 100_000_000
)

var errTooManyCells = fmt.Errorf("the table has more than %s series × days, which is the limit; keep fewer rows with where, or check for a mistyped year", number(maxCells))

// track is the numbers of one measure for one part of a region, as published.
type track struct {
	start  series.Day
	values []series.Value
	// span is the days with a number.
	span
	// opening is what belongs to the total and to no day.
	opening float64
	// running is a cumulative column's first and last value, on the days of runningSpan.
	running     [2]float64
	runningSpan span
}

func (t *track) at(day series.Day) series.Value {
	if i := int(day - t.start); i >= 0 && i < len(t.values) {
		return t.values[i]
	}
	return series.Value{}
}

// all visits the days that have a number, in order.
func (t *track) all() iter.Seq2[series.Day, float64] {
	return func(yield func(series.Day, float64) bool) {
		for i, v := range t.values {
			if v.Defined() && !yield(t.start+series.Day(i), v.Float()) {
				return
			}
		}
	}
}

// resize makes the track hold exactly the given days.
func (t *track) resize(to span) {
	if t.start == to.first && len(t.values) == to.days() {
		return
	}
	values := make([]series.Value, to.days())
	for day, x := range t.all() {
		if day >= to.first && day <= to.last {
			values[day-to.first] = series.Of(x)
		}
	}
	t.start, t.values = to.first, values
}

// noteRunning keeps what a cumulative column had before the first day and has
// after the last. A cell that cannot be read only loses the opening count.
func (t *track) noteRunning(day series.Day, count float64, cell string, mark table.Mark) {
	total, err := table.ParseNumber(cell, mark)
	if err != nil {
		return
	}
	if t.runningSpan.add(day); day == t.runningSpan.first {
		t.running[0] = total - count
	}
	if day == t.runningSpan.last {
		t.running[1] = total
	}
}

// part is the rows of a region that have the same age, sex or smaller place.
type part struct {
	labels []string
	// totals has a bit for each label that says "all".
	totals uint
	// age is the label that is an age band, and place the one that is a place.
	age, place string
	// tracks hold the tables read so far, and fresh the one being read.
	tracks, fresh [measures]*track
	population    float64
	populationDay series.Day
}

func (p *part) freshTrack(m measure) *track {
	if p.fresh[m] == nil {
		p.fresh[m] = &track{}
	}
	return p.fresh[m]
}

// area is a region while it is being read.
type area struct {
	name, code, parent string
	// id is the name, folded.
	id       string
	parts    []*part
	byLabels map[string]*part
}

// grid is all that the tables of a source hold.
type grid struct {
	areas  []*area
	byName map[string][]*area
	// days are those with a number so far, and oldest and newest say where they stand.
	days           span
	oldest, newest string
	cells          int
}

var footnoteMark = regexp.MustCompile(`\s*(?:\[\d\]|[*†]+)$`)

// tidy makes a name fit to print.
func tidy(name string) string {
	name = strings.Join(strings.FieldsFunc(name, func(r rune) bool { return r == '_' || unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
	return norm.NFC.String(footnoteMark.ReplaceAllString(name, ""))
}

// area finds or adds a region. Namesakes differ in their code or their parent.
func (g *grid) area(name, code, parent string) (*area, error) {
	id := cmp.Or(fold(name), name)
	agree := func(a, b string) bool { return a == "" || b == "" || fold(a) == fold(b) }
	for _, a := range g.byName[id] {
		if agree(codeKey(a.code), codeKey(code)) && agree(a.parent, parent) {
			a.code, a.parent = cmp.Or(a.code, code), cmp.Or(a.parent, parent)
			if a.name == strings.ToUpper(a.name) || a.name == strings.ToLower(a.name) {
				a.name = betterSpelling(a.name, name)
			}
			return a, nil
		}
	}
	if len(g.areas) == maxRegions {
		return nil, fmt.Errorf("there are more than %s regions, which is the limit; check columns.region, or keep fewer with where", number(maxRegions))
	}
	a := &area{id: id, name: name, code: code, parent: parent, byLabels: map[string]*part{}}
	g.areas, g.byName[id] = append(g.areas, a), append(g.byName[id], a)
	return a, nil
}

// betterSpelling prefers North to NORTH and north.
func betterSpelling(old, name string) string {
	if name != strings.ToUpper(name) && name != strings.ToLower(name) {
		return name
	}
	return old
}

// codeKey makes 01001, 1001 and 1001.0 equal.
func codeKey(code string) string {
	code = strings.ToUpper(strings.TrimSuffix(code, ".0"))
	return cmp.Or(strings.TrimLeft(code, "0"), code[:min(1, len(code))])
}

// put stores a number, and makes room for it with some to spare, so that rows
// in any order take linear time.
func (g *grid) put(t *track, day series.Day, x float64) error {
	if i := int(day - t.start); i < 0 || i >= len(t.values) {
		to := g.days
		if spare := series.Day(len(t.values)/2 + 1); len(t.values) > 0 {
			to = span{t.start, t.start + series.Day(len(t.values)) - 1}
			if i < 0 {
				to.first = day - spare
			} else {
				to.last = day + spare
			}
		}
		if g.cells += to.days() - len(t.values); g.cells > maxCells {
			return errTooManyCells
		}
		t.resize(to)
	}
	t.values[day-t.start] = series.Of(x)
	t.add(day)
	return nil
}

// tracks visits the tracks of a measure.
func (g *grid) tracks(m measure) iter.Seq[*track] {
	return func(yield func(*track) bool) {
		for _, a := range g.areas {
			for _, p := range a.parts {
				if t := p.tracks[m]; t != nil && !yield(t) {
					return
				}
			}
		}
	}
}

// span returns the days on which a measure has numbers.
func (g *grid) span(m measure) span {
	var s span
	for t := range g.tracks(m) {
		if t.first != 0 {
			s.add(t.first)
			s.add(t.last)
		}
	}
	return s
}

// lastReport is the last day with a count of cases. A total does not decide it,
// as its formula gives 0 for days that are not filled in yet.
func (g *grid) lastReport() series.Day {
	var last series.Day
	for _, a := range g.areas {
		for _, p := range a.parts {
			if t := p.tracks[cases]; t != nil && !totalLabel.MatchString(a.id) {
				last = max(last, t.last)
			}
		}
	}
	return cmp.Or(last, g.span(cases).last)
}
