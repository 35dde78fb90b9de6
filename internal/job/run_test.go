package job

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"epigram/internal/config"
	"epigram/internal/simulate"
	"epigram/internal/store"
)

func TestAnUnchangedRerunReadsNothingAndSendsNothing(t *testing.T) {
	m := newTeam(t, toAnn)
	if res := m.run(); res.Date != may22 || len(res.Written) != 4 {
		t.Errorf("the first run gave %+v", res)
	}
	m.reopen()
	var steps []string
	res, err := m.Run(t.Context(), "daily", RunOptions{Progress: func(s Step) { steps = append(steps, s.Doing) }})
	if err != nil || len(res.Written)+len(res.Deliveries) > 0 || !slices.Equal(steps, []string{"Fetching main"}) {
		t.Errorf("the second run did %v: %+v, %v", steps, res, err)
	}
	m.got(ann, 1)
	m.got(operator, 0)
	m.folders("2020-05-22")
}

func TestRunsAtOnceShareTheWork(t *testing.T) {
	m := newTeam(t, toThree)
	other := openQuick(t, m.dir, m.hands)
	defer other.Close()
	var wg sync.WaitGroup
	for _, r := range []*Runner{m.Runner, m.Runner, other, other} {
		wg.Go(func() {
			if _, err := r.Run(t.Context(), "daily", RunOptions{}); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	for _, address := range []string{ann, bob, cy} {
		m.got(address, 1)
	}
	m.folders("2020-05-22")
}

func TestALaterResultKeepsTheOneThatWasSent(t *testing.T) {
	m := newTeam(t, toAnn)
	m.run()
	sent := m.read("output/daily/2020-05-22/summary.csv")
	m.write("main.csv", table(may22, 200))
	holds(t, strings.Join(m.run().Warnings, "\n"), "--data latest --send")
	m.folders("2020-05-22", "2020-05-22.edition-1")
	if m.read("output/daily/2020-05-22.edition-1/summary.csv") != sent || m.read("output/daily/2020-05-22/summary.csv") == sent {
		t.Error("the editions are not where they belong")
	}
	m.got(ann, 1)

	for range 2 {
		m.regenerate(RegenerateOptions{From: may22, Data: Latest, Send: true})
	}
	m.folders("2020-05-22", "2020-05-22.edition-1")
	mails := m.got(ann, 2)
	holds(t, strings.ToLower(mails[1].Subject), "corrected")
	if mails[0].Header.Get("Message-Id") == mails[1].Header.Get("Message-Id") {
		t.Error("the correction has the first mail's ID")
	}
}

func TestALostFolderIsMadeAgain(t *testing.T) {
	m := newTeam(t, toAnn)
	m.run()
	first := m.read("output/daily/2020-05-22/report.json")
	m.hands.set(may22, 15)
	noError(t, os.RemoveAll(m.path("output")))
	m.run()
	m.write("output/daily/2020-05-22/mine.txt", "notes")
	noError(t, os.Remove(m.path("output/daily/2020-05-22/series.csv")))
	m.run()
	m.folders("2020-05-22", "2020-05-22.replaced")
	if m.read("output/daily/2020-05-22/report.json") != first || m.read("output/daily/2020-05-22.replaced/mine.txt") != "notes" {
		t.Error("the report differs, or the user's file is gone")
	}
	m.got(ann, 1)
}

func TestALostStateOverwritesNoReport(t *testing.T) {
	m := newTeam(t, onePart)
	m.run()
	m.Close()
	noError(t, os.RemoveAll(m.path(".epigram")))
	m.reopen()
	m.run()
	m.folders("2020-05-22", "2020-05-22.replaced")
}

func TestARefusedFileLeavesTheLastGoodCopy(t *testing.T) {
	m := newTeam(t, toAnn)
	m.run()
	m.hands.set(may22+1, 12)
	next := strings.SplitAfter(table(may22+1, 100), "\n")
	recent := slices.DeleteFunc(slices.Clone(next), func(row string) bool { return row < "2020-05-20" })
	for want, text := range map[string]string{
		"ends on 2020-05-21":    table(may22-1, 100),
		"it has 12 counts":      strings.Join(recent, ""),
		"counts for 2020-05-25": table(may22+3, 100),
		"main.csv":              "Service unavailable\n",
	} {
		m.write("main.csv", text)
		m.runFails(want)
	}
	if c, err := m.store.Latest("main"); err != nil || c.ID != 1 {
		t.Errorf("the latest copy is %+v, %v", c, err)
	}
	holds(t, m.got(operator, 1)[0].Subject, "the run failed")
	m.got(ann, 1)

	m.write("main.csv", strings.Join(recent, ""))
	_, err := m.Run(t.Context(), "daily", RunOptions{AcceptShorter: true})
	noError(t, err)
	m.run()
	m.got(ann, 2)
}

func TestAFileThatLostItsLastRegionsIsRefused(t *testing.T) {
	m := newTeam(t, onePart)
	more := strings.NewReplacer("North", "Hill", "South", "Dale", "West", "Moor", "date,region,population,new_cases\n", "").Replace(table(may22, 5))
	m.write("main.csv", table(may22, 100)+more)
	m.run()
	m.write("main.csv", table(may22, 100)+more[:strings.Index(more, "2020-04-23,Dale")])
	m.runFails("it has 4 regions, where the last copy had 6")
}

func TestAFailedSecondarySourceIsAStalePart(t *testing.T) {
	m := newTeam(t, toAnn)
	m.configure("{main: {files: [main.csv]}, side: {files: [side.csv]}}", strings.Replace(toAnn, "{source: main}", "{source: main}, {source: side}", 1))
	if part := m.run().Report.Parts[1]; part.Stale == "" || len(part.Regions) > 0 {
		t.Errorf("with no copy at all the part is %+v", part)
	}
	m.advance(may22+1, 100)
	m.write("side.csv", table(may22+1, 7))
	if part := m.run().Report.Parts[1]; part.Stale != "" {
		t.Errorf("a fresh part says %q", part.Stale)
	}
	m.advance(may22+2, 100)
	noError(t, os.Remove(m.path("side.csv")))
	part := m.run().Report.Parts[1]
	holds(t, part.Stale, "retrieved on 23 May 2020")
	if again := m.run(); len(part.Regions) != 3 || len(again.Written) > 0 {
		t.Errorf("%d regions; the rerun wrote %v", len(part.Regions), again.Written)
	}
	m.got(ann, 3)
	holds(t, m.got(operator, 2)[1].Text, "side.csv: there is no such file")
}

func TestDownloadsAreConditionalAndLeaveNoSecret(t *testing.T) {
	var bodies atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("ETag", `"1"`)
		switch {
		case r.URL.Path != "/main.csv":
			http.Error(w, fmt.Sprint(r.URL, r.Header), http.StatusForbidden)
		case r.Header.Get("If-None-Match") == `"1"`:
			w.WriteHeader(http.StatusNotModified)
		default:
			bodies.Add(1)
			fmt.Fprint(w, table(may22, 100))
		}
	}))
	defer server.Close()
	t.Setenv("KEY", "hunter2")
	source := func(name string) string {
		return fmt.Sprintf("%s: {files: ['http://me:hunter2@%s/%[1]s.csv?key=hunter2'], headers: [{name: X-Key, value_env: KEY}]}", name, server.Listener.Addr())
	}
	m := newTeam(t, toAnn)
	m.configure("{"+source("main")+", "+source("side")+"}", "parts: [{source: main}, {source: side}]")
	seen := fmt.Sprint(m.run().Warnings, m.run().Warnings, m.got(operator, 1)[0].Text)
	if bodies.Load() != 1 {
		t.Errorf("%d downloads of one file", bodies.Load())
	}
	noError(t, os.Remove(m.path("config.yaml")))
	noError(t, filepath.WalkDir(m.dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		if sum, archived := strings.CutSuffix(entry.Name(), ".gz"); archived {
			data, err = m.store.Get(sum)
		}
		seen += string(data)
		return err
	}))
	if holds(t, seen, "main.csv?key=..."); strings.Contains(seen, "hunter2") {
		t.Error("a secret was kept or shown")
	}

	noError(t, os.Remove(m.path(".epigram/archive/"+store.Sum([]byte(table(may22, 100)))+".gz")))
	m.run()
	noError(t, m.store.Verify())
}

func TestARunThatHangsTimesOut(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }))
	defer server.Close()
	m := newTeam(t, toAnn)
	m.configure(fmt.Sprintf("{main: {files: ['%s']}}", server.URL), toAnn+", run_timeout: 100ms")
	m.runFails("run_timeout")
	holds(t, m.got(operator, 1)[0].Text, "run_timeout")
}

func TestAPanicIsAFailedRun(t *testing.T) {
	m := newTeam(t, toAnn)
	_, err := m.Run(t.Context(), "daily", RunOptions{Progress: func(s Step) {
		if strings.HasPrefix(s.Doing, "Computing") {
			panic("a bug")
		}
	}})
	errorWith(t, err, "internal error: a bug")
	m.got(operator, 1)
	m.run()
	if runs, err := m.Runs("daily", 5); len(runs) != 2 || runs[0].Outcome != store.Done || runs[1].Outcome != store.Failed {
		t.Errorf("the runs are %+v, %v", runs, err)
	}
}

func TestAStopLetsTheMailInHandEnd(t *testing.T) {
	m := newTeam(t, toThree)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	_, err := m.Run(ctx, "daily", RunOptions{Progress: func(s Step) {
		if strings.HasPrefix(s.Doing, "Sending") {
			stop()
		}
	}})
	errorWith(t, err, "canceled")
	if n := len(m.mail.Messages()); n < 1 || n > mailsAtOnce {
		t.Errorf("%d mails went out", n)
	}
	m.run()
	for address, want := range map[string]int{ann: 1, bob: 1, cy: 1, operator: 0} {
		m.got(address, want)
	}
}

func TestAFolderThatTheStateDoesNotKnowIsKeptWithAWarning(t *testing.T) {
	m := newTeam(t, onePart)
	m.run()
	m.Close()
	noError(t, os.RemoveAll(m.path(".epigram")))
	m.reopen()
	holds(t, strings.Join(m.run().Warnings, " "), "If the state was lost")
	m.folders("2020-05-22", "2020-05-22.replaced")
}

func TestTheOperatorsHearOfABrokenState(t *testing.T) {
	m := newTeam(t, toAnn)
	m.write(".epigram/epigram.db", strings.Repeat("junk", 1000))
	_, err := Open(m.cfg, Options{})
	errorWith(t, CannotRun(t.Context(), m.cfg, err), "restore the state folder")
	holds(t, m.got(operator, 1)[0].Text, "restore the state folder")
}

// BenchmarkUnchangedRun is the cost of one poll of a local file.
func BenchmarkUnchangedRun(b *testing.B) {
	dir := b.TempDir()
	path := filepath.Join(dir, "config.yaml")
	err := errors.Join(
		os.WriteFile(filepath.Join(dir, "main.csv"), simulate.CSV(), 0o600),
		os.WriteFile(path, []byte("sources: "+oneSource+"\nreports: {daily: {"+onePart+"}}"), 0o600))
	noError(b, err)
	cfg, err := config.Load(path)
	noError(b, err)
	r, err := Open(cfg, Options{})
	noError(b, err)
	defer r.Close()
	_, err = r.Run(b.Context(), "daily", RunOptions{})
	for b.Loop() {
		noError(b, err)
		_, err = r.Run(b.Context(), "daily", RunOptions{})
	}
}
