//go:build unix

package main

import (
	"fmt"
	"io"

	"epigram/internal/atomicfile"
	"epigram/internal/series"
	"epigram/internal/simulate"
)

// makeUp writes a long table of any size, by repeating the simulation's regions
// and days, each region from another week.
func makeUp(path string, regions, days int) error {
	models := simulate.Regions()
	return atomicfile.Write(path, func(w io.Writer) error {
		fmt.Fprintln(w, "date,region,population,new_cases,new_deaths")
		for i := range regions {
			model := &models[i%len(models)]
			for day := range days {
				at := (day + 7*(i/len(models))) % len(model.Cases)
				date := series.Date(2015, 1, 3) + series.Day(day)
				if _, err := fmt.Fprintf(w, "%s,%s %d,%.0f,%s,%s\n", date, model.Name, i, model.Population, model.Cases[at], model.Deaths[at]); err != nil {
					return err
				}
			}
		}
		return nil
	})
}
