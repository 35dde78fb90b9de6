// Package simulate makes up an epidemic, so that epigram runs offline and its
// tests need no real data.
package simulate

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"epigram/internal/series"
)

// What the simulated source says of itself.
const (
	Location = "simulation"
	Disease  = "Simulated fever"
	Credit   = "Simulated by epigram. The regions and all counts are made up."
)

// Days is the simulation's length.
const Days = 238

// Start is its first day, a Saturday, so that it ends on a Friday.
var Start = series.Date(2025, time.March, 1)

// place is a fictional region. Its two waves peak at first and second daily
// infections per 100,000, the second on the day peak.
type place struct {
	name                string
	population          float64
	first, second, peak float64
	detected            float64
}

var places = [...]place{
	{"Alderwick", 5_480_000, 95, 62, 244, 0.22},
	{"Bramblemoor", 2_130_000, 60, 48, 206, 0.30},
	{"Caldermere", 8_920_000, 110, 30, 220, 0.16},
	{"Dunhollow", 760_000, 35, 42, 262, 0.35},
	{"Eastmarch", 3_640_000, 70, 30, 186, 0.25},
	{"Fennland", 1_270_000, 45, 9, 228, 0.28},
	{"Greyhaven", 6_310_000, 130, 70, 236, 0.12},
	{"Highcombe", 540_000, 25, 4, 216, 0.40},
	{"Isle of Wren", 48_000, 12, 5, 215, 0.35},
	{"Juniper Vale", 1_890_000, 55, 75, 258, 0.27},
	{"Kestrel Coast", 4_050_000, 80, 40, 198, 0.20},
	{"Larkfield", 2_760_000, 40, 8, 250, 0.33},
	{"Marrowdale", 3_120_000, 120, 85, 230, 0.05},
	{"Northwold", 980_000, 30, 30, 180, 0.31},
	{"Oakenshire", 7_150_000, 65, 24, 252, 0.24},
	{"Pellam Sound", 1_540_000, 50, 50, 226, 0.29},
	{"Quarrendale", 2_380_000, 75, 16, 202, 0.18},
	{"Río Sereno", 4_720_000, 90, 46, 260, 0.21},
	{"Søndervik", 1_110_000, 20, 4, 240, 0.42},
	{"Thornbay", 3_390_000, 85, 20, 212, 0.26},
}

// The faults of reporting that the simulation shows.
const (
	lateRegion, lateDays           = "Kestrel Coast", 2
	correctedRegion, correctionAgo = "Thornbay", 9
)

// weekdays scales the reports of Sunday to Saturday.
var weekdays = [7]float64{0.68, 0.95, 1.14, 1.16, 1.13, 1.10, 0.84}

// Regions returns the simulated counts, the same every time.
func Regions() []series.Region {
	regions := make([]series.Region, len(places))
	for i, p := range places {
		regions[i] = p.simulate(rand.NewPCG(2020, uint64(i)), float64(48+(i*7)%19))
	}
	return regions
}

func (p place) simulate(seed rand.Source, firstPeak float64) series.Region {
	const ifr, toDeath, toRecovery = 0.01, 10, 14
	infections := func(day int) float64 {
		t := float64(day)
		return p.population / 1e5 * (p.first*wave(t, firstPeak, 0.062) + p.second*wave(t, p.peak, 0.048) + 0.6*min(1, t/firstPeak*t/firstPeak))
	}
	draw := func(mean float64) series.Value {
		const shape = 180 // day-to-day noise of about 7%, on top of chance
		noise := distuv.Gamma{Alpha: shape, Beta: shape, Src: seed}.Rand()
		return series.Of(distuv.Poisson{Lambda: max(mean*noise, 1e-9), Src: seed}.Rand())
	}
	r := series.Region{Name: p.name, Population: p.population, Start: Start}
	days := Days
	if p.name == lateRegion {
		days -= lateDays
	}
	for day := range days {
		weekday := weekdays[(Start + series.Day(day)).Weekday()]
		r.Cases = append(r.Cases, draw(infections(day)*p.detected*weekday))
		r.Deaths = append(r.Deaths, draw(infections(max(day-toDeath, 0))*ifr*weekday))
		r.Recovered = append(r.Recovered, draw(infections(max(day-toRecovery, 0))*(p.detected-ifr)*0.97))
	}
	if p.name == correctedRegion {
		r.Cases[days-1-correctionAgo] = series.Of(-412)
	}
	return r
}

// wave is the daily increase of a Gompertz curve of rate a, 1 at its peak.
func wave(t, peak, a float64) float64 {
	u := -a * (t - peak)
	return math.Exp(1 + u - math.Exp(u))
}

// CSV returns the simulation as a table, which is read and archived like any download.
func CSV() []byte {
	var b bytes.Buffer
	b.WriteString("date,region,population,new_cases,new_deaths,new_recovered\n")
	for _, r := range Regions() {
		for i := range r.Cases {
			fmt.Fprintf(&b, "%s,%s,%.0f,%s,%s,%s\n", r.Start+series.Day(i), r.Name, r.Population, r.Cases[i], r.Deaths[i], r.Recovered[i])
		}
	}
	return b.Bytes()
}
