package tables

import (
	"fmt"
	"slices"
	"strings"

	"epigram/internal/series"
	"epigram/report"
)

// Tile is one of a region's headline figures.
type Tile struct {
	Cell
	// Label goes above it and Unit below.
	Label, Unit string
}

// Tiles returns a region's headline figures, less those that it lacks.
func (m *Maker) Tiles(r *report.Region) (tiles []Tile) {
	for _, c := range m.columns.Pick("risk", "epg", "rho7", "a14", "active", "cases", "deaths", "epg_est", "alert") {
		t := Tile{m.Cell(c, r), c.Label, c.Unit}
		switch {
		case !m.part.Has(c.Section) || t.Text == series.Missing && c.Key != "rho7":
			continue
		case c.Key == "epg_est":
			t.Unit = m.IFR()
		case c.Key == "risk" && r.RiskWeekAgo != "" && !r.Silent:
			t.Unit = string(r.RiskWeekAgo) + " a week ago"
		case c.Key == "alert" && r.Alert.Rank() > 0 && r.DaysWithoutReduction.Or(0) > 1:
			t.Unit = r.DaysWithoutReduction.Format(0) + " days, no reduction"
		case c.Key == "rho7" && r.FewCases:
			t.Unit = "too few to tell"
		}
		tiles = append(tiles, t)
	}
	return tiles
}

// Standing returns the facts that follow a region's name, and how fresh its data are.
func (m *Maker) Standing(r *report.Region) (facts []string, status string) {
	if i := slices.IndexFunc(m.part.Regions, func(other report.Region) bool { return other.Name == r.Name }); i >= 0 {
		facts = append(facts, fmt.Sprintf("rank %d of %s", i+1, Count(len(m.part.Regions))))
	}
	if r.Population.Defined() {
		facts = append(facts, "population "+r.Population.Format(0))
	}
	if r.Weekly {
		facts = append(facts, "weekly data")
	}
	switch {
	case r.DataThrough == 0:
		return facts, "no data"
	case r.Silent:
		return facts, "no reports since " + r.DataThrough.Long()
	case r.Late:
		return facts, "late: data to " + r.DataThrough.Long()
	}
	return facts, "data to " + r.DataThrough.Long()
}

// Outlook says what the forecast and the Gompertz curve expect of a region, or why they cannot.
func (m *Maker) Outlook(r *report.Region) string {
	counted := m.report.Method.Counted
	sentences := []string{r.Forecast.Reason}
	if next := NextWeek(r); next != nil {
		sentences[0] = fmt.Sprintf("Next 7 days: a median of %s %s (95%% interval %s to %s).", whole(next.Median), counted, whole(next.Low95), whole(next.High95))
	}
	if r.K.Defined() {
		sentences = append(sentences, fmt.Sprintf("If the wave that began on %s keeps to its Gompertz curve, it ends at %s %s (%s to %s).",
			r.WaveStart.Long(), r.K.Format(0), counted, r.KMin.Format(0), r.KMax.Format(0)))
	}
	return strings.TrimSpace(strings.Join(slices.Compact(append(sentences, r.Reason)), " "))
}
