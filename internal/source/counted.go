package source

import (
	"cmp"
	"fmt"
	"strings"
)

// heading returns the words that name a measure in a table, if any do.
func (l *layout) heading(m measure) string {
	for indicator, named := range l.indicated {
		if named == m {
			return indicator
		}
	}
	for _, c := range l.counts {
		if l.shape == long && (c.measure == m || l.indicator != none) {
			return cmp.Or(l.chosenIndicator(), l.header.Cells[c.index])
		}
	}
	return l.chosenIndicator()
}

func (l *layout) chosenIndicator() string {
	return cmp.Or(l.chosen["indicator"], l.chosen["measure"], l.chosen["metric"], l.chosen["variable"])
}

// nameWhatIsCounted fills in the disease, the thing counted and the credit. In
// a source with deaths and no cases, the deaths take the cases' place.
func (r *reader) nameWhatIsCounted() error {
	d := r.data
	if r.sources[cases] == nil && r.sources[deaths] == nil {
		return fmt.Errorf("%s: there are recoveries and no cases; give the file of cases too", r.sources[recovered])
	}
	l := cmp.Or(r.sources[cases], r.sources[deaths])
	d.Disease, d.Credit = cmp.Or(l.chosen["pathogen"], l.chosen["disease"], l.publisher.disease), l.publisher.credit
	if r.sources[cases] == nil {
		d.Counted = deaths.String()
		d.warn("%s holds deaths and no cases, so the report is about deaths.", l)
		l.kinds[cases], r.begins[cases] = l.kinds[deaths], r.begins[deaths]
		r.heading = l.heading(deaths)
		r.sources[cases], r.sources[deaths] = l, nil
		for _, a := range r.grid.areas {
			for _, p := range a.parts {
				p.tracks[cases], p.tracks[deaths] = p.tracks[deaths], nil
			}
		}
		return nil
	}
	r.heading = l.heading(cases)
	k := key(r.heading)
	unit := "hospital"
	if strings.Contains(k, "icu") {
		unit = "ICU"
	}
	switch m, _ := measureOf(k); {
	case m == deaths:
		d.Counted = deaths.String()
	case strings.Contains(k, "inpatients"):
		d.Counted = unit + " inpatients"
		d.warn("%s counts people in a bed, not new events, so sums over days count them more than once.", quote(r.heading))
	case admitHeading.MatchString(k):
		d.Counted = unit + " admissions"
	case k == "detections":
		d.Counted = k
	}
	return nil
}

// sourceOf returns the table that a measure came from, and its heading there.
func (r *reader) sourceOf(m measure) (*layout, string) {
	if m == cases {
		return r.sources[m], r.heading
	}
	return r.sources[m], r.sources[m].heading(m)
}
