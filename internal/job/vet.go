package job

import (
	"fmt"
	"slices"
	"strings"

	"epigram/internal/series"
	"epigram/internal/source"
	"epigram/internal/store"
)

// vet reads a fresh copy, and refuses one that cannot be the source's next state.
func (t *task) vet(fresh *store.Copy, inputs []Input, last *store.Copy, acceptShorter bool) (*Loaded, error) {
	const kept = "so it was refused and the last good copy stays"
	reading := ReadingOf(t.cfg.Sources[fresh.Source])
	// The last copy is no measure if the user has chosen other files since, or
	// settings that cannot read it.
	var before *Loaded
	if last != nil && slices.EqualFunc(last.Files, fresh.Files, samePlace) {
		before, _ = t.load(last.ID, reading)
	}
	loaded, err := readFiles(fresh, reading, inputs)
	today := series.DayOf(t.clock.Now().In(t.cfg.Location))
	switch {
	case err != nil && before != nil:
		// The settings are sound, whichever of them the error names.
		err = fmt.Errorf("it can no longer be read, %s: %s", kept, strings.TrimPrefix(err.Error(), "source "+fresh.Source+": "))
	case err != nil:
		return nil, err
	case fromTheFuture(fresh, today):
		// A mistyped date would become the report's, and that day's true report
		// would later count as sent.
		err = fmt.Errorf("it has counts for %s, but today is %s; mend that date, the setting date_order or this machine's clock", fresh.Last, today)
	case before != nil && !acceptShorter:
		if loss := lost(before.Data, loaded.Data); loss != "" {
			err = fmt.Errorf("%s, %s; if it is right, run `epigram run %s --accept-shorter` once", loss, kept, t.name)
		}
	}
	if err != nil {
		return nil, inSource(fresh.Source, err)
	}
	return loaded, nil
}

// fromTheFuture reports whether a copy has counts that cannot be known on a day.
// It allows for time zones, and for a running week that is dated by its end.
func fromTheFuture(c *store.Copy, day series.Day) bool {
	if c.Weekly {
		return c.Last > day+6
	}
	return c.Last > day+1
}

// lost says what now lacks, if it lacks too much. A file that is cut short
// loses its last days, its first days or its last regions, by its order.
func lost(before, now *source.Data) string {
	had, has := counts(before), counts(now)
	gone := len(before.Regions) - len(now.Regions)
	switch {
	case now.Last < before.Last:
		return fmt.Sprintf("it ends on %s, where the last copy reached %s", now.Last, before.Last)
	case 2*has < had:
		return fmt.Sprintf("it has %d counts, where the last copy had %d", has, had)
	case gone > 1 && 10*gone > len(before.Regions):
		return fmt.Sprintf("it has %d regions, where the last copy had %d", len(now.Regions), len(before.Regions))
	}
	return ""
}

func counts(d *source.Data) int {
	n := 0
	for i := range d.Regions {
		for _, v := range d.Regions[i].Cases {
			if v.Defined() {
				n++
			}
		}
	}
	return n
}
