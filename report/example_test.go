package report_test

import (
	"fmt"
	"log"
	"time"

	"epigram/report"
)

// Two regions of 100,000 people: one steady, one growing by 5% a day.
func ExampleBuild() {
	steady, growing := make([]float64, 42), make([]float64, 42)
	for day := range steady {
		steady[day] = 2
		growing[day] = 2
		if day > 0 {
			growing[day] = growing[day-1] * 1.05
		}
	}
	start := report.Date(2025, time.January, 1)

	r, err := report.Build(report.Input{Parts: []report.PartInput{{Series: []report.Series{
		{Name: "North", Population: 100_000, Start: start, Cases: report.Values(steady)},
		{Name: "South", Population: 100_000, Start: start, Cases: report.Values(growing)},
	}}}})
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println(r.Date, r.Headline)
	for _, region := range r.Parts[0].Regions {
		fmt.Println(region.Name, region.Rho7.Format(2), region.A14.Format(0), region.Risk)
	}
	// Output:
	// 2025-02-11 South is at high risk. New cases rose 33% in a week.
	// South 1.28 154 high
	// North 1.00 28 low
}
