package web

import (
	"encoding/xml"
	"fmt"
	"html"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"epigram/internal/deliver/smtptest"
)

func TestFirstReportFromTheEmptyPage(t *testing.T) {
	s := start(t, plain)
	says(t, s.get("/"), "No report has been made yet", "Make the first report", "13:30 UTC")
	says(t, s.get("/reports/daily/dates"), "There are no reports yet")
	says(t, s.get("/reports/daily/runs"), "has not been run yet", "delivered to no one")

	s.write("main.csv", "")
	says(t, s.submit("/reports/daily/run", ""), "It failed", "main.csv")
	says(t, s.get("/"), "The last run failed")

	s.write("main.csv", counts(100))
	says(t, s.submit("/reports/daily/run", ""), "The report of 22 May 2020 is ready")
	says(t, s.get("/"), "Daily fever 22 May 2020", "at high risk", "Risk diagram")
}

func TestPages(t *testing.T) {
	s := start(t, plain, withReport)
	front := s.get("/")

	s.run("figures", func(t *testing.T, s *site) {
		// North has 100 cases a day in 100,000 people: 3,000 in all, and 1,400 in 14 days.
		says(t, front, "North high 3,000 3,000.0 1,400 1,400.0 1.00 1,400")
		says(t, s.get("/reports/daily/2020-05-22/region?name=North"), "rank 1 of 4", "A14 1,400.0", "Daily cases", "Risk diagram", "Fri 22 May 1.00 1,400 1,400")
		if strings.Contains(front, "Simulated") {
			t.Error("real data are marked as simulated")
		}
	})
	s.run("a silent region has no colour of the scale", func(t *testing.T, s *site) {
		row := regexp.MustCompile(`(?s)>Quiet</a>.*?</tr>`).FindString(front)
		page := s.get("/reports/daily/latest/region?name=Quiet")
		says(t, row, "to 2 May", "no reports")
		says(t, page, "no reports since 2 May 2020")
		page, _, _ = strings.Cut(page, "<tfoot>")
		if class := regexp.MustCompile(`[" ]s\d+[" ]`).FindString(row + page); class != "" {
			t.Errorf("it has the class %s", class)
		}
	})
	s.run("sorting and filtering", func(t *testing.T, s *site) {
		for query, want := range map[string][]string{
			"":                               {"North", "Évora", markup, "Quiet"},
			"sort=0":                         {markup, "Évora", "North", "Quiet"},
			"sort=1&order=ascending":         {"Quiet", markup, "Évora", "North"}, // 10, 90, 150 and 3,000 cases
			"sort=8&order=ascending":         {markup, "Évora", "North", "Quiet"}, // by risk, and with none last
			"sort=99&page=-1":                {"North", "Évora", markup, "Quiet"},
			"q=OR&sort=0&order=descending":   {"North", "Évora"},
			"q=evo&page=9223372036854775807": {"Évora"},
			"q=nowhere":                      nil,
		} {
			if got := regionsIn(s.get("/reports/daily?" + query)); !slices.Equal(got, want) {
				t.Errorf("%s lists %q, want %q", query, got, want)
			}
		}
	})
	s.run("every link leads to a page where names stay text", func(t *testing.T, s *site) {
		seen, queue := map[string]bool{}, []string{"/", "/reports/daily?q=%22%3E%3Cscript%3E"}
		for ; len(queue) > 0; queue = queue[1:] {
			r := s.expect(http.StatusOK, "GET", queue[0], "")
			if !strings.HasPrefix(r.header.Get("Content-Type"), "text/html") {
				continue
			}
			if strings.Contains(r.body, "<script>") || strings.Contains(r.body, "ZgotmplZ") || strings.Contains(r.body, " style=") {
				t.Errorf("%s holds markup that it should not", queue[0])
			}
			for _, svg := range regexp.MustCompile(`(?s)<svg.*?</svg>`).FindAllString(r.body, -1) {
				must(t, xml.Unmarshal([]byte(svg), new(struct{})))
			}
			for _, m := range regexp.MustCompile(`(?:href|src)="([^"#][^"]*)`).FindAllStringSubmatch(r.body, -1) {
				if url, _, _ := strings.Cut(html.UnescapeString(m[1]), "#"); !strings.HasPrefix(url, "/") || strings.HasPrefix(url, "//") {
					t.Errorf("%s leads elsewhere: %s", queue[0], url)
				} else if !seen[url] && !strings.Contains(url, "sort=") {
					seen[url], queue = true, append(queue, url)
				}
			}
		}
		if !seen["/reports/daily/2020-05-22?view=charts"] || !strings.Contains(front, "&lt;script&gt;x()&lt;/script&gt;") {
			t.Errorf("the name or the charts were not seen, among %v", seen)
		}
	})
	s.run("errors say what is wrong", func(t *testing.T, s *site) {
		for path, want := range map[string]string{
			"/reports/weekly":                         `no report named "weekly"`,
			"/reports/daily/2020-05-01":               "no report for 1 May 2020",
			"/reports/daily/latest?edition=2":         `no edition "2"`,
			"/reports/daily/latest?part=2":            `no part "2"`,
			"/reports/daily/latest?view=pie":          `no table named "pie"`,
			"/reports/daily/latest/region?name=<b>No": `no region named "<b>No"`,
			"/tasks/1": "no such task",
		} {
			says(t, s.expect(http.StatusNotFound, "GET", path, "").body, want)
		}
		says(t, s.expect(http.StatusBadRequest, "GET", "/reports/daily/2020-02-30", "").body, "YYYY-MM-DD")
		says(t, s.submit("/reports/daily/regenerate", "date=2021-01-01"), "It failed", "2020-04-23 to 2020-05-22")
	})
	s.run("a deleted folder loses only the charts and files, until it is regenerated", func(t *testing.T, s *site) {
		says(t, s.submit("/reports/daily/regenerate", "date=2020-05-20"), "The report of 20 May 2020 is ready")
		must(t, os.RemoveAll(filepath.Join(s.dir, "output", "daily", "2020-05-20")))
		says(t, s.get("/reports/daily/2020-05-20"), "This is an earlier report", "North high 2,800")
		const north = "/reports/daily/2020-05-20/region?name=North"
		says(t, s.get(north), "Cases 2,800", "The charts cannot be drawn")
		s.submit("/reports/daily/regenerate", "date=2020-05-20")
		says(t, s.get(north), "Daily cases")
	})
	s.run("an earlier edition keeps its own figures", func(t *testing.T, s *site) {
		s.write("main.csv", counts(200))
		s.submit("/reports/daily/regenerate", "date=2020-05-22&data=latest")
		says(t, s.get("/"), "North high 6,000", "edition 2")
		says(t, s.get("/reports/daily/2020-05-22/region?name=North"), "Fri 22 May 1.00 2,800")
		says(t, s.get("/reports/daily/2020-05-22?edition=1"), "North high 3,000")
		says(t, s.get("/reports/daily/dates"), "edition 1, replaced", "regenerated with the latest data")
		if file := s.get("/reports/daily/2020-05-22/files/summary.csv?edition=1"); !strings.Contains(file, ",3000,") {
			t.Errorf("the first edition's file is %s", file)
		}
	})
}

func TestSeveralReportsAndParts(t *testing.T) {
	s := start(t, "reports: {other: {parts: [{source: main}]}, daily: {parts: [{title: A, regions: [North]}, {title: B, regions: [Évora, Quiet], total: true}]}}", withReport)
	says(t, s.get("/"), "22 May 2020", "at high risk", "other No schedule No report has been made yet")
	if got := regionsIn(s.get("/reports/daily?part=2&sort=1&order=descending")); !slices.Equal(got, []string{"Évora", "Quiet", "Total"}) {
		t.Errorf("the second part lists %q", got)
	}
	says(t, s.get("/reports/daily/latest/region?part=2&name=Total"), "Daily cases")
	s.expect(http.StatusNotFound, "GET", "/reports/daily/latest/region?part=2&name=North", "")
}

func TestResendReachesOnlyWhoIsNamed(t *testing.T) {
	const ann, bob = "ann@example.org", "bob@example.org"
	mail := smtptest.Start(t, smtptest.Options{TLS: "none"})
	mail.Script(bob, 550)
	s := start(t, fmt.Sprintf("mail: {host: %s, port: %d, tls: none, from: epigram@example.org}\n"+
		"reports: {daily: {parts: [{source: main}], deliver: [{mail: {to: [%s, %s]}}]}}", mail.Host, mail.Port, ann, bob))
	got := func(toAnn, toBob int) {
		t.Helper()
		if a, b := len(mail.To(ann)), len(mail.To(bob)); a != toAnn || b != toBob {
			t.Errorf("Ann has %d mails and Bob %d, want %d and %d", a, b, toAnn, toBob)
		}
	}
	s.submit("/reports/daily/run", "")
	got(0, 0)
	says(t, s.submit("/reports/daily/run", "send=true"), "Not everyone has the report")
	got(1, 0)
	says(t, s.get("/reports/daily/runs"), "1 delivery is missing", ann+" 22 May 2020 sent", bob+" 22 May 2020 refused")
	says(t, s.get("/metrics"), `epigram_failed_deliveries{report="daily"} 1`)

	says(t, s.submit("/reports/daily/resend", "date=2020-05-22&to=mail:"+bob), "Done sent")
	got(1, 1)
	says(t, s.get("/metrics"), `epigram_failed_deliveries{report="daily"} 0`)
	says(t, s.submit("/reports/daily/resend", "date=2020-05-22&again=true&to=cy@example.org"), "It failed")
	s.submit("/reports/daily/resend", "date=2020-05-22&again=true&to=mail:"+ann)
	if got(2, 1); len(mail.Messages()) != 3 {
		t.Errorf("%d mails were sent, want 3", len(mail.Messages()))
	}
}

func TestOwnTemplates(t *testing.T) {
	dir := t.TempDir()
	settings, page := plain+fmt.Sprintf("templates: '%s'", dir), filepath.Join(dir, "web", "empty.html")
	must(t, os.Mkdir(filepath.Dir(page), 0o755))
	must(t, os.WriteFile(page, []byte(`{{define "main"}}Nada en {{.Name}}{{end}}`), 0o644))
	says(t, start(t, settings).get("/"), "Nada en Daily fever")

	must(t, os.WriteFile(page, []byte(`{{define "main"}}{{.Absent}}{{end}}`), 0o644))
	says(t, start(t, settings).expect(http.StatusInternalServerError, "GET", "/", "").body, "empty.html:1")

	must(t, os.WriteFile(page, []byte(`{{define "main"}}`), 0o644))
	if _, err := prepare(t, settings); err == nil || !strings.Contains(err.Error(), "empty.html:1") {
		t.Errorf("a broken template gave %v", err)
	}
}
