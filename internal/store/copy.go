package store

import (
	"database/sql"
	"fmt"
	"time"

	"epigram/internal/series"
)

// Copy is all the files of a source at one time.
type Copy struct {
	ID      int64
	Source  string
	KnownAt time.Time
	// Imported says that the user brought it; the others were fetched.
	Imported bool
	// First and Last are the oldest and newest day with a count.
	First, Last series.Day
	Weekly      bool
	Files       []File
}

// File is one archived input.
type File struct {
	Role string
	// Location is free of secrets.
	Location  string
	SHA256    string
	Retrieved time.Time
	// Request tells apart addresses whose Location is the same. ETag and
	// LastModified are what the server answered to it.
	Request, ETag, LastModified string
}

// AddCopy indexes a copy whose files have been Put, and sets its ID.
func (s *Store) AddCopy(c *Copy) error {
	return s.write(func(tx *sql.Tx) error {
		err := tx.QueryRow(`INSERT INTO copies (source, known_at, imported, first_day, last_day, weekly)
			VALUES (?, ?, ?, ?, ?, ?) RETURNING id`,
			c.Source, moment(c.KnownAt), c.Imported, day(c.First), day(c.Last), c.Weekly).Scan(&c.ID)
		if err != nil {
			return err
		}
		return putFiles(tx, c)
	})
}

// UpdateVersions records what the servers now call the files of a copy.
func (s *Store) UpdateVersions(c *Copy) error {
	return s.write(func(tx *sql.Tx) error { return putFiles(tx, c) })
}

func putFiles(tx *sql.Tx, c *Copy) error {
	for i, f := range c.Files {
		_, err := tx.Exec(`INSERT INTO copy_files (copy, position, role, location, sha256, retrieved, request, etag, last_modified)
			VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)
			ON CONFLICT DO UPDATE SET request = excluded.request, etag = excluded.etag, last_modified = excluded.last_modified`,
			c.ID, i, f.Role, f.Location, f.SHA256, moment(f.Retrieved), f.Request, f.ETag, f.LastModified)
		if err != nil {
			return err
		}
	}
	return nil
}

// Copy returns the copy with this ID.
func (s *Store) Copy(id int64) (*Copy, error) {
	c, err := s.copy("id = ?", id)
	if c == nil && err == nil {
		err = s.wrap(fmt.Errorf("copy %d is missing; restore the state folder from a backup", id))
	}
	return c, err
}

// LastFetched returns the last good copy that was fetched, or nil.
func (s *Store) LastFetched(source string) (*Copy, error) {
	return s.copy("source = ? AND NOT imported ORDER BY id DESC", source)
}

// Latest returns the last good copy that was fetched, unless an imported one
// reaches further. It is nil if there is neither.
func (s *Store) Latest(source string) (*Copy, error) {
	return s.copy(`source = ?1 AND (imported OR id = (SELECT max(id) FROM copies WHERE source = ?1 AND NOT imported))
		ORDER BY last_day DESC, imported, known_at DESC, id DESC`, source)
}

// Earliest returns the first copy known that covers a date, or nil.
func (s *Store) Earliest(source string, date series.Day) (*Copy, error) {
	return s.copy("source = ? AND ? BETWEEN first_day AND last_day ORDER BY known_at, last_day, id", source, day(date))
}

// Imported returns the copy that was imported for this time and holds this file, or nil.
func (s *Store) Imported(source string, knownAt time.Time, sum string) (*Copy, error) {
	return s.copy(`source = ? AND imported AND known_at = ?
		AND EXISTS (SELECT 1 FROM copy_files WHERE copy = id AND sha256 = ?) ORDER BY id DESC`, source, moment(knownAt), sum)
}

func (s *Store) copy(where string, args ...any) (*Copy, error) {
	c, err := first(s, func(c *Copy) []any {
		return []any{&c.ID, &c.Source, (*moment)(&c.KnownAt), &c.Imported, (*day)(&c.First), (*day)(&c.Last), &c.Weekly}
	}, "SELECT id, source, known_at, imported, first_day, last_day, weekly FROM copies WHERE "+where, args...)
	if c == nil {
		return nil, err
	}
	c.Files, err = list(s, func(f *File) []any {
		return []any{&f.Role, &f.Location, &f.SHA256, (*moment)(&f.Retrieved), &f.Request, &f.ETag, &f.LastModified}
	}, "SELECT role, location, sha256, retrieved, request, etag, last_modified FROM copy_files WHERE copy = ? ORDER BY position", c.ID)
	return c, err
}
