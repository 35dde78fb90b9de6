package source

import (
	"fmt"
	"strings"
	"testing"
)

func TestRefusals(t *testing.T) {
	const head, good = "date,region,cases / ", "date,region,cases / 2020-03-01,North,9 / 2020-03-02,North,4"
	for name, c := range map[string]struct {
		given
		key, words string
	}{
		"no rows":                          {given{counts: "date,region,cases"}, "", "ours.csv, row 1: there is a header and no rows"},
		"no counts":                        {given{counts: head + "2020-03-01,A,"}, "", "no row below the header has both"},
		"no header":                        {given{counts: "2020-03-01,A,5 / 2020-03-02,A,3"}, "", "has no header"},
		"prose":                            {given{counts: "Service unavailable"}, "", "this is not a table"},
		"no dates":                         {given{counts: "region,cases / A,5"}, "columns.date", "(it has region and cases)"},
		"a bad date":                       {given{counts: good + " / 2020-02-30,North,1"}, "", `row 4, column "date": "2020-02-30" is not a date`},
		"a spreadsheet error":              {given{counts: good + " / #REF!,North,1"}, "", `"#REF!" is not a date`},
		"a date left to imply":             {given{counts: good + " / ,South,1"}, "", `row 4, column "date": the date is missing`},
		"a region left to imply":           {given{counts: good + " / 2020-03-02,,1 / 2020-03-02,,2"}, "", `column "region": the region is missing`},
		"a bad day in the header":          {given{counts: "region,2020-03-01,2020-03-02,2020-03-33 / A,3,2,1"}, "", `column "2020-03-33": the heading is not a date`},
		"day or month":                     {given{counts: head + "01/03/2020,A,5 / 02/03/2020,A,3"}, "date_order", "1 March 2020 or 3 January 2020"},
		"day and month":                    {given{counts: head + "13/03/2020,A,5 / 03/14/2020,A,3"}, "", `row 3, column "date": "03/14/2020" is not a date with the day first`},
		"the wrong order":                  {given{counts: head + "13/03/2020,A,5", options: `"date_order": "mdy"`}, "date_order", "row 2"},
		"months":                           {given{counts: head + "2020-01-01,A,5 / 2020-02-01,A,3 / 2020-03-01,A,4"}, "", "a month or more apart"},
		"a week with no year":              {given{counts: "week,region,cases / 11,A,5"}, "", "with its year"},
		"days said to be weeks":            {given{counts: good, options: `"counts": "weekly"`}, "counts", "1 day apart"},
		"weeks that only rise":             {given{counts: "week,A,B / 2020-W01,3,2 / 2020-W02,19,9 / 2020-W03,24,40 / 2020-W04,60,41"}, "counts", "may be daily or cumulative"},
		"a ramp beside a constant":         {given{counts: "date,A,B / 2020-03-01,9,1 / 2020-03-02,9,2 / 2020-03-03,9,3 / 2020-03-04,9,4 / 2020-03-05,9,5 / 2020-03-06,9,6"}, "counts", "may be daily or cumulative"},
		"a second table":                   {given{counts: "date,A,B / 2020-03-01,5,7 / date,B,A / 2020-03-02,1,2"}, "", "row 3: a second table starts here"},
		"classes of cases":                 {given{counts: "date,Suspected,Probable / 2020-03-01,5,1"}, "columns.cases", "no column of cases"},
		"one heading twice":                {given{counts: "date,cases,deaths,cases,deaths / 2020-03-01,5,1,4,0"}, "", "make the header one row"},
		"dates half swapped":               {given{counts: "date,A / 2020-10-03,5 / 2020-11-03,3 / 2020-12-03,4 / 13/03/2020,2"}, "", "(3 December 2020 for 12 March 2020)"},
		"a week that ISO lacks":            {given{counts: "week,A / 2025-W52,5 / 2025-W53,3"}, "week_start", "row 3"},
		"regions under an unknown heading": {given{counts: "tarih,il,vaka,ölüm / 2020-03-01,A,5,1 / 2020-03-01,B,3,0"}, "columns.region", `column "il"`},
		"measures that are no regions":     {given{counts: ",2020-03-01,2020-03-02 / Cases,5,3 / Tests,90,80"}, "where.indicator", "Cases and Tests"},
		"the counts were lost":             {given{counts: "date,region / 2020-03-01,A / 2020-03-01,B / 2020-03-02,A"}, "columns.cases", "line-list"},
		"counts named for a date":          {given{counts: "date,area,newByTestDate,allByTestDate / 2020-03-01,A,5,5"}, "columns.cases", "no column of cases"},
		"a patient's weight":               {given{counts: "date,region,age,weight / 2020-03-01,A,34,70"}, "columns.cases", "line-list"},
		"a mistyped year":                  {given{counts: good + " / 2021-03-03,North,5"}, "", "row 4: the date 2021-03-03 is 366 days after all others"},
		"too many years":                   {given{counts: good + " / 1920-03-03,North,5"}, "", "the limit is 50 years"},
		"a bad number":                     {given{counts: good + " / 2020-03-03,North,1O"}, "", `row 4, column "cases": "1O" is not a number`},
		"a suppressed count":               {given{counts: good + " / 2020-03-03,North,<5"}, "", "suppressed"},
		"thousands or decimals":            {given{counts: head + "2020-03-01,A,1.234 / 2020-03-02,A,1100"}, "decimal_mark", "set comma if it is 1234"},
		"an unquoted comma":                {given{counts: good + " / 2020-03-03,North,1,234"}, "", "row 4: the row has 4 cells and the header 3"},
		"a lost cell":                      {given{counts: "date,A,B / 2020-03-01,5,4 / 2020-03-02,3 / 2020-03-03,1,1"}, "", "row 3: the row has 2 cells"},
		"a row twice":                      {given{counts: good + " / 2020-03-01,north,9"}, "", "row 4: this is a duplicate of row 2"},
		"a column twice":                   {given{counts: "date,A,a / 2020-03-01,5,4"}, "", `column "a": this is a duplicate count`},
		"an unknown dimension":             {given{counts: "date,region,lab,cases / 2020-03-01,A,x,5 / 2020-03-01,A,y,4"}, "where.lab", `rows 2 and 3 are both for "A" on 2020-03-01`},
		"two diseases":                     {given{counts: "date,region,disease,cases / 2020-03-01,A,flu,5 / 2020-03-02,A,RSV,4"}, "where.disease", "RSV and flu"},
		"discarded cases":                  {given{counts: "id,date,region,classification / 1,2020-03-01,A,confirmed / 2,2020-03-01,A,discarded"}, "where.classification", "discarded"},
		"bands that overlap":               {given{counts: "date,region,age,cases / 2020-03-01,A,60+,5 / 2020-03-01,A,60-69,4"}, "", `"60+" and "60-69" of A overlap`},
		"two columns of cases":             {given{counts: "date,region,cases,confirmed / 2020-03-01,A,5,4"}, "columns.cases", `"cases" and "confirmed"`},
		"counts or a line list":            {given{counts: "date,region,x / 2020-03-01,A,5 / 2020-03-01,A,4"}, "columns.cases", "line-list"},
		"deaths beside unknowns":           {given{counts: "date,region,x,y,deaths / 2020-03-01,A,5,4,1"}, "columns.cases", "no column of cases"},
		"rates":                            {given{counts: "date,region,incidence / 2020-03-01,A,5.5"}, "columns.cases", "no column of cases"},
		"an unknown column":                {given{counts: good, options: `"columns": {"cases": "casse"}`}, "columns.cases", "did you mean cases?"},
		"an unknown filter":                {given{counts: good, options: `"where": {"regoin": "North"}`}, "where.regoin", "did you mean region?"},
		"an unknown value":                 {given{counts: good, options: `"where": {"region": "Nort"}`}, "where.region", "did you mean North?"},
		"another publisher":                {given{counts: good, options: `"format": "who"`}, "format", "lacks the columns"},
		"files that disagree":              {given{counts: good, more: []string{"b.csv", head + "2020-03-02,North,1"}}, "", "b.csv gives 1 cases for North on 2020-03-02, and an earlier file gives 4"},
		"files of two forms":               {given{counts: good, more: []string{"b.csv", "date,region,sex,cases / 2020-03-02,North,F,1"}}, "", "in different forms"},
		"one country twice":                {given{counts: "date,UK,United Kingdom,France / 2020-03-01,1,2,3"}, "countries", "one country"},
		"two populations":                  {given{counts: good, population: "region,population / North,500 / North,600"}, "", `people.csv, row 3: "North" has a second`},
		"populations in millions":          {given{counts: good, population: "region,population / North,8.4"}, "", "not a number of people"},
		"populations scaled twice":         {given{counts: good, population: "region,Population (millions) / North,840000"}, "", "more people than there are"},
		"no bands":                         {given{counts: good, ages: "region,population / North,500"}, "", "ages.csv, row 1: there are no age bands"},
		"an unknown format":                {given{counts: good, options: `"format": "ecd"`}, "format", "ecdc"},
		"an unknown encoding":              {given{counts: good, options: `"encoding": "ansi"`}, "encoding", "windows-1250"},
		"negative days":                    {given{counts: good, options: `"incomplete_days": -1`}, "incomplete_days", "0 to"},
		"no reason":                        {given{counts: good, options: `"corrections": [{"region": "North", "date": "2020-03-01", "cases": 1}]`}, "corrections[0].reason", "why"},
		"correcting nowhere":               {given{counts: good, options: `"corrections": [{"region": "Nort", "date": "2020-03-01", "cases": 1, "reason": "x"}]`}, "corrections[0].region", "did you mean North?"},
		"a caveat on nowhere":              {given{counts: good, options: `"caveats": [{"region": "Nort", "text": "x"}]`}, "caveats[0].region", "did you mean North?"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := c.read(t)
			wantError(t, err, c.key, c.words)
		})
	}
}

func TestATextFileThatWasCut(t *testing.T) {
	const text = "date,region,cases,deaths\n2020-03-01,North,9,0\n2020-03-02,North,14,1\n"
	for _, lost := range []string{",1\n", "4,1\n", "th,14,1\n", "3-02,North,14,1\n"} {
		_, err := Read(Files{Counts: []File{{Name: "ours.csv", Data: []byte(strings.TrimSuffix(text, lost))}}}, Options{})
		wantError(t, err, "", "ours.csv, row 3: the file ends in the middle of a row")
	}
}

func TestLimitsOnRegionsAndCells(t *testing.T) {
	for want, c := range map[string]struct {
		regions int
		first   string
	}{"more than 50,000 regions": {maxRegions + 1, "2020-03-01"}, "series × days": {10_000, "1980-03-01"}} {
		var b strings.Builder
		b.WriteString("date,region,cases\n")
		for i := range c.regions {
			fmt.Fprintf(&b, "2020-03-02,R%d,1\n", i)
		}
		_, err := given{counts: b.String() + c.first + ",R0,1"}.read(t)
		wantError(t, err, "", want)
	}
}

// Whatever the table, Read gives an error or regions that the engine can trust.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"date,region,age,cases,deaths,population\n2020-03-01,A,0-9,5,1,900\n13/03/2020,B,total,1.200,,50\nNA,,,3,0,\n",
		"region,1/22/20,1/23/20\nFrance,0,4\nTotal,2,3\n", "week,DE,FR\n2020-W01,5,1\n2020-W02,3,\n", "id,date,district\n1,43900,A\n2,,B\n",
		"year,week,state,county,indicator,value\n2020,3,a,b,cases,4\n2020,4,a,c,deaths,1\n",
	} {
		f.Add(seed, "region,age,population\nA,0-59,84.202\nA,60+,10\n")
		f.Add(seed, "A,B\n1,2\n")
	}
	f.Fuzz(func(t *testing.T, text, people string) {
		counts, other := []File{{Name: "f", Data: []byte(text)}}, &File{Name: "p", Data: []byte(people)}
		for _, files := range []Files{{Counts: counts, Population: other}, {Counts: counts, Ages: other}} {
			d, err := Read(files, Options{})
			if err != nil {
				continue
			}
			names := map[string]bool{}
			for _, r := range d.Regions {
				if r.Name == "" || names[r.Name] || r.Start != d.First || len(r.Cases) != int(d.Last-d.First)+1 || r.Population < 0 {
					t.Fatalf("bad region %+v", r)
				}
				names[r.Name] = true
			}
			if chosen, err := d.Select(nil); err != nil || len(chosen) == 0 {
				t.Fatalf("no region: %v", err)
			}
		}
	})
}
