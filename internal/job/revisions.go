package job

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"epigram/internal/series"
	"epigram/internal/source"
)

// Revisions notes, by region name, the counts that the publisher changed among
// the days that an earlier report covered.
func Revisions(earlier, latest *source.Data, earlierDate, date series.Day, counted string) map[string][]series.Note {
	byName := make(map[string]*series.Region, len(earlier.Regions))
	for i := range earlier.Regions {
		byName[earlier.Regions[i].Name] = &earlier.Regions[i]
	}
	notes := map[string][]series.Note{}
	for i := range latest.Regions {
		now := &latest.Regions[i]
		then := byName[now.Name]
		if then == nil {
			continue
		}
		// A day that had not come in, or not fully, is news and no revision.
		through := min(earlierDate, date, then.Last())
		if then.IncompleteFrom != 0 {
			through = min(through, then.IncompleteFrom-1)
		}
		note := series.Note{Kind: series.NoteRevision}
		var changes []string
		for _, m := range []struct {
			name      string
			then, now []series.Value
		}{{cmp.Or(counted, latest.Counted, "cases"), then.Cases, now.Cases}, {"deaths", then.Deaths, now.Deaths}} {
			if c := compare(m.then, m.now, then.Start, now.Start, through); c.days > 0 {
				changes = append(changes, c.describe(m.name))
				if note.From == 0 || c.from < note.From {
					note.From = c.from
				}
				note.To = max(note.To, c.to)
			}
		}
		if len(changes) > 0 {
			note.Text = fmt.Sprintf("Since the report of %s the publisher revised %s.", earlierDate.Short(), strings.Join(changes, ", and "))
			notes[now.Name] = []series.Note{note}
		}
	}
	return notes
}

type change struct {
	days     int
	from, to series.Day
	net      float64
}

func compare(then, now []series.Value, thenStart, nowStart, through series.Day) change {
	var c change
	count := func(counts []series.Value, i series.Day) float64 {
		if int(i) < len(counts) {
			return counts[i].Or(0)
		}
		return 0
	}
	for day := max(thenStart, nowStart); day <= through; day++ {
		if d := count(now, day-nowStart) - count(then, day-thenStart); math.Abs(d) >= 0.5 {
			if c.days == 0 {
				c.from = day
			}
			c.days, c.to, c.net = c.days+1, day, c.net+d
		}
	}
	return c
}

func (c change) describe(counted string) string {
	net := series.Of(c.net).Format(0)
	if c.net > 0 {
		net = "+" + net
	}
	if c.days == 1 {
		return fmt.Sprintf("the %s of %s (%s)", counted, c.from.Short(), net)
	}
	return fmt.Sprintf("the %s of %d days from %s to %s (%s in all)", counted, c.days, c.from.Long(), c.to.Long(), net)
}
