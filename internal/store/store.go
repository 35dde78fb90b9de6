// Package store keeps the state folder: an archive of every input under its
// checksum, and a SQLite index of copies, editions, runs and deliveries.
//
// Its methods take no context, because a record must be written even when the
// run that makes it has been told to stop.
package store

import (
	"database/sql"
	"embed"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	_ "modernc.org/sqlite" // the driver
)

// Migration n, in the order of the names, takes the schema to version n. One
// that has been released is never changed.
//
//go:embed migrations/*.sql
var migrations embed.FS

const (
	databaseName = "epigram.db"
	archiveName  = "archive"
	locksName    = "locks"
)

// Store is an open state folder. Many goroutines and processes may use one folder.
type Store struct {
	dir string
	db  *sql.DB
}

// Open opens the state folder, creating or upgrading it as needed.
func Open(dir string) (*Store, error) { return open(dir, migrations) }

// Exists reports whether dir holds a state.
func Exists(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, databaseName))
	return err == nil
}

func open(dir string, migrations fs.FS) (*Store, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	s := &Store{dir: dir}
	for _, sub := range []string{archiveName, locksName} {
		if err := os.MkdirAll(filepath.Join(dir, sub), 0o750); err != nil {
			return nil, fmt.Errorf("cannot make the state folder: %w; check the setting state", err)
		}
	}
	// SQLite's rollback journal, unlike WAL, leaves one file that is whole at
	// rest and needs no shared memory.
	address := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(dir, databaseName)), "/"),
		RawQuery: "_pragma=busy_timeout(30000)&_pragma=foreign_keys(1)&_txlock=immediate",
	}
	if s.db, err = sql.Open("sqlite", address.String()); err != nil {
		return nil, s.wrap(err)
	}
	s.db.SetMaxOpenConns(1)
	if err := s.migrate(migrations); err != nil {
		_ = s.db.Close()
		return nil, err
	}
	return s, nil
}

// Close releases the database.
func (s *Store) Close() error { return s.db.Close() }

func (s *Store) migrate(migrations fs.FS) error {
	names, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return err
	}
	var version int
	if err := s.db.QueryRow("PRAGMA user_version").Scan(&version); err != nil || version == len(names) {
		return s.wrap(err)
	}
	return s.write(func(tx *sql.Tx) error {
		// Another process may have been quicker.
		if err := tx.QueryRow("PRAGMA user_version").Scan(&version); err != nil {
			return err
		}
		if version > len(names) || version < 0 {
			return fmt.Errorf("a newer epigram wrote it (schema %d; this one knows up to %d); upgrade epigram", version, len(names))
		}
		for _, name := range names[version:] {
			script, err := fs.ReadFile(migrations, name)
			if err == nil {
				_, err = tx.Exec(string(script))
			}
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
		_, err := tx.Exec(fmt.Sprintf("PRAGMA user_version = %d", len(names)))
		return err
	})
}
