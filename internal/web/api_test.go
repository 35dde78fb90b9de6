package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"epigram/internal/series"
)

func TestAPI(t *testing.T) {
	s := start(t, plain)
	says(t, s.get("/api/reports"), `"latest":null,"dates":[]`)
	says(t, s.get("/metrics"), `epigram_last_success_timestamp_seconds{report="daily"} 0`)
	says(t, s.expect(http.StatusNotFound, "GET", "/api/reports/daily/latest", "").body, `{"error":"No report`)
	for _, body := range []string{"", `{"date":"22/05/2020"}`, `{"date":1}`, `{"date":"2020-05-22","send":"true"}`, "date=2020-05-22&data=best", "date=2020-05-21&date=2020-05-22"} {
		says(t, s.expect(http.StatusBadRequest, "POST", regenerate, body).body, `{"error":`)
	}

	before := time.Now()
	withReport(s)
	task := s.finish(s.expect(http.StatusAccepted, "POST", regenerate, `{"date":"2020-05-20","data":"latest"}`).header.Get("Location"))
	written, err := os.ReadFile(filepath.Join(s.dir, "output", "daily", "2020-05-20", "report.json"))
	must(t, err)
	if task.State != taskDone || s.get(task.Result) != string(written) {
		t.Errorf("%+v does not lead to the report.json that was written", task)
	}

	var all []apiSummary
	must(t, json.Unmarshal([]byte(s.get("/api/reports")), &all))
	if r := all[0]; *r.Latest != may22 || !slices.Equal(r.Dates, []series.Day{may22, may22 - 2}) || r.LastSuccess.Date != may22 || r.NextRun.Format("15:04") != "13:30" {
		t.Errorf("got %+v", r)
	}
	if pdf := s.get(all[0].Files["daily-2020-05-22.pdf"]); !strings.HasPrefix(pdf, "%PDF") {
		t.Errorf("the PDF begins with %.10q", pdf)
	}

	metrics := s.get("/metrics")
	for name, bounds := range map[string][2]float64{
		"last_success_timestamp_seconds": {float64(before.Unix()), float64(time.Now().Unix())},
		"data_age_seconds":               {before.Sub(may22.Time()).Seconds(), time.Since(may22.Time()).Seconds()},
		"last_run_failed":                {0, 0},
	} {
		got, err := strconv.ParseFloat(regexp.MustCompile(name + `\{report="daily"\} (.*)`).FindStringSubmatch(metrics)[1], 64)
		if err != nil || got < bounds[0] || got > bounds[1] {
			t.Errorf("%s is %v, want it within %v", name, got, bounds)
		}
	}
	s.runner.Close()
	s.expect(http.StatusServiceUnavailable, "GET", healthPath, "")
}

func TestFiftyReadersDuringRegenerations(t *testing.T) {
	s := start(t, plain, withReport)
	const day = "/reports/daily/2020-05-22"
	// Each answer must be whole: it ends as its kind does.
	endings := [][2]string{
		{"/", "</html>"}, {day + "/region?name=North", "</html>"}, {day + "?view=charts", "</html>"}, {"/reports/daily/dates", "</html>"},
		{"/reports/daily/runs", "</html>"}, {day + "/files/daily-2020-05-22.pdf", "%%EOF"}, {"/api" + day, "}"}, {"/api/reports", "]"},
	}
	var readers sync.WaitGroup
	done := make(chan struct{})
	defer readers.Wait()
	defer close(done)
	for reader := range 50 {
		readers.Go(func() {
			for i := reader; ; i++ {
				want := endings[i%len(endings)]
				r, err := s.try("GET", want[0], "", "Accept-Encoding", "identity")
				if err != nil || r.status != http.StatusOK || !strings.HasSuffix(strings.TrimSpace(r.body), want[1]) || strings.Contains(r.body, "cannot be drawn") {
					t.Errorf("%s: status %d, %v: %.300s", want[0], r.status, err, textOf(r.body))
					return
				}
				select {
				case <-done:
					return
				case <-time.After(100 * time.Millisecond):
				}
			}
		})
	}
	for edition := 2; edition <= 3; edition++ {
		s.write("main.csv", counts(100*edition))
		says(t, s.submit("/reports/daily/regenerate", "date=2020-05-22&data=latest"), "is ready")
		says(t, s.get(day), fmt.Sprintf("North high %d,000", 3*edition))
	}
}

// The readers above would seldom meet the instant when the date's folder is away.
func TestFilesAreFoundWhileTheirFolderIsReplaced(t *testing.T) {
	s := start(t, plain, withReport)
	const file, folder = "/reports/daily/2020-05-22/files/summary.csv", "output/daily/2020-05-22"
	want, dir := s.get(file), filepath.Join(s.dir, folder)
	must(t, os.Rename(dir, dir+".edition-1"))
	between := s.get(file)
	must(t, os.Mkdir(dir, 0o755))
	s.write(folder+"/summary.csv", "the next edition's")
	if after := s.get(file); between != want || after != want {
		t.Errorf("got %q, then %q", between, after)
	}
}
