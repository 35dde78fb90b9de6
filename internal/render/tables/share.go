package tables

import "epigram/report"

// Quota is how much of one part a report shows.
type Quota struct {
	// Regions get a dashboard, a page and a picture; tables have at most Rows regions.
	Regions, Rows int
	// Shared says that Regions is under the layout's limit to leave room for other parts.
	Shared bool
}

// Quotas returns each part's. The layout's limits hold for a part; all parts
// together get at most twice the regions and four times the rows, and less the
// more there are, since each adds its own figures. So a report of many large
// parts can still be mailed.
func Quotas(r *report.Report) []Quota {
	parts := 0
	for i := range r.Parts {
		parts += min(len(r.Parts[i].Regions), 1)
	}
	// Lowering a limit must not lower what the parts may share.
	usual := report.DefaultLayout()
	room := 12 / float64(max(parts, 2)+10)
	regions := share(r.Parts, r.Layout.MaxRegions, 2*room*float64(max(r.Layout.MaxRegions, usual.MaxRegions)))
	rows := share(r.Parts, r.Layout.MaxRows, 4*room*float64(max(r.Layout.MaxRows, usual.MaxRows)))
	const fewestRows = 10 // a shorter table would save next to nothing
	rows = max(rows, min(fewestRows, r.Layout.MaxRows))
	quotas := make([]Quota, len(r.Parts))
	for i, p := range r.Parts {
		quotas[i] = Quota{min(regions, len(p.Regions)), rows, regions < min(r.Layout.MaxRegions, len(p.Regions))}
	}
	return quotas
}

// share returns the highest limit for a part, from 1 to each, that keeps all
// parts within total. What a small part does not use goes to the others.
func share(parts []report.Part, each int, total float64) int {
	largest := 1
	for i := range parts {
		largest = max(largest, len(parts[i].Regions), len(parts[i].Totals))
	}
	for limit := min(each, largest); limit > 1; limit-- {
		used := 0
		for i := range parts {
			used += min(limit, len(parts[i].Regions))
		}
		if float64(used) <= total {
			return limit
		}
	}
	return min(each, 1)
}
