package source

import (
	"cmp"
	"fmt"
	"slices"

	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/table"
)

// reader holds one source while it is read.
type reader struct {
	options Options
	data    *Data
	grid    *grid
	// sources holds, for each measure, the first table that has it.
	sources [measures]*layout
	// begins holds the first day of the tables that have a measure.
	begins [measures]series.Day
	// heading is the words that name what the report counts.
	heading string
	// guessed says that only their numbers show some counts to be cumulative.
	guessed bool
	// people is a sheet of populations that came with the counts.
	people *table.Table
}

// Read turns a source's files into regions with daily counts. An error that a
// setting caused or can mend is a *setting.Error, with a key within Options.
func Read(files Files, o Options) (*Data, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if len(files.Counts) == 0 {
		return nil, setting.Bad("files", "name at least one file of counts")
	}
	r := &reader{options: o.lowered(), data: &Data{within: map[string]string{}}, grid: &grid{byName: map[string][]*area{}}}
	layouts, err := r.layouts(files.Counts)
	if err != nil {
		return nil, err
	}
	describe(layouts, r.data)
	isoWeeks := false
	for _, l := range layouts {
		s, err := scan(l, r.grid, r.data)
		if err != nil {
			return nil, err
		}
		if err := r.noteSource(s); err != nil {
			return nil, err
		}
		isoWeeks = isoWeeks || s.dates.weeks
	}
	if err := r.nameWhatIsCounted(); err != nil {
		return nil, err
	}
	regions, err := r.assemble(isoWeeks)
	if err != nil {
		return nil, err
	}
	if err := r.identify(regions); err != nil {
		return nil, err
	}
	if err := r.addPopulations(regions, files.Population); err != nil {
		return nil, err
	}
	if err := r.addAges(regions, files.Ages); err != nil {
		return nil, err
	}
	r.publish(regions)
	if err := r.data.adjust(r.options); err != nil {
		return nil, err
	}
	return r.data, nil
}

// noteSource remembers which table a measure came from, and refuses to join
// tables whose numbers mean different things.
func (r *reader) noteSource(s *scanner) error {
	for m := range measures {
		if !s.holds[m] {
			continue
		}
		first := cmp.Or(r.sources[m], s.layout)
		r.sources[m], r.begins[m] = first, min(cmp.Or(r.begins[m], s.first), s.first)
		if !slices.EqualFunc(first.strata, s.strata, func(a, b int) bool { return first.keys[a] == s.keys[b] }) ||
			first.kinds[m] != s.kinds[m] || headingKind(key(first.heading(m))) != headingKind(key(s.heading(m))) {
			return fmt.Errorf("%s and %s both hold %s, but in different forms; give them the same columns, or make them two sources", first, s.layout, m)
		}
	}
	return nil
}
