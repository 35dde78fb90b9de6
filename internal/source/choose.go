package source

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"epigram/internal/setting"
	"epigram/internal/table"
)

func (r *reader) layouts(files []File) ([]*layout, error) {
	var layouts []*layout
	for _, f := range files {
		found, err := r.layoutsIn(f)
		if err != nil {
			return nil, err
		}
		layouts = append(layouts, found...)
	}
	return r.atCommonLevel(layouts)
}

// layoutsIn chooses among the sheets of a workbook, and takes all the files in
// an archive that have dates.
func (r *reader) layoutsIn(f File) ([]*layout, error) {
	tables, err := table.Open(f.Name, f.Data, r.options.Encoding)
	if err != nil {
		return nil, err
	}
	var layouts []*layout
	var undated []string
	var problem error
	for len(tables) > 0 {
		n := 1
		for n < len(tables) && tables[n].File == tables[0].File {
			n++
		}
		chosen, err := r.chooseSheets(tables[:n])
		if err != nil {
			bad, ok := errors.AsType[*setting.Error](err)
			if (!ok || bad.Key != "columns.date") && (n > 1 || !isProse(tables[0])) {
				return nil, err
			}
			if problem = cmp.Or(problem, err); r.people != tables[0] {
				undated = append(undated, tables[0].File)
			}
		}
		layouts, tables = append(layouts, chosen...), tables[n:]
	}
	if len(layouts) == 0 {
		return nil, problem
	}
	if len(undated) > 0 {
		r.data.warn("Left out, as no column of dates was found: %s.", list(undated))
	}
	return layouts, nil
}

// isProse reports whether a table has no number and no date, as a list of the
// meanings of columns has none.
func isProse(t *table.Table) bool {
	figures := false
	err := t.Each(func(r table.Row) error {
		if figures = slices.ContainsFunc(r.Cells, func(c string) bool { return table.IsNumber(c) || table.IsDate(c) }); figures {
			return table.ErrStop
		}
		return nil
	})
	return err == nil && !figures
}

func (r *reader) layoutOf(t *table.Table) (*layout, error) {
	s, err := openCounts(t, r.options)
	if err != nil {
		return nil, err
	}
	return newLayout(s, r.options)
}

// chooseSheets takes the sheet that the setting names. Without one it takes the
// first that holds counts, any that are named for another measure, and any that
// continue one of these with other days or regions.
func (r *reader) chooseSheets(sheets []*table.Table) ([]*layout, error) {
	if i := slices.IndexFunc(sheets, namedForPopulations); i >= 0 && r.people == nil {
		r.people = sheets[i]
	}
	if name := r.options.Sheet; name != "" && sheets[0].Sheet != "" {
		var names []string
		for _, t := range sheets {
			if names = append(names, t.Sheet); strings.EqualFold(strings.TrimSpace(t.Sheet), name) {
				l, err := r.layoutOf(t)
				return []*layout{l}, err
			}
		}
		return nil, setting.Bad("sheet", "%s has no sheet %q; %s", sheets[0].File, name, setting.Suggest(name, names))
	}
	var chosen []*layout
	var left []string
	var problem error
	var have [measures]bool
	for _, t := range sheets {
		if (t.Hidden || t == r.people) && len(sheets) > 1 {
			continue
		}
		l, err := r.layoutOf(t)
		if err != nil {
			// A sheet that needs a setting is likelier the data than a cover sheet is.
			problem = cmp.Or(problem, err)
			if bad, ok := errors.AsType[*setting.Error](err); ok && bad.Key != "columns.date" {
				problem, left = err, append(left, quote(t.Sheet))
			}
			continue
		}
		m := l.mainMeasure()
		if _, named := measureIn(t.Sheet); have[m] || len(chosen) > 0 && !named {
			continues, err := l.continues(chosen)
			if err != nil {
				return nil, err
			}
			if !continues {
				left = append(left, quote(t.Sheet))
				continue
			}
		}
		chosen, have[m] = append(chosen, l), true
		for _, c := range l.counts {
			have[c.measure] = true
		}
	}
	if len(chosen) == 0 {
		return nil, cmp.Or(problem, fmt.Errorf("%s: all sheets are hidden; name one with the sheet setting", sheets[0].File))
	}
	if len(left) > 0 {
		r.data.warn("%s has other sheets with dates, which were not read: %s. The sheet setting chooses one.", sheets[0].File, list(left))
	}
	return chosen, nil
}

func namedForPopulations(t *table.Table) bool {
	name := key(cmp.Or(t.Sheet, strings.TrimSuffix(path.Base(t.File), path.Ext(t.File))))
	return !t.Hidden && (name == "populations" || populationHeading.MatchString(name))
}

func (l *layout) mainMeasure() measure {
	if len(l.counts) == 0 {
		return cases
	}
	return l.counts[0].measure
}

// atCommonLevel reads all tables by the same kind of region, where one has
// provinces and another only the regions that they make up.
func (r *reader) atCommonLevel(layouts []*layout) ([]*layout, error) {
	for _, coarse := range layouts {
		if coarse.region == none || r.options.Columns.Region != "" {
			continue
		}
		for i, l := range layouts {
			if l.parent == none || l.keys[l.parent] != coarse.keys[coarse.region] {
				continue
			}
			o := r.options
			o.Columns.Region = l.header.Cells[l.parent]
			r.data.warn("%s has no column %s, so all files are read by %s. Give %s alone to report by %[2]s.", coarse, l.label(l.region), l.label(l.parent), l.File)
			var err error
			if layouts[i], err = newLayout(l.sheet, o); err != nil {
				return nil, err
			}
		}
	}
	return layouts, nil
}
