package store

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"epigram/internal/series"
)

var (
	noon  = time.Date(2020, 5, 22, 12, 0, 0, 0, time.UTC)
	may22 = series.DayOf(noon)
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want one with %q", err, part)
	}
}

func fresh(t *testing.T) *Store {
	t.Helper()
	// Each of these characters means something in a database address.
	s, err := Open(filepath.Join(t.TempDir(), "the state #1 100%"))
	must(t, err)
	t.Cleanup(func() { s.Close() })
	return s
}

// withNext returns the migrations and one more.
func withNext(t *testing.T, script string) fs.FS {
	all := fstest.MapFS{"migrations/999.sql": {Data: []byte(script)}}
	names, err := fs.Glob(migrations, "migrations/*")
	must(t, err)
	for _, name := range names {
		data, err := migrations.ReadFile(name)
		must(t, err)
		all[name] = &fstest.MapFile{Data: data}
	}
	return all
}

func TestMigration(t *testing.T) {
	s := fresh(t)
	must(t, s.SetMark("r", "topic", noon))

	_, err := open(s.dir, withNext(t, "DELETE FROM marks; not SQL"))
	wantError(t, err, "999.sql")

	newer, err := open(s.dir, withNext(t, "ALTER TABLE marks ADD COLUMN note TEXT"))
	must(t, err)
	defer newer.Close()
	if at, err := newer.Mark("r", "topic"); !at.Equal(noon) {
		t.Errorf("after a failed and a good migration the mark is %v, %v", at, err)
	}
	_, err = Open(s.dir)
	wantError(t, err, "a newer epigram wrote it")
}

func TestManyOpenANewStateAtOnce(t *testing.T) {
	dir := t.TempDir()
	var wg sync.WaitGroup
	for range 6 {
		wg.Go(func() {
			s, err := Open(dir)
			if err == nil {
				err = errors.Join(s.SetMark("r", "topic", noon), s.Close())
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
}

func TestADamagedDatabaseIsLeftAlone(t *testing.T) {
	path, junk := filepath.Join(t.TempDir(), databaseName), bytes.Repeat([]byte("junk"), 1000)
	must(t, os.WriteFile(path, junk, 0o600))
	_, err := Open(filepath.Dir(path))
	wantError(t, err, "restore the state folder")
	if now, _ := os.ReadFile(path); !bytes.Equal(now, junk) {
		t.Error("the file was changed")
	}
}

func TestArchiveNoticesAndMendsDamage(t *testing.T) {
	s := fresh(t)
	sum, err := s.Put([]byte("abc"))
	must(t, err)
	if want := "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"; sum != want { // FIPS 180-2, B.1
		t.Errorf("checksum %s", sum)
	}
	must(t, s.AddCopy(&Copy{Source: "s", Files: []File{{SHA256: sum}}}))
	must(t, s.Verify())

	other, err := s.Put([]byte("abd"))
	must(t, err)
	must(t, os.Rename(s.archived(other), s.archived(sum)))
	_, err = s.Get(sum)
	wantError(t, err, "checksum differs")
	wantError(t, s.Verify(), sum)

	_, err = s.Put([]byte("abc"))
	must(t, err)
	if data, err := s.Get(sum); string(data) != "abc" {
		t.Errorf("after mending: %q, %v", data, err)
	}
}

func TestChoosingACopy(t *testing.T) {
	s := fresh(t)
	add := func(known, last series.Day, imported bool) int64 {
		c := &Copy{Source: "s", KnownAt: known.Time(), First: may22 - 100, Last: last, Imported: imported}
		must(t, s.AddCopy(c))
		return c.ID
	}
	want := func(id int64) func(*Copy, error) {
		return func(c *Copy, err error) {
			t.Helper()
			if must(t, err); c == nil && id != 0 || c != nil && c.ID != id {
				t.Errorf("got %+v, want copy %d", c, id)
			}
		}
	}
	want(0)(s.Latest("s"))
	fetched := add(may22, may22, false)
	old := add(may22-10, may22-10, true)
	add(may22+5, may22-20, true) // an old file, though dated late
	want(fetched)(s.Latest("s"))
	want(old)(s.Earliest("s", may22-10))
	want(fetched)(s.Earliest("s", may22-9))
	want(0)(s.Earliest("s", may22+1))

	shorter := add(may22+6, may22-1, false) // accepted by the user
	want(shorter)(s.Latest("s"))
	further := add(may22+1, may22+1, true)
	want(further)(s.Latest("s"))
	want(shorter)(s.LastFetched("s"))
}

func TestPollingDoesNotBuryTheRuns(t *testing.T) {
	s := fresh(t)
	for i, outcome := range []Outcome{Unchanged, Unchanged, Unchanged, Unchanged, Running, Done} {
		run, err := s.StartRun("r", noon.Add(time.Duration(i)*time.Hour))
		must(t, err)
		if run.Outcome, run.Date = outcome, may22; outcome != Running {
			must(t, s.FinishRun(run))
		}
	}
	runs, err := s.Runs("r", 10)
	if len(runs) != 4 || runs[0].Outcome != Done || runs[1].Outcome != Interrupted || runs[2].Times != 3 {
		t.Errorf("got %+v, %v", runs, err)
	}
	if first, err := s.FirstRuns("r", may22, 7); len(first) != 1 || !first[0].Started.Equal(noon) {
		t.Errorf("the date's first run is %+v, %v", first, err)
	}
}

func TestLockExcludesAndTakesTurns(t *testing.T) {
	s := fresh(t)
	unlock, err := s.Lock(t.Context(), "a", func() { t.Error("waited for a free lock") })
	must(t, err)
	if !s.Locked("a") || s.Locked("b") {
		t.Error("Locked is wrong")
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err = s.Lock(ctx, "a", cancel)
	wantError(t, err, "waiting for another run")

	waiting, served := make(chan struct{}), make(chan struct{})
	go func() {
		unlock, err := s.Lock(t.Context(), "a", func() { close(waiting) })
		close(served)
		if err == nil {
			unlock()
		}
	}()
	<-waiting
	unlock()
	unlock, err = s.Lock(t.Context(), "a", nil)
	must(t, err)
	defer unlock()
	select {
	case <-served:
	default:
		t.Error("the one that waited was passed over")
	}
}
