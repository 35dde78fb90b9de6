package main

import (
	"bufio"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"epigram/internal/config"
	"epigram/internal/series"
	"epigram/internal/sharedtest"
)

// eachPage runs a test on the README and on each page of the manual.
func eachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	root := sharedtest.Root(t)
	paths, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no pages: ", err)
	}
	for _, path := range append(paths, filepath.Join(root, "README.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			test(t, path, readText(t, path))
		})
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func writeText(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func blocks(text, language string) []string {
	var found []string
	for _, m := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```").FindAllStringSubmatch(text, -1) {
		found = append(found, m[1])
	}
	return found
}

func TestTheManualsCommandsRun(t *testing.T) {
	command := regexp.MustCompile(`(?m)^(?:epigram|go run \./cmd/epigram) ([^#\n]+)`)
	eachPage(t, func(t *testing.T, _, text string) {
		for _, block := range blocks(text, "sh") {
			dir := t.TempDir()
			switch {
			case strings.Contains(block, "go run ./cmd/epigram run"):
				writeText(t, filepath.Join(dir, "config.yaml"), readText(t, filepath.Join(sharedtest.Root(t), "config.yaml")))
			case command.MatchString(block) && !strings.Contains(block, "epigram init"):
				furnish(t, dir)
			}
			for _, m := range command.FindAllStringSubmatch(block, -1) {
				runDocumented(t, dir, strings.Fields(m[1]))
			}
		}
	})
}

func runDocumented(t *testing.T, dir string, args []string) {
	if args[0] == "serve" {
		serveIn(t, dir)
		return
	}
	publisher := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, madeUpECDC()) }))
	defer publisher.Close()
	for i, arg := range args {
		if strings.Contains(arg, "://") {
			args[i] = publisher.URL
		}
	}
	if epigram(t, dir, args...) == "" {
		t.Errorf("epigram %s said nothing", strings.Join(args, " "))
	}
}

// serveIn starts the server on a free port until the test ends, and returns its address.
func serveIn(t *testing.T, dir string) string {
	t.Helper()
	server := exec.CommandContext(t.Context(), "epigram", "serve", "--listen", "127.0.0.1:0")
	server.Dir = dir
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() })
	line, _ := bufio.NewReader(out).ReadString('\n')
	url, ok := strings.CutPrefix(strings.TrimSpace(line), "Serving ")
	if !ok {
		t.Fatalf("the server said %q", line)
	}
	return url
}

func madeUpECDC() string {
	text := "dateRep,day,month,year,cases,deaths,countriesAndTerritories,geoId,countryterritoryCode,popData2018,continentExp\n"
	for i, country := range []string{"Spain,ES,ESP", "Norway,NO,NOR", "United_Kingdom,UK,GBR"} {
		for back := range 70 {
			day := series.Date(2020, 5, 22) - series.Day(back)
			text += fmt.Sprintf("%s,%d,%d,%s,9000000,Europe\n", day.Format("02/01/2006,2,1,2006"), 100*(i+1)+5*back+back%3*7, 3+back%4, country)
		}
	}
	return text
}

// furnish makes up the files that the manual's commands name.
func furnish(t *testing.T, dir string) {
	own := [][]string{{"date", "region", "new cases"}}
	erviss := "survtype,countryname,yearweek,pathogen,pathogentype,indicator,age,value\n"
	for i := range 50 {
		own = append(own, []string{(series.Date(2025, 1, 1) + series.Day(i)).String(), "North", fmt.Sprint(40 + i%9)})
		erviss += fmt.Sprintf("non-sentinel,Malta,2023-W%02d,Influenza,Influenza,hospitaladmissions,total,%d\n", i+1, 20+i%7)
	}
	const jhu = "Province/State,Country/Region,Lat,Long,6/20/20,6/21/20,6/22/20\n,Peru,0,0,"
	for name, text := range map[string]string{
		"config.yaml": "sources:\n  ecdc: {files: [ecdc.csv]}\n  jhu: {files: [old/confirmed.csv, old/deaths.csv]}\n" +
			"reports:\n  europe: {parts: [{source: ecdc}], layout: {max_regions: 0}}\n",
		"ecdc.csv": madeUpECDC(), "downloads/2020-05-22.csv": madeUpECDC(), "erviss.csv": erviss,
		"old/confirmed.csv": jhu + "50,60,70\n", "old/deaths.csv": jhu + "1,2,3\n",
		"population.csv": "region,population\nNorth,80000\n",
	} {
		writeText(t, filepath.Join(dir, name), text)
	}
	for name, rows := range map[string][][]string{"cases.xlsx": own, "people.xlsx": {{"region", "population"}, {"North", "80000"}}} {
		book := excelize.NewFile()
		for i := range rows {
			if err := book.SetSheetRow("Sheet1", fmt.Sprintf("A%d", i+1), &rows[i]); err != nil {
				t.Fatal(err)
			}
		}
		if err := book.SaveAs(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheManualsConfigurationsLoad(t *testing.T) {
	eachPage(t, func(t *testing.T, _, text string) {
		for _, block := range blocks(text, "yaml") {
			if strings.HasPrefix(block, "- ") { // items of a deliver list
				block = "reports:\n  r:\n    parts: [{source: ecdc}]\n    deliver:\n" + regexp.MustCompile("(?m)^").ReplaceAllString(block, "      ") + "\n"
			}
			for key, rest := range map[string]string{"sources:": " {ecdc: {files: [a.csv]}}\n", "reports:": " {r: {parts: [{}]}}\n"} {
				if !strings.Contains("\n"+block, "\n"+key) {
					block += key + rest
				}
			}
			path := filepath.Join(t.TempDir(), "config.yaml")
			writeText(t, path, block)
			if _, err := config.Load(path); err != nil {
				t.Errorf("%v in:\n%s", err, block)
			}
		}
	})
}

func TestTheManualsLinksLead(t *testing.T) {
	link, heading := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`), regexp.MustCompile(`(?m)^#+ (.+)`)
	eachPage(t, func(t *testing.T, path, text string) {
		for _, m := range link.FindAllStringSubmatch(text, -1) {
			target := path
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(path), m[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s leads nowhere", m[0])
			} else if m[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(readText(t, target), -1), func(h []string) bool {
				return regexp.MustCompile(`[^\pL\pN_-]`).ReplaceAllString(strings.ReplaceAll(strings.ToLower(h[1]), " ", "-"), "") == m[2]
			}) {
				t.Errorf("%s leads to no heading", m[0])
			}
		}
	})
}

// Each example's first comment has the commands that make its report.
func TestTheExamplesMakeTheirReports(t *testing.T) {
	for name, want := range map[string]string{
		"covid-2020.yaml": "covid/2020-05-22/covid-2020-05-22.pdf",
		"mpox-2022.yaml":  "mpox/2022-08-19/mpox-2022-08-19.pdf",
		"influenza.yaml":  "influenza/2024-01-14/influenza-2024-01-14.pdf",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(sharedtest.Root(t), "docs", "examples", name)
			if _, err := config.Load(path); err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			text := strings.ReplaceAll(readText(t, path), "../../../shared", filepath.ToSlash(sharedtest.Path(t, "")))
			writeText(t, filepath.Join(dir, "docs", "examples", name), text)
			for _, m := range regexp.MustCompile(`(?m)^#   epigram (.+)`).FindAllStringSubmatch(text, -1) {
				epigram(t, dir, strings.Fields(m[1])...)
			}
			if _, err := os.Stat(filepath.Join(dir, "output", want)); err != nil {
				t.Error(err)
			}
		})
	}
}
