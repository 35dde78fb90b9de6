package job

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"epigram/internal/place"
	"epigram/internal/series"
	"epigram/internal/source"
)

// readPlain reads ECDC's CSV and the simulation's.
func readPlain(files source.Files) (*source.Data, error) {
	file := files.Counts[0]
	rows, err := csv.NewReader(bytes.NewReader(file.Data)).ReadAll()
	if err != nil || len(rows) < 2 {
		return nil, fmt.Errorf("%s is not a CSV file with rows", file.Name)
	}
	cell := func(row []string, names ...string) string {
		if i := slices.IndexFunc(rows[0], func(h string) bool { return slices.Contains(names, h) }); i >= 0 {
			return row[i]
		}
		return ""
	}
	data := &source.Data{}
	days := make([]series.Day, len(rows))
	for i, row := range rows[1:] {
		t, err := time.Parse(time.DateOnly, cell(row, "date"))
		if err != nil {
			if t, err = time.Parse("02/01/2006", cell(row, "dateRep")); err != nil {
				return nil, fmt.Errorf("%s, row %d: no date", file.Name, i+2)
			}
		}
		days[i] = series.DayOf(t)
	}
	data.First, data.Last = slices.Min(days[:len(rows)-1]), slices.Max(days)
	for i, row := range rows[1:] {
		name := strings.ReplaceAll(cell(row, "region", "countriesAndTerritories"), "_", " ")
		at := slices.IndexFunc(data.Regions, func(r series.Region) bool { return r.Name == name })
		if at < 0 {
			c, ok := place.ByCode(cell(row, "geoId"))
			population, _ := strconv.ParseFloat(cell(row, "population", "popData2018"), 64)
			at = len(data.Regions)
			data.Regions = append(data.Regions, series.Region{Name: name, Code: c.Code, Country: ok, Population: population, Start: data.First})
		}
		r := &data.Regions[at]
		for counts, text := range map[*[]series.Value]string{
			&r.Cases: cell(row, "new_cases", "cases"), &r.Deaths: cell(row, "new_deaths", "deaths"), &r.Recovered: cell(row, "new_recovered"),
		} {
			if n, err := strconv.ParseFloat(text, 64); err == nil {
				if *counts == nil {
					*counts = make([]series.Value, data.Last-data.First+1)
				}
				(*counts)[days[i]-data.First] = series.Of(n)
			}
		}
	}
	return data, nil
}

func selectPlain(data *source.Data, names []string) ([]series.Region, error) {
	if len(names) == 0 {
		return data.Regions, nil
	}
	var regions []series.Region
	for _, r := range data.Regions {
		if slices.ContainsFunc(names, func(name string) bool {
			codes, _ := place.Group(name)
			return name == r.Name || name == r.Code || slices.Contains(codes, r.Code)
		}) {
			regions = append(regions, r)
		}
	}
	return regions, nil
}
