package source

import (
	"fmt"
	"strings"
	"testing"

	"epigram/internal/place"
	"epigram/internal/series"
)

// oneDay is a table with one case for each of some regions.
func oneDay(heading string, regions ...string) string {
	return "date," + heading + ",cases / 2020-03-01," + strings.Join(regions, ",1 / 2020-03-01,") + ",1"
}

func TestCountriesAreDecidedForTheWholeTable(t *testing.T) {
	for want, g := range map[string]given{
		"Austria AT; Greece GR; Namibia NA; United Kingdom GB": {counts: oneDay("region", "AT", "EL", "NA", "UK")},
		"Armenia AM; Georgia GE; Ship; Turkey TR":              {counts: oneDay("region", "Georgia", "Armenia", "Turkey", "Ship")},
		"Florida; Georgia; Texas":                              {counts: oneDay("region", "Georgia", "Florida", "Texas")},
		"CN; GA; MD":                                           {counts: oneDay("region", "MD", "GA", "CN")},
		"Germany DE; France FR":                                {counts: oneDay("region", "DE", "FR")},
		"Georgia":                                              {counts: oneDay("state", "Georgia")},
		"Luxembourg":                                           {counts: oneDay("region", "Luxembourg"), options: `"countries": false`},
		"Gabon GA; Moldova MD":                                 {counts: oneDay("region", "MD", "GA"), options: `"countries": true`},
	} {
		var got []string
		for _, r := range g.data(t).Regions {
			got = append(got, strings.TrimSpace(r.Name+" "+r.Code))
			if country, _ := place.ByCode(r.Code); r.Country != (r.Code != "") || r.Population != country.Population {
				t.Errorf("%s: country %v, population %v", r.Name, r.Country, r.Population)
			}
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestEveryShapeOfPopulationFile(t *testing.T) {
	table := oneDay("region", "La Rioja", "Łódź")
	for name, population := range map[string]string{
		"long":             "region,population / La Rioja,319914 / Łódź,84202",
		"other spellings":  `Name,Inhabitants / "Rioja, La","319,914" / LODZ,"84,202"`,
		"titles and notes": "Official figures / Zona;Sexo;Periodo;Total / La Rioja;Total;2020;319.914 / La Rioja;Mujeres;2020;160.000 / La Rioja;Total;2019;316.798 / Łódź;Total;2020;84.202 / Fuente: INE",
		"across":           "Łódź,La Rioja,Total / 84202,319914,404116",
		"across, labelled": "region,Łódź,La Rioja / population,84202,319914",
		"no header":        "La Rioja,319914 / Łódź,84202",
		"years across":     "region,2019,2020 / La Rioja,1,319914 / Łódź,2,84202",
		"by age":           "region,age,population / La Rioja,0-59,300000 / La Rioja,60+,19914 / Łódź,0-59,4 / Łódź,total,84202",
		"with long names":  `region,population / "La Rioja (Comunidad)",319914 / 10 Łódź,84202`,
	} {
		t.Run(name, func(t *testing.T) {
			if r := (given{counts: table, population: population}).data(t).Regions; r[0].Population != 319914 || r[1].Population != 84202 {
				t.Errorf("got %v and %v", r[0].Population, r[1].Population)
			}
		})
	}
}

func TestWherePopulationsComeFrom(t *testing.T) {
	d := given{
		counts:     "date,country,cases,population / 2020-03-01,France,1,100 / 2020-03-01,Italy,1,200 / 2020-03-01,Spain,1, / 2020-03-01,Ship,1,",
		population: "code,population / FRA,50 / Atlantis,7",
	}.data(t)
	spain, _ := place.ByCode("ES")
	for i, want := range []float64{50, 200, 0, spain.Population} {
		if r := d.Regions[i]; r.Population != want {
			t.Errorf("%s has %v, want %v", r.Name, r.Population, want)
		}
	}
	wantSentence(t, d.Warnings, "for 1 region: Ship")
	wantSentence(t, d.Warnings, "match no region: Atlantis")
}

func TestARowOfPopulationsAboveTheCounts(t *testing.T) {
	d := given{counts: "date,A,B / Population,1000,2000 / 2020-03-01,5,1"}.data(t)
	if show(d) != "A [5]; B [1]" || d.Regions[1].Population != 2000 {
		t.Errorf("got %+v", d.Regions)
	}
}

func TestCodesTakeTheirNamesFromThePopulationFile(t *testing.T) {
	r := given{counts: oneDay("region", "MD", "CN"), population: "code,region,population / MD,Madrid,600 / CN,Canarias,200"}.data(t).Regions[1]
	if r.Name != "Madrid" || r.Code != "MD" || r.Country || r.Population != 600 {
		t.Errorf("got %+v", r)
	}
}

func TestAStateNeverTakesACountrysPopulation(t *testing.T) {
	const lookup = "iso2,FIPS,Admin2,Province_State,Country_Region,Combined_Key,Population / GE,,,,Georgia,Georgia,40 / US,13,,Georgia,US,x,100"
	for heading, want := range map[string]float64{"state": 100, "country": 40} {
		if got := (given{counts: oneDay(heading, "Georgia"), population: lookup}).data(t).Regions[0].Population; got != want {
			t.Errorf("the %s has %v, want %v", heading, got, want)
		}
	}
}

func TestAges(t *testing.T) {
	for ages, want := range map[string]string{
		"region,<20,20 to 69,70 and over,other / North,25.5,60%,14.5,1":                                "[{0 25.5} {20 60} {70 14.5}]",
		"region,sex,age,population / North,F,70+,9 / North,M,70+,5 / North,F,0-69,80 / North,F,all,89": "[{0 80} {70 14}]",
		"region,5-19,20+ / North,25,75":                                                                "[]",
	} {
		d := given{counts: oneDay("region", "North"), ages: ages}.data(t)
		if got := fmt.Sprint(d.Regions[0].Ages); got != want {
			t.Errorf("%s: got %s", ages, got)
		}
		if want == "[]" {
			wantSentence(t, d.Warnings, "do not cover every age")
		}
	}
}

func TestSelect(t *testing.T) {
	d := given{counts: oneDay("country", "Czechia", "Europe", "Greece", "Japan", "Norway", "United_Kingdom", "World")}.data(t)
	for names, want := range map[string]string{
		"":                   "CZ GR JP NO GB",
		"eu,EFTA,uk":         "CZ GR NO GB",
		"jpn,Czech Republic": "JP CZ",
		"united kingdom,GB":  "GB",
		"Europe":             "CZ GR NO GB",
		"World,EL":           "World GR",
		"Greeec":             `regions: the data have no region "Greeec"; did you mean Greece?`,
		"France":             `regions: the data have no counts for "France" (France); leave it out`,
	} {
		regions, err := d.Select(strings.FieldsFunc(names, func(r rune) bool { return r == ',' }))
		var got []string
		for _, r := range regions {
			if got = append(got, r.Code); r.Aggregate {
				got[len(got)-1] = r.Name
			}
		}
		if err != nil {
			got = []string{err.Error()}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, want %q", names, got, want)
		}
	}
}

func TestSettingsReachTheirRegions(t *testing.T) {
	d := given{counts: oneSeries("cases", 9, 4, 7, 2), options: `"incomplete_days": 2, "caveats": [{"region": "north", "text": "Few tests."}], "corrections": [
		{"region": "NORTH", "date": "2020-03-02", "cases": 5, "reason": "a slip"}, {"region": "North", "date": "2020-04-01", "cases": 5, "reason": "later"}]`}.data(t)
	r := d.Regions[0]
	want := series.Correction{Day: series.Date(2020, 3, 2), Cases: series.Of(5), Reason: "a slip"}
	if r.IncompleteFrom != series.Date(2020, 3, 3) || r.Caveat != "Few tests." || len(r.Corrections) != 1 || r.Corrections[0] != want || show(d) != "North [9 4 7 2]" {
		t.Errorf("got %+v", r)
	}
	wantSentence(t, d.Warnings, "2020-04-01 is outside the data")
}
