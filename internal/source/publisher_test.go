package source

import (
	"fmt"
	"math"
	"path"
	"strings"
	"testing"

	"epigram/internal/series"
	"epigram/internal/sharedtest"
)

// The headings are those of other vintages than the real files below; the rows are made up.
func TestOtherVintages(t *testing.T) {
	for want, c := range map[string]struct{ counts, credit string }{
		"Greece [3 5] deaths [0 1]":                 {"DateRep,Day,Month,Year,Cases,Deaths,Countries and territories,GeoId,Pop_Data.2018 / 02/03/2020,2,3,2020,5,1,Greece,EL,100 / 01/03/2020,1,3,2020,3,0,Greece,EL,100", "ECDC"},
		"New Zealand [2] deaths [0]":                {"DateRep,CountryExp,NewConfCases,NewDeaths,GeoId,EU / 2020-03-01,New_Zealand,2,0,NZ,Non-EU", "ECDC"},
		"Chad [9] deaths [1]":                       {"dateRep,year_week,cases_weekly,deaths_weekly,countriesAndTerritories,geoId / 04/01/2021,2020-53,9,1,Chad,TD", "ECDC"},
		"=Asia (total) [8]; Japan [7]":              {"country,country_code,continent,population,indicator,weekly_count,year_week / Japan,JPN,Asia,100,cases,7,2021-01 / Asia (total),,Asia,900,cases,8,2021-01", "ECDC"},
		"Namibia 90+[10 _ 5] deaths [0 1 _]":        {"Date_reported;Country_code;Country;WHO_region;New_cases;Cumulative_cases;New_deaths;Cumulative_deaths / 01/02/2021;NA;Namibia;AFR;10;100;;0 / 02/02/2021;NA;Namibia;AFR;;100;1;1 / 03/02/2021;NA;Namibia;AFR;5;105;;1", "World Health"},
		"=High-income countries [0 9]; Peru [0 4]":  {"country,date,total_cases,total_cases_per_million,code,continent / Peru,2020-03-01,0,0,PER,x / Peru,2020-03-02,4,0,PER,x / High-income countries,2020-03-02,9,0,,", "Our World"},
		"South Korea 3+[_ 4]":                       {`Province/State,Country/Region,Lat,Long,2/1/2020,2/2/2020 / a,"Korea, South",1,1,1,2 / b,"Korea, South",1,1,2,5`, "Johns Hopkins"},
		"Madrid [0 7] deaths [0 0] recovered [0 2]": {"CCAA Codigo ISO,Fecha,Casos ,Hospitalizados,UCI,Fallecidos,Recuperados / MD,01/03/2020,0,,,, / MD,02/03/2020,7,,,0,2", "ISCIII"},
		"M [3] deaths [1]; NA [4] deaths [0]":       {"provincia_iso,sexo,grupo_edad,fecha,num_casos,num_hosp,num_def / M,H,0-9,2020-03-01,1,0,0 / M,M,80+,2020-03-01,2,0,1 / NA,H,0-9,2020-03-01,4,0,0", "ISCIII"},
	} {
		d := given{counts: c.counts}.data(t)
		if got := show(d); got != want || !strings.Contains(d.Credit, c.credit) || d.Disease != covid {
			t.Errorf("got %s, credited to %q; want %s", got, d.Credit, want)
		}
	}
}

func sharedFile(t testing.TB, name string) *File {
	t.Helper()
	if name == "" {
		return nil
	}
	return &File{Name: path.Base(name), Data: sharedtest.Read(t, "data/"+name)}
}

// sharedFiles reads files of one folder.
func sharedFiles(t testing.TB, folder, names, population string) Files {
	t.Helper()
	files := Files{Population: sharedFile(t, population)}
	for name := range strings.FieldsSeq(names) {
		files.Counts = append(files.Counts, *sharedFile(t, folder+name))
	}
	return files
}

const (
	jhuGlobal = "confirmed_global.csv deaths_global.csv recovered_global.csv"
	jhuPrefix = "/time_series_covid19_"
	jhuLookup = "jhu/UID_ISO_FIPS_LookUp_Table.csv"
)

// The expected figures were taken from each file with pandas, leaving out its
// aggregates: the sum of a daily column, or the last value of a cumulative one
// (for WHO its Cumulative_cases, which is not the column that is read).
func TestRealFiles(t *testing.T) {
	for _, c := range []struct {
		folder, names, population, options string
		regions                            int
		cases, deaths                      float64
		largest                            string
		largestCases                       float64
		// withoutPopulation are ships, unassigned cases and the like.
		withoutPopulation int
	}{
		{"ecdc/", "2020-04-20.csv", "", "", 206, 2355853, 164656, "US", 759687, 0},
		{"ecdc/", "2020-04-20.json.gz", "", "", 206, 2355853, 164656, "US", 759687, 0},
		{"ecdc/", "2020-04-20.xlsx", "", "", 206, 2355853, 164656, "US", 759687, 0},
		{"ecdc/", "2020-05-20.csv", "", "", 210, 4861456, 322483, "US", 1528568, 0},
		{"ecdc/", "2020-05-21.csv", "", "", 210, 4960975, 327904, "US", 1551853, 0},
		{"ecdc/", "2020-05-22.csv", "", "", 210, 5067579, 332711, "US", 1577287, 0},
		{"ecdc/", "2020-05-22.xlsx", "", "", 210, 5067579, 332711, "US", 1577287, 0},
		{"ecdc/", "2020-05-23.csv", "", "", 210, 5175476, 338039, "US", 1601434, 0},
		{"ecdc/", "2020-05-24.csv", "", "", 210, 5273572, 341722, "US", 1622670, 0},
		{"ecdc/", "2020-12-14.xlsx", "", "", 214, 71503614, 1612833, "US", 16256754, 1},
		{"ecdc/", "eueea-daily-2022-05-25.csv", "", "", 30, 143150277, 1092512, "FR", 29391262, 0},
		{"ecdc/", "eueea-weekly-2023-11-24.csv", "", "", 30, 188239116, 1240398, "FR", 40086999, 0},
		{"flu/", "erviss-severity-2024-01-19.csv", "", `"where": {"pathogen": "influenza", "indicator": "hospitaladmissions"}`, 7, 12020, 0, "IE", 6304, 0},
		{"who/", "2020-09-06.csv", "", "", 216, 26763217, 876616, "US", 6144138, 1},
		{"who/", "2023-06-07.csv.gz", "", "", 237, 767750853, 6941095, "US", 103436829, 4},
		{"who/", "weekly-2025-06-01.csv", "", "", 240, 778050175, 7096935, "US", 103436829, 6},
		{"owid/", "covid-2021-04-24.csv.gz", "", "", 191, 146461651, 3099467, "US", 32045113, 1},
		{"owid/", "mpox-2022-12-29.csv", "", "", 110, 83751, 75, "US", 29554, 0},
		{"jhu/2020-06-23" + jhuPrefix, jhuGlobal, "", "", 188, 9263466, 477584, "US", 2347022, 2},
		{"jhu/2023-03-09" + jhuPrefix, jhuGlobal, jhuLookup, "", 201, 676570149, 6881802, "US", 103802702, 4},
		{"jhu/2020-07-27" + jhuPrefix, "confirmed_US.csv deaths_US.csv", "", "", 3340, 4290259, 148011, "New York City, New York", 224051, 115},
		{"jhu/2020-11-27" + jhuPrefix, "confirmed_US.csv", jhuLookup, "", 3340, 13088821, 0, "06037", 387793, 108},
		{"italy/", "regioni-2020-05-17.csv", "italy/popolazione.csv", "", 21, 225435, 31908, "Lombardia", 84844, 0},
		{"italy/", "regioni-2022-08-29.csv", "italy/popolazione.csv", "", 21, 21814856, 175407, "Lombardia", 3465419, 0},
		{"spain/", "agregados-2020-05-22.csv", "spain/poblacion-ine.csv", "", 19, 233037, 27940, "MD", 67049, 0},
		{"spain/", "casos_tecnica_ccaa.csv", "spain/population.csv", "", 19, 8736440, 0, "Catalunya", 1674762, 0},
		{"spain/", "ccaa_covid19_casos.csv ccaa_covid19_fallecidos.csv", "spain/poblacion-ine.csv", "", 19, 195944, 20453, "Madrid", 54884, 0},
		{"belgium/", "cases-2020-09-28.csv", "belgium/population.csv", "", 12, 114179, 0, "Antwerpen", 20997, 1},
		{"belgium/", "cases-2020-11-02.csv", "belgium/population.csv", "", 12, 447355, 0, "Liege", 73277, 1},
		{"belgium/", "cases-2020-11-02.csv deaths-2020-11-02.csv", "belgium/population.csv", "", 4, 447355, 11858, "Wallonia", 198230, 1},
		{"belgium/", "deaths-2020-11-02.csv", "", "", 3, 11858, 0, "Flanders", 5595, 3},
		{"catalonia/", "catalunya_diari.csv", "spain/population.csv", "", 1, 131486, 13250, "Catalunya", 131486, 0},
		{"brazil/", "Data_Brasil.xlsx", "brazil/pop_Brasil.xlsx", "", 27, 14058099, 0, "Sao Paulo", 2769360, 0},
	} {
		t.Run(c.folder+c.names, func(t *testing.T) {
			d, err := Read(sharedFiles(t, c.folder, c.names, c.population), options(t, c.options))
			if err != nil {
				t.Fatal(err)
			}
			regions, _ := d.Select(nil)
			cases, deaths, without := 0.0, 0.0, 0
			for _, r := range regions {
				cases, deaths = cases+total(r.Opening.Cases, r.Cases), deaths+total(r.Opening.Deaths, r.Deaths)
				if r.Population == 0 {
					without++
				}
			}
			if len(regions) != c.regions || cases != c.cases || deaths != c.deaths || without != c.withoutPopulation {
				t.Errorf("%d regions, %.0f cases, %.0f deaths, %d with no population", len(regions), cases, deaths, without)
			}
			largest, err := d.Select([]string{c.largest})
			if err != nil || total(largest[0].Opening.Cases, largest[0].Cases) != c.largestCases {
				t.Errorf("%s does not have %.0f cases (%v)", c.largest, c.largestCases, err)
			}
		})
	}
}

// Sciensano's file of 2 November shows how complete that of 28 September was.
// The shares are those in docs/input.md, and were first taken with pandas.
func TestSciensanosLastDaysAreIncomplete(t *testing.T) {
	var byDay [2]map[series.Day]float64
	var early *Data
	for i, name := range []string{"cases-2020-11-02.csv", "cases-2020-09-28.csv"} {
		d, err := Read(sharedFiles(t, "belgium/", name, ""), Options{})
		if err != nil {
			t.Fatal(err)
		}
		early, byDay[i] = d, map[series.Day]float64{}
		for _, r := range d.Regions {
			for day, v := range r.Cases {
				byDay[i][r.Start+series.Day(day)] += v.Float()
			}
		}
	}
	var shares []float64
	for day := early.Regions[0].IncompleteFrom - 1; day <= early.Last; day++ {
		shares = append(shares, math.Round(100*byDay[1][day]/byDay[0][day]))
	}
	if got := fmt.Sprint(shares); got != "[99 94 87 52 13]" {
		t.Errorf("the last complete day and those after it had %s percent of their final counts", got)
	}
}

func BenchmarkRead(b *testing.B) {
	for name, files := range map[string]Files{
		"WHO":      sharedFiles(b, "who/", "2023-06-07.csv.gz", ""),
		"counties": sharedFiles(b, "jhu/2020-11-27"+jhuPrefix, "confirmed_US.csv", jhuLookup),
		"XLSX":     sharedFiles(b, "ecdc/", "2020-12-14.xlsx", ""),
	} {
		b.Run(name, func(b *testing.B) { benchmarkRead(b, files) })
	}
}

// BenchmarkRows shows that time and memory follow the number of rows.
func BenchmarkRows(b *testing.B) {
	for _, regions := range []int{300, 3000} {
		text := []byte("date,region,cases,deaths\n")
		for day := range 1000 {
			date := series.Date(2020, 1, 1+day).String()
			for r := range regions {
				text = fmt.Appendf(text, "%s,Region %d,%d,%d\n", date, r, (day*31+r)%97, day%3)
			}
		}
		b.Run(fmt.Sprint(regions*1000), func(b *testing.B) { benchmarkRead(b, Files{Counts: []File{{Name: "f", Data: text}}}) })
	}
}

func benchmarkRead(b *testing.B, files Files) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(files, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
