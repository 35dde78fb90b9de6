package store

import (
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"epigram/internal/series"
)

// write runs change in one transaction.
func (s *Store) write(change func(*sql.Tx) error) error {
	tx, err := s.db.Begin()
	if err != nil {
		return s.wrap(err)
	}
	defer func() { _ = tx.Rollback() }()
	if err := change(tx); err != nil {
		return s.wrap(err)
	}
	return s.wrap(tx.Commit())
}

func (s *Store) exec(statement string, args ...any) error {
	_, err := s.db.Exec(statement, args...)
	return s.wrap(err)
}

// list reads each row of a query into the places that fields names.
func list[T any](s *Store, fields func(*T) []any, query string, args ...any) ([]T, error) {
	rows, err := s.db.Query(query, args...)
	if err != nil {
		return nil, s.wrap(err)
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		var row T
		if err := rows.Scan(fields(&row)...); err != nil {
			return nil, s.wrap(err)
		}
		all = append(all, row)
	}
	return all, s.wrap(rows.Err())
}

// first returns the first row of a query, or nil.
func first[T any](s *Store, fields func(*T) []any, query string, args ...any) (*T, error) {
	rows, err := list(s, fields, query+" LIMIT 1", args...)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	return &rows[0], nil
}

// wrap names the database in an error, and says what to do.
func (s *Store) wrap(err error) error {
	if err == nil {
		return nil
	}
	fix := ""
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		switch e.Code() & 0xff {
		case sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB:
			fix = "; restore the state folder from a backup"
		case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY:
			fix = "; check that the disk has room and that this user may write to the folder"
		}
	}
	return fmt.Errorf("%s: %w%s", filepath.Join(s.dir, databaseName), err, fix)
}

// day and moment keep days and times as text that sorts, and that people can read.
type (
	day    series.Day
	moment time.Time
)

func (d day) Value() (driver.Value, error) { return series.Day(d).String(), nil }

func (d *day) Scan(value any) error {
	text, _ := value.(string)
	return (*series.Day)(d).UnmarshalText([]byte(text))
}

func (m moment) Value() (driver.Value, error) {
	if time.Time(m).IsZero() {
		return "", nil
	}
	return time.Time(m).UTC().Format(time.RFC3339), nil
}

func (m *moment) Scan(value any) error {
	text, _ := value.(string)
	if text == "" {
		return nil
	}
	return (*time.Time)(m).UnmarshalText([]byte(text))
}
