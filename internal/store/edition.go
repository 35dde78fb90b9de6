package store

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"time"

	"epigram/internal/series"
)

// Edition is one result for a report and date. They are numbered from 1.
type Edition struct {
	Report string
	Date   series.Day
	Number int
	Origin Origin
	Made   time.Time
	// Fingerprint is equal for editions made from the same data and settings.
	Fingerprint string
	// Plan and Result are checksums in the archive: of all that the edition was
	// made from, and of its report.json.
	Plan, Result string
	Files        Outputs
}

// Origin is what made an edition.
type Origin string

// The origins.
const (
	OriginRun     Origin = "run"
	OriginAsKnown Origin = "as-known"
	OriginLatest  Origin = "latest"
)

// Output is a file in an edition's folder. Name has forward slashes.
type Output struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Outputs are kept as JSON.
type Outputs []Output

// Value makes Outputs a driver.Valuer.
func (o Outputs) Value() (driver.Value, error) {
	text, err := json.Marshal(o)
	return string(text), err
}

// Scan makes Outputs a sql.Scanner.
func (o *Outputs) Scan(value any) error {
	text, _ := value.(string)
	return json.Unmarshal([]byte(text), o)
}

// AddEdition records an edition and, in the same step, that it is owed to the
// destinations, so that no crash leaves a report that nobody is waiting for.
func (s *Store) AddEdition(e *Edition, destinations []string) error {
	return s.write(func(tx *sql.Tx) error {
		_, err := tx.Exec(`INSERT INTO editions (`+editionColumns+`) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
			e.Report, day(e.Date), e.Number, e.Origin, moment(e.Made), e.Fingerprint, e.Plan, e.Result, e.Files)
		if err != nil {
			return err
		}
		return owe(tx, e, destinations, e.Made)
	})
}

// UpdateFiles records the files of an edition whose folder was made again.
func (s *Store) UpdateFiles(e *Edition) error {
	return s.exec("UPDATE editions SET files = ? WHERE report = ? AND date = ? AND number = ?", e.Files, e.Report, day(e.Date), e.Number)
}

const (
	editionColumns = "report, date, number, origin, made, fingerprint, plan, result, files"
	selectEditions = "SELECT " + editionColumns + " FROM editions e WHERE report = ? AND "
)

func editionFields(e *Edition) []any {
	return []any{&e.Report, (*day)(&e.Date), &e.Number, &e.Origin, (*moment)(&e.Made), &e.Fingerprint, &e.Plan, &e.Result, &e.Files}
}

// Editions returns a date's editions, the first first.
func (s *Store) Editions(report string, date series.Day) ([]Edition, error) {
	return list(s, editionFields, selectEditions+"date = ? ORDER BY number", report, day(date))
}

// LastEdition returns a date's last edition, or nil.
func (s *Store) LastEdition(report string, date series.Day) (*Edition, error) {
	return first(s, editionFields, selectEditions+"date = ? ORDER BY number DESC", report, day(date))
}

// LastEditions returns the last edition of up to limit dates, the newest date
// first. A negative limit is none.
func (s *Store) LastEditions(report string, limit int) ([]Edition, error) {
	return list(s, editionFields, selectEditions+
		"number = (SELECT max(number) FROM editions WHERE report = e.report AND date = e.date) ORDER BY date DESC LIMIT ?", report, limit)
}

// byRun holds for an edition that a run made, or found made and took as its own.
const byRun = `(origin = 'run' OR EXISTS (SELECT 1 FROM runs WHERE report = e.report AND date = e.date AND edition = e.number))`

// FirstByRun returns the edition of the first run that made a date's report, or nil.
func (s *Store) FirstByRun(report string, date series.Day) (*Edition, error) {
	return first(s, editionFields, selectEditions+"date = ? AND "+byRun+" ORDER BY number", report, day(date))
}

// Before returns the report that readers saw before a date, or nil: of the
// newest earlier date with a run, the last edition sent, or else the last made.
func (s *Store) Before(report string, date series.Day) (*Edition, error) {
	return first(s, editionFields, selectEditions+"date < ? AND "+byRun+` ORDER BY date DESC,
		EXISTS (SELECT 1 FROM deliveries WHERE report = e.report AND date = e.date AND edition = e.number AND state = 'sent') DESC,
		number DESC`, report, day(date))
}
