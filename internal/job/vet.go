package job

import (
	"fmt"
	"slices"

	"epigram/internal/series"
	"epigram/internal/source"
	"epigram/internal/store"
)

// vet refuses a fresh copy that reads well but cannot be the source's next state.
func (t *task) vet(fresh *store.Copy, loaded *Loaded, last *store.Copy, acceptShorter bool) error {
	// A week may be dated by its end. Beyond that, a mistyped year would become
	// the report's date, and every later file would seem to have lost days.
	if today := series.DayOf(t.clock.Now().In(t.cfg.Location)); fresh.Last > today+7 {
		return fmt.Errorf("it has counts for %s, but today is %s; mend that date, the setting date_order or this machine's clock", fresh.Last, today)
	}
	// Other files are the user's choice, not the publisher's accident.
	if acceptShorter || last == nil || !slices.EqualFunc(last.Files, fresh.Files, samePlace) {
		return nil
	}
	// An old copy that today's settings cannot read is no measure.
	if before, err := t.load(last.ID, ReadingOf(t.cfg.Sources[fresh.Source])); err == nil {
		if loss := lost(before.Data, loaded.Data); loss != "" {
			return fmt.Errorf("%s, so it was refused and the last good copy stays; if it is right, run `epigram run %s --accept-shorter` once", loss, t.name)
		}
	}
	return nil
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
