package web

import (
	"fmt"
	"slices"
	"strings"

	"epigram/internal/render/column"
	"epigram/internal/render/tables"
	"epigram/internal/series"
	"epigram/report"
)

// teller words the head of a region's page.
type teller struct {
	*tables.Maker
	method report.Method
	part   *report.Part
}

type headline struct {
	tables.Cell
	Label, Unit string
}

func (t teller) Tiles(r *report.Region) (tiles []headline) {
	for _, c := range column.All(t.method).Pick("risk", "epg", "rho7", "a14", "active", "cases", "deaths", "epg_est", "alert") {
		h := headline{t.Cell(c, r), c.Label, c.Unit}
		switch {
		case !t.part.Has(c.Section) || h.Text == series.Missing && c.Key != "rho7":
			continue
		case c.Key == "epg_est":
			h.Unit = t.IFR()
		case c.Key == "risk" && r.RiskWeekAgo != "":
			h.Unit = string(r.RiskWeekAgo) + " a week ago"
		case c.Key == "rho7" && r.FewCases:
			h.Unit = "too few to tell"
		}
		tiles = append(tiles, h)
	}
	return tiles
}

func (t teller) Standing(r *report.Region) (facts []string, status string) {
	facts = []string{"Total"}
	if i := slices.IndexFunc(t.part.Regions, func(other report.Region) bool { return other.Name == r.Name }); i >= 0 {
		facts[0] = fmt.Sprintf("Rank %d of %s", i+1, tables.Count(len(t.part.Regions)))
	}
	if r.Population.Defined() {
		facts = append(facts, "population "+r.Population.Format(0))
	}
	switch day := r.DataThrough.Long(); {
	case r.DataThrough == 0:
		return facts, "no data"
	case r.Silent:
		return facts, "no reports since " + day
	case r.Late:
		return facts, "late: data to " + day
	default:
		return facts, "data to " + day
	}
}

func (t teller) Outlook(r *report.Region) string {
	text := r.Forecast.Reason
	if next := tables.NextWeek(r); next != nil {
		text = fmt.Sprintf("Next 7 days: about %s %s (95%% interval %s to %s).",
			series.Of(next.Median).Format(0), t.method.Counted, series.Of(next.Low95).Format(0), series.Of(next.High95).Format(0))
	}
	return strings.TrimSpace(text + " " + r.Reason)
}
