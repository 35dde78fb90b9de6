package source

import (
	"bytes"
	"errors"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"epigram/internal/series"
)

// Each of these is one table, saved or laid out in another way.
func TestOneTableInEveryShape(t *testing.T) {
	const want = "North [1200 300 500]; South [70 90 60]"
	for name, g := range map[string]given{
		"long": {counts: "date,region,cases / 2020-03-12,North,1200 / 2020-03-12,South,70 / 2020-03-13,North,300 / 2020-03-13,South,90 / 2020-03-14,North,500 / 2020-03-14,South,60"},
		"untidy": {counts: "Daily report /  / Updated:;15/03/2020 / FECHA;Provincia;Casos nuevos;Notas / 14/03/2020;South;60 / 12 March 2020;NORTH;1.200;checked / ;; / " +
			"fecha;provincia;casos nuevos;notas / 43903;North ;300 / 2020-03-12T00:00:00;south;70 / 13/3/20;South;90 / 20200314;North*;500 / Total;;2.220 / * provisional / Source: our lab; 2020"},
		"regions across":      {counts: `Date,South,North,Comment / 3/12/2020,70,"1,200",late / 3/13/2020,90,300, / 3/14/2020,60,500,`},
		"no heading on dates": {counts: ",North,South / 2020-03-12,1200,70 / 2020-03-13,300,90 / 2020-03-14,500,60"},
		"days across":         {counts: "Cases by district / ,12.03.2020,13.03.2020,14.03.2020,Total / North,1200,300,500,2000 / South,70,90,60,220 / Counts are provisional"},
		"serials across":      {counts: "district,43902,43903,43904 / North,1200,300,500 / South,70,90,60"},
		"cumulative":          {counts: "Cumulative cases / region,2020-03-11,2020-03-12,2020-03-13,2020-03-14 / North,0,1200,1500,2000 / South,0,70,160,220"},
		"year, month, day":    {counts: "year,month,day,North,South / 2020,3,12,1200,70 / 2020,3,13,300,90 / 2020,3,14,500,60"},
		"unknown headings":    {counts: "wann,wo,wieviel / 2020-03-12,North,1200 / 2020-03-12,South,70 / 2020-03-13,North,300 / 2020-03-13,South,90 / 2020-03-14,North,500 / 2020-03-14,South,60"},
		"Polish":              {counts: "Data;Województwo;Liczba przypadków / 12 marca 2020;North;1200 / 12 marca 2020;South;70 / 13.03.2020;North;300 / 13.03.2020;South;90 / 14.03.2020;North;500 / 14.03.2020;South;60"},
		"figures worked out":  {counts: "date,North,South,Cumulative,7-day average / 2020-03-12,1200,70,1270,181 / 2020-03-13,300,90,1660,237 / 2020-03-14,500,60,2220,317"},
		"a band of all ages":  {counts: "date,age,North,South / 2020-03-12,0+,1200,70 / 2020-03-12,0-59,1000,60 / 2020-03-13,0+,300,90 / 2020-03-14,0+,500,60"},
		"by sex":              {counts: "date,sex,North,South / 2020-03-12,F,700,70 / 2020-03-12,M,500, / 2020-03-13,F,100,40 / 2020-03-13,M,200,50 / 2020-03-14,M,500,60"},
		"with a total band": {counts: "region,age,sex,2020-03-12,2020-03-13,2020-03-14 / North,0-59,all,1000,100,400 / North,60+,all,100,100,100 / North,Total,F,9,9,9 / North,Total,all,1200,300, / North,unknown,M,1,, / " +
			"South,0-59,F,30,40,50 / South,0-59,M,40,50,10", options: `"counts": "daily"`},
		"filtered": {counts: "Disease,Lab,Day,North,South / Flu,a,2020-03-12,1000,70 / flu,b,2020-03-12,200,0 / RSV,a,2020-03-12,1,1 / Flu,a,2020-03-13,300,90 / Flu,a,2020-03-14,500,60",
			options: `"where": {"DISEASE": "flu"}, "sum_over": ["lab"]`},
		"named columns": {counts: "d,e,k,x,y / 2020-03-12,u,North,1,1200 / 2020-03-12,v,South,1,70 / 2020-03-13,u,North,1,300 / 2020-03-13,u,South,1,90 / 2020-03-14,u,North,1,500 / 2020-03-14,u,South,1,60",
			options: `"columns": {"date": "D", "region": "K", "cases": "Y"}`},
		"two files that overlap": {counts: "date,North,South / 2020-03-12,1200,70 / 2020-03-13,300,90", more: []string{"b.csv", "date,South,North / 2020-03-13,90,300 / 2020-03-14,60,500"}},
		"duplicates added":       {counts: "date,North,South / 2020-03-12,1000,70 / 2020-03-12,200, / 2020-03-13,300,90 / 2020-03-14,500,60", options: `"duplicates": "add"`},
		"duplicates replaced":    {counts: "date,North,South / 2020-03-12,1000,70 / 2020-03-12,1200, / 2020-03-13,300,90 / 2020-03-14,500,60", options: `"duplicates": "Last"`},
	} {
		t.Run(name, func(t *testing.T) {
			d, want := g.data(t), want
			if name == "cumulative" {
				want = "North [0 1200 300 500]; South [0 70 90 60]"
			}
			if got := show(d); got != want || d.Last != series.Date(2020, 3, 14) {
				t.Errorf("got %s to %s\n%q", got, d.Last, d.Reading)
			}
		})
	}
}

func TestWhatTablesHold(t *testing.T) {
	for name, c := range map[string]struct {
		given
		want, warning string
	}{
		"gaps": {given: given{counts: "date,Early,Gap,Large,Late / 2020-03-01,9,9,, / 2020-03-02,0,NA,, / 2020-03-03,4,-3,800,2 / 2020-03-04,,5,700,1 / 2020-03-05,,,,"},
			want: "Early [9 0 4 _]; Gap [9 _ -3 5]; Large [_ _ 800 700]; Late [0 0 2 1]"},
		"zeros left out": {given: given{counts: "date,region,cases / 2020-03-01,A,2 / 2020-03-03,A,1 / 2020-03-04,B,3"},
			want: "A [2 0 1 0]; B [0 0 0 3]"},
		"totals across a gap": {given: given{counts: "date,A,B,C,D / 2020-03-01,40,,,5 / 2020-03-02,,3,,6 / 2020-03-03,55,4,900,0 / 2020-03-04,53,4,910,0", options: `"counts": "cumulative"`},
			want: "A 40+[_ _ 15 -2]; B [0 3 1 0]; C 900+[_ _ _ 10]; D 5+[_ 1 _ _]", warning: "total cases of D fall to 0 after 2020-03-02"},
		"new cases beside totals": {given: given{counts: "date,total_cases,new_cases,total_deaths / 2020-03-01,105,5,1 / 2020-03-02,107,2,3"},
			want: "Whole area 100+[5 2] deaths 1+[_ 2]"},
		"an indicator column": {given: given{counts: "date,region,indicator,value / 2020-03-01,A,Cases,5 / 2020-03-01,A,deaths,1 / 2020-03-02,A,cases,3 / 2020-03-02,A,deaths,0"},
			want: "A [5 3] deaths [1 0]"},
		"measures in the headings": {given: given{counts: "date,A cases,A deaths,B cases / 2020-03-01,5,1,9 / 2020-03-02,3,0,4"},
			want: "A [5 3] deaths [1 0]; B [9 4]", warning: "no deaths for B"},
		"a file per measure": {given: given{counts: "date,A / 2020-03-01,5 / 2020-03-02,3", more: []string{"confirmed_deaths.csv", "date,A,B / 2020-03-01,1,1 / 2020-03-02,0,0", "recovered.csv", "date,A / 2020-03-01,2 / 2020-03-02,0"}},
			want: "A [5 3] deaths [1 0] recovered [2 0]", warning: "no count of cases for them: B"},
		"a line list": {given: given{counts: "id,name,date of birth,report date,district,age,date of death / -,-,-,-,-,years,- / 1,Al,1950-01-01,2020-03-01,A,70,2020-03-03 / 2,Bo,1960-01-01,2020-03-01,A,60, / 3,Cy,1970-01-01,2020-03-03,B,50, / 4,Di,1980-01-01,,B,40, / Total,,,,,,"},
			want: "A [2 0 0] deaths [0 0 1]; B 1+[0 0 1] deaths [0 0 0]", warning: "no date in ours.csv (1)"},
		"a bare line list": {given: given{counts: "onset,region / 2020-03-01,A / 2020-03-02,A / 2020-03-02,A"},
			want: "A [1 2]", warning: "set incomplete_days"},
		"no date or region": {given: given{counts: "date,region,cases / 2020-03-01,North,9 / 2020-03-02,North,4 / NA,North,3 / 2020-03-02,NA,5"},
			want: "Unassigned [0 5]; North 3+[9 4]", warning: "cases with no region (5)"},
		"totals by name": {given: given{counts: "date,A,B,Total / 2020-03-01,5,4,9 / 2020-03-02,3,0,3"},
			want: "A [5 3]; B [4 0]; =Total [9 3]"},
		"totals both ways, and days to come": {given: given{counts: "date,A,B,Total / 2020-03-01,5,4,9 / 2020-03-02,3,0,3 / 2020-03-03,,,0 / Total,8,4,12"},
			want: "A [5 3]; B [4 0]; =Total [9 3]"},
		"a subtotal": {given: given{counts: "date,A,B,Subtotal West / 2020-03-01,5,4,9 / 2020-03-02,3,0,3"},
			want: "A [5 3]; B [4 0]; =Subtotal West [9 3]"},
		"regions over measures": {given: given{counts: "date,A,,B,,Total, / ,New cases,Deaths,New cases,Deaths,New cases,Deaths / 2020-03-01,5,1,9,1,14,2 / 2020-03-02,3,0,4,0,7,0"},
			want: "A [5 3] deaths [1 0]; B [9 4] deaths [1 0]"},
		"measures over regions": {given: given{counts: "date,Cases,,Deaths, / ,A,B,A,B / 2020-03-01,5,9,1,2 / 2020-03-02,3,4,0,0"},
			want: "A [5 3] deaths [1 0]; B [9 4] deaths [2 0]"},
		"a row per measure": {given: given{counts: ",2020-03-01,2020-03-02 / Cases,5,3 / Deaths,1,0"},
			want: "Whole area [5 3] deaths [1 0]"},
		"an outcome with no date": {given: given{counts: "id,onset date,diagnosis date,outcome,travel / 1,2020-02-20,2020-03-01,died,yes / 2,2020-02-27,2020-03-02,alive,no"},
			want: "Whole area [1 1]", warning: `Deaths are not read from "outcome"`},
		"a code for no data": {given: given{counts: "date,cases / 2020-03-01,5 / 2020-03-02,-999"},
			want: "Whole area [5 -999]", warning: "if it stands for no data"},
		"a total alone": {given: given{counts: "date,region,cases / 2020-03-01,Total,5 / 2020-03-02,Total,3"},
			want: "Total [5 3]"},
		"the country among its regions": {given: given{counts: "date,Norte,Sur,Spain / 2020-03-01,50,40,92 / 2020-03-02,30,10,40"},
			want: "Norte [50 30]; =Spain [92 40]; Sur [40 10]", warning: "Spain is the sum"},
		"a total with no label": {given: given{counts: "date,region,sex,cases / 2020-03-01,A,F,5 / 2020-03-01,A,M,4 / 2020-03-01,A,,9 / 2020-03-02,A,F,0 / 2020-03-02,A,M,3 / 2020-03-02,A,,3"},
			want: "A [9 3]"},
		"namesakes": {given: given{counts: "date,state,county,cases / 2020-03-01,Iowa,Lee,5 / 2020-03-01,Ohio,Lee,4 / 2020-03-01,Ohio,Ross_Hill,3 / 2020-03-01,Ohio,Pike,2"},
			want: "Lee, Iowa [5]; Lee, Ohio [4]; Pike [2]; Ross Hill [3]"},
		"smaller places added up": {given: given{counts: "date,state,county,cases / 2020-03-01,Iowa,Lee,5 / 2020-03-01,Ohio,Lee,4 / 2020-03-01,Ohio,Ross,3 / 2020-03-01,Ohio,Pike,2", options: `"columns": {"region": "state"}`},
			want: "Iowa [5]; Ohio [9]"},
		"a decimal proves the mark": {given: given{counts: "date;cases / 2020-03-01;1,250 / 2020-03-02;0,5"},
			want: "Whole area [1.25 0.5]", warning: "Not all counts are whole"},
		"a named mark": {given: given{counts: "date;cases / 2020-03-01;2.250 / 2020-03-02;1.500", options: `"decimal_mark": "comma"`},
			want: "Whole area [2250 1500]"},
		"deaths alone": {given: given{counts: "date,region,deaths / 2020-03-01,A,5 / 2020-03-02,A,3"},
			want: "A [5 3]", warning: "the report is about deaths"},
	} {
		t.Run(name, func(t *testing.T) {
			d := c.data(t)
			if got := show(d); got != c.want {
				t.Errorf("got  %s\nwant %s\n%q", got, c.want, d.Reading)
			}
			wantSentence(t, d.Warnings, c.warning)
		})
	}
}

// ISO week 53 of 2020 ran from Monday 28 December to Sunday 3 January.
func TestWeeklyTables(t *testing.T) {
	for name, g := range map[string]given{
		"ISO weeks":     {counts: "period,region,cases / 2020-W53,A,70 / 2021-W01,A,35"},
		"bare weeks":    {counts: "year_week,region,cases / 2020-53,A,70 / 202101,A,35"},
		"by setting":    {counts: "region,2020-53,2021-01 / A,70,35", options: `"counts": "weekly"`},
		"year and week": {counts: "year,week,A / 2020,53,70 / 2021,1,35"},
		"last days":     {counts: "date,A / 2021-01-03,70 / 2021-01-10,35"},
		"first days":    {counts: "week starting,A / 2020-12-28,70 / 2021-01-04,35"},
	} {
		t.Run(name, func(t *testing.T) {
			d := g.data(t)
			if got := show(d); got != "A [70 _ _ _ _ _ _ 35]" || !d.Regions[0].Weekly || d.First != series.Date(2021, 1, 3) {
				t.Errorf("got %s from %s, weekly %v", got, d.First, d.Regions[0].Weekly)
			}
		})
	}
}

func TestDailyOrCumulative(t *testing.T) {
	ramp := func(days int, value func(day float64) float64) (numbers []float64) {
		for day := range days {
			numbers = append(numbers, value(float64(day)))
		}
		return numbers
	}
	corrected := ramp(40, func(day float64) float64 { return 3000 + 100*day })
	for i := 30; i < len(corrected); i++ {
		corrected[i] -= 2600
	}
	for name, c := range map[string]struct {
		heading string
		numbers []float64
		want    string
	}{
		"noisy":                        {"cases", []float64{12, 15, 9, 20, 18, 25, 11}, daily},
		"steady":                       {"cases", []float64{100, 100, 100, 100}, daily},
		"steady, zeros at the end":     {"cases", []float64{100, 100, 100, 0, 0}, daily},
		"weekends on Monday":           {"cases", []float64{100, 100, 0, 0, 300, 100}, daily},
		"a negative":                   {"cases", []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, -1}, daily},
		"rising":                       {"cases", []float64{3, 9, 11, 20, 21, 30, 34}, cumulative},
		"rising, a large revision":     {"cases", corrected, cumulative},
		"a heading for new counts":     {"New cases", []float64{1, 2, 4}, daily},
		"a heading for totals":         {"Casos acumulados", []float64{1, 2, 4}, cumulative},
		"a total of ages":              {"total_cases", []float64{12, 5, 19, 2, 18, 5, 11}, daily},
		"one case":                     {"cases", []float64{0, 0, 1, 0, 0}, daily},
		"a smooth wave up to its peak": {"cases", []float64{2, 5, 12, 25, 45, 70, 90, 102, 107}, ""},
		"a smooth wave that is over":   {"cases", []float64{2, 5, 12, 25, 45, 70, 90, 102, 107, 109, 110, 111, 111, 112, 112, 112}, cumulative},
		"too few":                      {"cases", []float64{1, 2, 4}, ""},
		"smooth growth":                {"cases", ramp(30, func(day float64) float64 { return 10 + day*day }), ""},
		"the heading is at odds":       {"cumulative_cases", []float64{12, 5, 19, 2, 18, 5, 11}, ""},
		"smooth growth, then a dip":    {"cases", append(ramp(30, func(day float64) float64 { return 10 + day*day }), 400), ""},
	} {
		t.Run(name, func(t *testing.T) {
			d, err := given{counts: oneSeries(c.heading, c.numbers...)}.read(t)
			if c.want == "" {
				wantError(t, err, "counts", "may be daily or cumulative")
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			wantSentence(t, d.Reading, "The cases are "+c.want)
		})
	}
}

func TestLikelySlipsAreWarnedOf(t *testing.T) {
	table := oneSeries("new_cases", 5, 3, 8, 2, 9, 4, 7, 1, 6, 2)
	wantSentence(t, given{counts: table + " / 2020-03-11,Nroth,4"}.data(t).Warnings, `"Nroth" for "North"`)
	wantSentence(t, given{counts: table + " / 2020-11-03,North,4"}.data(t).Warnings, "2020-11-03 (ours.csv, row 12) is 238 days from all others")
	wantSentence(t, given{counts: "id,date / 7,2020-03-01 / 7,2020-03-01"}.data(t).Warnings, `"id" repeats an earlier value on 1 row`)
}

func TestSheetsOfAWorkbook(t *testing.T) {
	f := excelize.NewFile()
	err := f.SetSheetRow("Sheet1", "A1", &[]any{"Kept by the surveillance unit"})
	for i, sheet := range []string{"Cases", "Deaths", "Old"} {
		_, added := f.NewSheet(sheet)
		err = errors.Join(err, added, f.SetSheetRow(sheet, "B3", &[]any{"Area", time.Date(2020, 3, 1, 0, 0, 0, 0, time.UTC), "2 March 2020"}), f.SetSheetRow(sheet, "B4", &[]any{"A", 9 - i, "0"}))
	}
	var b bytes.Buffer
	if err := errors.Join(err, f.Write(&b)); err != nil {
		t.Fatal(err)
	}
	files := Files{Counts: []File{{Name: "ours.xlsx", Data: b.Bytes()}}}
	for sheet, want := range map[string]string{"": "A [9 0] deaths [8 0]", "old": "A [7 0]"} {
		d, err := Read(files, Options{Sheet: sheet})
		if err != nil || show(d) != want {
			t.Fatalf("sheet %q: got %+v, %v", sheet, d, err)
		}
		if sheet == "" {
			wantSentence(t, d.Warnings, `not read: "Old"`)
		}
	}
	_, err = Read(files, Options{Sheet: "Casses"})
	wantError(t, err, "sheet", "did you mean Cases?")
}
