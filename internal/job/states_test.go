package job

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"epigram/internal/series"
	"epigram/internal/simulate"
	"epigram/internal/store"
	"epigram/report"
)

var keepState = flag.String("keep-state", "", "write this version's state into testdata/states/`NAME`")

const (
	keptSources = "{main: {files: [main.csv], counts: daily}, side: {files: [side.csv]}}"
	keptReport  = "title: Kept, method: {ifr: 0.02}, events: [{date: 2025-04-08, label: Lockdown}], " +
		"parts: [{source: main, regions: [Alderwick, Fennland], total: true}, {source: side}], " +
		"deliver: [{mail: {to: [ann@example.org, bob@example.org], attach: [csv]}}]"
)

var keptDate = series.Date(2025, 5, 20)

// simulated returns two regions of the simulation, through a day.
func simulated(last series.Day) string {
	rows := strings.SplitAfter(string(simulate.CSV()), "\n")
	return rows[0] + strings.Join(slices.DeleteFunc(rows[1:], func(row string) bool {
		return row > (last+1).String() || !strings.Contains(row, "Alderwick") && !strings.Contains(row, "Fennland")
	}), "")
}

// makeState leaves an import, a refused delivery, a stale part, a revision and
// a second edition. It returns the state's folder.
func makeState(t *testing.T) string {
	m := newTeam(t, onePart)
	m.configure(keptSources, keptReport)
	m.hands.set(keptDate, 12)
	for name, last := range map[string]series.Day{"old.csv": keptDate - 5, "main.csv": keptDate, "side.csv": keptDate} {
		m.write(name, simulated(last))
	}
	_, _, err := m.Import(t.Context(), "main", ImportOptions{Files: []string{m.path("old.csv")}, KnownAt: (keptDate - 4).Time()})
	noError(t, err)
	m.mail.Script(bob, 550)
	m.run()
	m.hands.set(keptDate+1, 12)
	m.write("side.csv", "")
	for _, revised := range []string{"10", "20"} {
		m.write("main.csv", strings.Replace(simulated(keptDate+1), "2025-03-02,Alderwick,5480000,", "2025-03-02,Alderwick,5480000,"+revised, 1))
		m.run()
	}
	m.Close()
	noError(t, os.RemoveAll(m.path(".epigram/locks")))
	return m.path(".epigram")
}

// Each folder in testdata/states was written by an earlier version, and is never
// changed. Before a release that changes what is stored, add one with -keep-state.
func TestStatesOfThisAndEarlierVersions(t *testing.T) {
	current := makeState(t)
	if *keepState != "" {
		noError(t, os.CopyFS(filepath.Join("testdata", "states", *keepState), os.DirFS(current)))
	}
	kept, _ := filepath.Glob("testdata/states/*")
	if len(kept) == 0 {
		t.Error("testdata/states is empty")
	}
	for _, dir := range append(kept, current) {
		t.Run(filepath.Base(dir), func(t *testing.T) { useState(t, dir) })
	}
}

func useState(t *testing.T, dir string) {
	m := newTeam(t, onePart)
	m.Close()
	noError(t, os.RemoveAll(m.path(".epigram")))
	noError(t, os.CopyFS(m.path(".epigram"), os.DirFS(dir)))
	m.hands.set(keptDate+1, 15)
	m.configure(keptSources, strings.Replace(keptReport, "title: Kept, method: {ifr: 0.02}", "title: Today", 1))
	openWhole(m)

	s, err := m.Status("daily")
	if err != nil || s.LastSuccess.Date != keptDate+1 || len(s.Missing) != 1 {
		t.Fatalf("the status is %+v, %v", s, err)
	}
	editions, err := m.Editions("daily", keptDate+1)
	if err != nil || len(editions) != 2 {
		t.Fatalf("the editions are %+v, %v", editions, err)
	}
	then, err := m.Report(editions[0])
	noError(t, err)
	now := m.regenerate(RegenerateOptions{From: keptDate + 1}).Report
	if now.Title != "Kept" || now.Method.IFR != 0.02 || now.Parts[1].Stale == "" || len(now.Parts[0].Regions) != 2 {
		t.Fatalf("as known gives %q, %+v and %d regions", now.Title, now.Method, len(now.Parts[0].Regions))
	}
	sameFigures(t, now.Parts[0].Regions, then.Parts[0].Regions)
	// The note was archived as text, so no later wording changes it.
	holds(t, m.read("output/daily/2025-05-21/summary.csv"), "the publisher revised")
	holds(t, m.regenerate(RegenerateOptions{From: keptDate - 6}).Report.Remarks[0], "16 May 2025")

	_, err = m.Resend(t.Context(), "daily", ResendOptions{})
	noError(t, err)
	m.states(keptDate, store.Sent, store.Sent)
	// The publisher's last file comes from the archive, since the simulation may have changed since.
	last, err := m.store.LastFetched("main")
	noError(t, err)
	published, err := m.store.Get(last.Files[0].SHA256)
	noError(t, err)
	m.write("main.csv", string(published))
	m.write("side.csv", string(published))
	m.run()
	m.got(ann, 0)
	m.got(bob, 1)
}

// openWhole reads each edition's figures and settings, and makes it again from them.
func openWhole(m *team) {
	noError(m.t, m.store.Verify())
	dates, err := m.Dates("daily", -1)
	if err != nil || len(dates) != 2 {
		m.t.Fatalf("the dates are %+v, %v", dates, err)
	}
	work, err := m.newTask("daily", nil)
	noError(m.t, err)
	for _, last := range dates {
		editions, err := m.Editions("daily", last.Date)
		noError(m.t, err)
		for _, e := range editions {
			then, err := m.Report(e)
			noError(m.t, err)
			p, err := m.planOf(&e.Edition)
			noError(m.t, err)
			now, err := work.compute(p)
			noError(m.t, err)
			for i := range then.Parts {
				sameFigures(m.t, now.Parts[i].Regions, then.Parts[i].Regions)
			}
		}
	}
}

// sameFigures holds counts to be exact. A later version may refine an index, by
// less than 1%, rank the regions otherwise, and add what it likes.
func sameFigures(t *testing.T, now, then []report.Region) {
	if len(now) != 2 || len(then) != 2 {
		t.Fatalf("%d regions, and %d before; want 2", len(now), len(then))
	}
	for _, want := range then {
		if !slices.ContainsFunc(now, func(got report.Region) bool {
			return got.Name == want.Name && got.Cases == want.Cases && math.Abs(got.EPG.Or(-1)-want.EPG.Or(-2)) <= want.EPG.Or(0)/100
		}) {
			t.Errorf("no region is %s with %v cases and EPG %v", want.Name, want.Cases, want.EPG)
		}
	}
}
