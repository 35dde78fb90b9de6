package store

import (
	"database/sql"
	"errors"
	"time"

	"epigram/internal/series"
)

// Run is one daily job of one report.
type Run struct {
	ID                int64
	Report            string
	Started, Finished time.Time
	Outcome           Outcome
	// Date and Edition are those of the report, if the run got that far.
	Date    series.Day
	Edition int
	Message string
	// Times is how many runs in a row ended just so. Only the last is kept, so
	// that polling does not bury the others.
	Times int
}

// Outcome is how a run ended.
type Outcome string

// The outcomes.
const (
	Running     Outcome = "running"
	Done        Outcome = "done"
	Unchanged   Outcome = "unchanged"   // nothing to build or send
	Undelivered Outcome = "undelivered" // built, but not delivered to everyone
	Failed      Outcome = "failed"
	Interrupted Outcome = "interrupted"
)

// StartRun records the start of a run. The caller holds the report's lock, so
// any run still recorded as running was killed.
func (s *Store) StartRun(report string, now time.Time) (*Run, error) {
	run := &Run{Report: report, Started: now, Outcome: Running, Times: 1}
	return run, s.write(func(tx *sql.Tx) error {
		if _, err := tx.Exec("UPDATE runs SET outcome = ? WHERE report = ? AND outcome = ?", Interrupted, report, Running); err != nil {
			return err
		}
		return tx.QueryRow("INSERT INTO runs (report, started, outcome) VALUES (?, ?, ?) RETURNING id", report, moment(now), Running).Scan(&run.ID)
	})
}

// FinishRun records how a run ended.
func (s *Store) FinishRun(run *Run) error {
	return s.write(func(tx *sql.Tx) error {
		// A date's first run stays, because it tells when the data appeared.
		var earlier int
		err := tx.QueryRow(`DELETE FROM runs WHERE id = (SELECT max(id) FROM runs WHERE report = ?1 AND id < ?2)
			AND outcome = ?3 AND outcome != 'done' AND date = ?4 AND edition = ?5 AND message = ?6
			AND (date = '' OR id > (SELECT min(id) FROM runs WHERE report = ?1 AND date = ?4)) RETURNING times`,
			run.Report, run.ID, run.Outcome, day(run.Date), run.Edition, run.Message).Scan(&earlier)
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return err
		}
		run.Times = earlier + 1
		_, err = tx.Exec("UPDATE runs SET finished = ?, outcome = ?, date = ?, edition = ?, message = ?, times = ? WHERE id = ?",
			moment(run.Finished), run.Outcome, day(run.Date), run.Edition, run.Message, run.Times, run.ID)
		return err
	})
}

const selectRuns = "SELECT id, report, started, finished, outcome, date, edition, message, times FROM runs WHERE report = ? "

func runFields(r *Run) []any {
	return []any{&r.ID, &r.Report, (*moment)(&r.Started), (*moment)(&r.Finished), &r.Outcome, (*day)(&r.Date), &r.Edition, &r.Message, &r.Times}
}

// Runs returns up to limit runs, the newest first.
func (s *Store) Runs(report string, limit int) ([]Run, error) {
	return list(s, runFields, selectRuns+"ORDER BY id DESC LIMIT ?", report, limit)
}

// LastSuccess returns the last run that ended with a report, delivered or not, or nil.
func (s *Store) LastSuccess(report string) (*Run, error) {
	return first(s, runFields, selectRuns+"AND outcome IN (?, ?, ?) ORDER BY id DESC", report, Done, Unchanged, Undelivered)
}

// FirstRuns returns the first run of each of up to limit dates that are not
// after through, the newest date first.
func (s *Store) FirstRuns(report string, through series.Day, limit int) ([]Run, error) {
	return list(s, runFields, selectRuns+`AND id IN (SELECT min(id) FROM runs WHERE report = ?1 AND date != '' AND date <= ?2
		GROUP BY date ORDER BY date DESC LIMIT ?3) ORDER BY date DESC`, report, day(through), limit)
}

// Mark returns the time set for a report's topic, or the zero time.
func (s *Store) Mark(report, topic string) (time.Time, error) {
	at, err := first(s, func(m *moment) []any { return []any{m} }, "SELECT at FROM marks WHERE report = ? AND topic = ?", report, topic)
	if at == nil {
		return time.Time{}, err
	}
	return time.Time(*at), nil
}

// SetMark sets the time of a report's topic.
func (s *Store) SetMark(report, topic string, at time.Time) error {
	return s.exec("INSERT INTO marks (report, topic, at) VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET at = excluded.at", report, topic, moment(at))
}

// ClearMark forgets a report's topic.
func (s *Store) ClearMark(report, topic string) error {
	return s.exec("DELETE FROM marks WHERE report = ? AND topic = ?", report, topic)
}
