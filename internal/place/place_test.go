package place

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"testing"

	"epigram/internal/sharedtest"
)

func TestKey(t *testing.T) {
	for _, same := range [][2]string{
		{"Korea, South", "south_korea"}, {"Łódź", "LODZ"}, {"Côte d’Ivoire", "Cote_dIvoire"},
		{"Αττικής", "ΑΤΤΙΚΗΣ"}, {"P.A. Trento", "PA Trento"}, {"Rioja, La", "La  Rioja "},
		{"Trinidad & Tobago", "Trinidad and Tobago"}, {"St.Gallen", "St Gallen"}, {"İzmir", "izmir"}, {"Gießen", "GIESSEN"},
	} {
		if a, b := Key(same[0]), Key(same[1]); a != b {
			t.Errorf("%q gives %q and %q, want the same", same, a, b)
		}
	}
	for _, apart := range [][2]string{
		{"Zone 1-2", "Zone 2-1"}, {"Zone 1.2", "Zone 12"}, {"Niger", "Nigeria"}, {"?", "-"}, {"पुणे", "पण"}, {"София", "Софиа"},
	} {
		if Key(apart[0]) == Key(apart[1]) {
			t.Errorf("%q have the same key", apart)
		}
	}
}

// The codes are those of ISO 3166-1.
func TestFind(t *testing.T) {
	for name, want := range map[string]string{
		"Congo": "CG", "Congo (Brazzaville)": "CG", "Republic of the Congo": "CG",
		"Congo (Kinshasa)": "CD", "Democratic_Republic_of_the_Congo": "CD",
		"Korea, South": "KR", "Korea, North": "KP", "Korea": "",
		"Guinea": "GN", "Guinea_Bissau": "GW", "Equatorial Guinea": "GQ", "Papua New Guinea": "PG",
		"British Virgin Islands": "VG", "Virgin Islands (U.S.)": "VI", "Virgin Islands": "",
		"Saint Martin": "MF", "Sint Maarten": "SX", "Taiwan*": "TW", "Turkey": "TR", "Türkiye": "TR",
		"España": "ES", "Deutschland": "DE", "Pays-Bas": "NL", "Granada": "", "Salvador": "",
		"uk": "GB", "EL": "GR", "NA": "NA", "xkx": "XK", " esp ": "ES",
		"Canary Islands": "", "EU": "", "ZZ": "", "": "", "the": "", "Total": "",
	} {
		if c, ok := Find(name); c.Code != want || ok != (want != "") {
			t.Errorf("Find(%q) = %q, %v; want %q", name, c.Code, ok, want)
		}
	}
	// The population is that of CLDR 48's territoryInfo.
	if c, _ := Find("ES"); c != (Country{"ES", "ESP", "Spain", 47280400}) {
		t.Errorf("Spain is %+v", c)
	}
}

func TestNoTwoCountriesShareAName(t *testing.T) {
	count := 0
	for line := range strings.Lines(countriesTSV) {
		count++
		f := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		c, _ := ByCode(f[0])
		if c.Population <= 0 {
			t.Errorf("%s has no population", f[0])
		}
		for _, name := range slices.Concat(strings.Split(f[3], "|"), aliases[f[0]], []string{c.Name, c.Alpha3}) {
			if got, _ := Find(name); got != c {
				t.Errorf("%q gives %q, want %s", name, got.Code, c.Code)
			}
			if _, ok := Group(name); ok {
				t.Errorf("%q is also a group", name)
			}
		}
	}
	if count != 250 { // ISO 3166-1 has 249, and not Kosovo
		t.Errorf("%d countries, want 250", count)
	}
}

func TestGroups(t *testing.T) {
	for name, want := range map[string]int{"eu": 27, "European Union": 27, "EFTA": 4, "EEA": 30} { // by their treaties
		if codes, _ := Group(name); len(codes) != want {
			t.Errorf("%s has %d members, want %d", name, len(codes), want)
		}
	}
	continent := map[string]string{}
	for _, name := range []string{"Europe", "Asia", "Africa", "Oceania", "North_America", "south america"} {
		codes, _ := Group(name)
		for _, code := range codes {
			continent[code] += name
		}
	}
	eu, _ := Group("EU")
	for _, code := range eu {
		if continent[code] != "Europe" {
			t.Errorf("%s is in %q, want Europe alone", code, continent[code])
		}
	}
	if len(continent) != 250 || continent["MX"] != "North_America" {
		t.Errorf("the continents hold %d countries, with Mexico in %q", len(continent), continent["MX"])
	}
	for _, name := range append(Groups(), "America") {
		if codes, ok := Group(name); !ok || len(codes) == 0 {
			t.Errorf("%s has no members", name)
		}
	}
	if _, ok := Group("Spain"); ok {
		t.Error("Spain is a group")
	}
}

func TestPublishersNames(t *testing.T) {
	notCountries := []string{
		"Cases_on_an_international_conveyance_Japan", "Diamond Princess", "MS Zaandam", "Summer Olympics 2020", "Winter Olympics 2022",
		"Other", "World", "Africa", "Asia", "Europe", "European Union", "EU/EEA", "North America", "South America", "Oceania",
		"Bonaire", "Saba", "Sint Eustatius", "Northern Cyprus", // parts of countries
	}
	for _, f := range []struct{ file, name, code string }{
		{"ecdc/2020-04-20.csv", "countriesAndTerritories", "geoId"},
		{"ecdc/2020-05-24.csv", "countriesAndTerritories", "geoId"},
		{"ecdc/eueea-daily-2022-05-25.csv", "countriesAndTerritories", "geoId"},
		{"who/2020-09-06.csv", "Country", "Country_code"},
		{"who/2023-06-07.csv.gz", "Country", "Country_code"},
		{"who/weekly-2025-06-01.csv", "Country", "Country_code"},
		{"jhu/2020-06-23/time_series_covid19_confirmed_global.csv", "Country/Region", ""},
		{"jhu/2023-03-09/time_series_covid19_confirmed_global.csv", "Country/Region", ""},
		{"owid/covid-2021-04-24.csv.gz", "location", "iso_code"},
		{"owid/mpox-2022-12-29.csv", "location", "iso_code"},
		{"flu/erviss-severity-2024-01-19.csv", "countryname", ""},
	} {
		named := map[string]string{}
		for name, code := range readPairs(t, f.file, f.name, f.code) {
			c, ok := ByName(name)
			if want := !slices.Contains(notCountries, name) && !strings.HasPrefix(name, "International"); ok != want {
				t.Errorf("%s: ByName(%q) = %q, %v", f.file, name, c.Code, ok)
			}
			if !ok {
				continue
			}
			if published, ok := ByCode(code); ok && published != c {
				t.Errorf("%s: %q gives %s, but is published as %s", f.file, name, c.Code, code)
			}
			if other, ok := named[c.Code]; ok {
				t.Errorf("%s: %q and %q both give %s", f.file, name, other, c.Code)
			}
			named[c.Code] = name
		}
		if len(named) < 20 {
			t.Errorf("%s: only %d countries", f.file, len(named))
		}
	}
}

// readPairs returns the names in a real file, each with its code if it has one.
func readPairs(t *testing.T, file, nameColumn, codeColumn string) map[string]string {
	var in io.Reader = bytes.NewReader(sharedtest.Read(t, "data/"+file))
	if strings.HasSuffix(file, ".gz") {
		var err error
		if in, err = gzip.NewReader(in); err != nil {
			t.Fatal(err)
		}
	}
	rows, err := csv.NewReader(in).ReadAll()
	if err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	find := func(column string) int {
		return slices.IndexFunc(rows[0], func(s string) bool { return strings.Trim(s, " \ufeff") == column })
	}
	name, code := find(nameColumn), find(codeColumn)
	pairs := map[string]string{}
	for _, row := range rows[1:] {
		pairs[row[name]] = ""
		if code >= 0 {
			pairs[row[name]] = row[code]
		}
	}
	return pairs
}

func BenchmarkKey(b *testing.B) {
	for b.Loop() {
		Key("Prince George's, Maryland")
	}
}
