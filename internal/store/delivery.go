package store

import (
	"database/sql"
	"time"

	"epigram/internal/series"
)

// Delivery is the one entry for a report, a date and a destination.
type Delivery struct {
	Report      string
	Date        series.Day
	Destination string
	Edition     int
	State       State
	// Asked says that the user asked for this very edition to be sent.
	Asked    bool
	Attempts int
	// Unconfirmed counts the attempts that may have arrived.
	Unconfirmed int
	// Final says of a refusal that no run is to try again unasked.
	Final   bool
	Updated time.Time
	// Message says why it was not sent.
	Message string
}

// State is how far a delivery has come.
type State string

// The states.
const (
	Pending  State = "pending"
	Sent     State = "sent"
	Skipped  State = "skipped"  // the destination wants changes only, and there was none
	Retrying State = "retrying" // a passing fault; the next run tries again
	Refused  State = "refused"  // a permanent fault, which someone must mend
	Dropped  State = "dropped"  // the destination left the configuration first
)

// Missing reports whether a destination should have the report and does not.
func (s State) Missing() bool { return s == Pending || s == Retrying || s == Refused }

// Owe records that the destinations that have not had a date's report are to
// get this edition of it.
func (s *Store) Owe(e *Edition, destinations []string, now time.Time) error {
	return s.write(func(tx *sql.Tx) error { return owe(tx, e, destinations, now) })
}

func owe(tx *sql.Tx, e *Edition, destinations []string, now time.Time) error {
	for _, destination := range destinations {
		_, err := tx.Exec(`INSERT INTO deliveries (report, date, destination, edition, state, updated) VALUES (?, ?, ?, ?, 'pending', ?)
			ON CONFLICT DO UPDATE SET edition = excluded.edition, state = iif(state IN ('skipped', 'dropped'), 'pending', state)
			WHERE state != 'sent' AND NOT asked AND (edition != excluded.edition OR state = 'dropped')`,
			e.Report, day(e.Date), destination, e.Number, moment(now))
		if err != nil {
			return err
		}
	}
	return nil
}

// SaveDelivery writes a delivery's entry, with a receipt if it was sent.
func (s *Store) SaveDelivery(d *Delivery) error {
	return s.write(func(tx *sql.Tx) error {
		_, err := tx.Exec("REPLACE INTO deliveries ("+deliveryColumns+") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
			d.Report, day(d.Date), d.Destination, d.Edition, d.State, d.Asked, d.Attempts, d.Unconfirmed, d.Final, moment(d.Updated), d.Message)
		if err == nil && d.State == Sent {
			_, err = tx.Exec("INSERT INTO receipts (report, date, destination, edition, at) VALUES (?, ?, ?, ?, ?)",
				d.Report, day(d.Date), d.Destination, d.Edition, moment(d.Updated))
		}
		return err
	})
}

const (
	deliveryColumns  = "report, date, destination, edition, state, asked, attempts, unconfirmed, final, updated, message"
	selectDeliveries = "SELECT " + deliveryColumns + " FROM deliveries WHERE report = ? AND "
)

func deliveryFields(d *Delivery) []any {
	return []any{
		&d.Report, (*day)(&d.Date), &d.Destination, &d.Edition, &d.State, &d.Asked,
		&d.Attempts, &d.Unconfirmed, &d.Final, (*moment)(&d.Updated), &d.Message,
	}
}

// Deliveries returns the entries of a date.
func (s *Store) Deliveries(report string, date series.Day) ([]Delivery, error) {
	return list(s, deliveryFields, selectDeliveries+"date = ? ORDER BY destination", report, day(date))
}

// Missing returns the entries of all dates whose State is Missing, the oldest first.
func (s *Store) Missing(report string) ([]Delivery, error) {
	return list(s, deliveryFields, selectDeliveries+"state IN (?, ?, ?) ORDER BY date, destination", report, Pending, Retrying, Refused)
}

// Receipt says that a destination got an edition.
type Receipt struct {
	Date        series.Day
	Destination string
	Edition     int
	At          time.Time
	// Result is the edition's.
	Result string
}

const selectReceipts = `SELECT r.date, destination, edition, at, result FROM receipts r
	JOIN editions e ON e.report = r.report AND e.date = r.date AND e.number = r.edition WHERE r.report = ? AND `

func receiptFields(r *Receipt) []any {
	return []any{(*day)(&r.Date), &r.Destination, &r.Edition, (*moment)(&r.At), &r.Result}
}

// Receipts returns who got which edition of a date, in the order of sending.
func (s *Store) Receipts(report string, date series.Day) ([]Receipt, error) {
	return list(s, receiptFields, selectReceipts+"r.date = ? ORDER BY id", report, day(date))
}

// ReceiptsOf returns what a destination got for the newest date, up to through,
// for which it got anything. The last sent comes first.
func (s *Store) ReceiptsOf(report, destination string, through series.Day) ([]Receipt, error) {
	return list(s, receiptFields, selectReceipts+`destination = ?2
		AND r.date = (SELECT max(date) FROM receipts WHERE report = ?1 AND destination = ?2 AND date <= ?3) ORDER BY id DESC`,
		report, destination, day(through))
}
