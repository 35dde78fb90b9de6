package store

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"epigram/internal/atomicfile"
)

// Sum returns the checksum under which data is archived: SHA-256, in hex.
func Sum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func (s *Store) archived(sum string) string { return filepath.Join(s.dir, archiveName, sum+".gz") }

// Put archives data and returns its checksum. It mends a damaged file of the same content.
func (s *Store) Put(data []byte) (string, error) {
	sum := Sum(data)
	if s.Has(sum) {
		return sum, nil
	}
	s.sweep()
	err := atomicfile.Write(s.archived(sum), func(w io.Writer) error {
		z := gzip.NewWriter(w)
		_, err := z.Write(data)
		return errors.Join(err, z.Close())
	})
	if err != nil {
		return "", fmt.Errorf("cannot add to the archive: %s", strings.ReplaceAll(err.Error(), "\n", "; "))
	}
	return sum, nil
}

// Has reports whether the archive holds a sound file under a checksum.
func (s *Store) Has(sum string) bool { return s.read(sum, io.Discard) == nil }

// Verify checks the database, and every archived file that it names.
func (s *Store) Verify() error {
	text := func(s *string) []any { return []any{s} }
	verdict, err := list(s, text, "PRAGMA quick_check(1)")
	if err != nil {
		return err
	}
	if verdict[0] != "ok" {
		return s.wrap(errors.New("it is damaged; restore the state folder from a backup"))
	}
	sums, err := list(s, text, "SELECT sha256 FROM copy_files UNION SELECT plan FROM editions UNION SELECT result FROM editions")
	if damaged := slices.DeleteFunc(sums, s.Has); len(damaged) > 0 {
		return fmt.Errorf("archived files are missing or damaged (%d), such as %s; restore them from a backup", len(damaged), s.archived(damaged[0]))
	}
	return err
}

// Get returns what was archived under a checksum, having checked that it still matches.
func (s *Store) Get(sum string) ([]byte, error) {
	var data bytes.Buffer
	if err := s.read(sum, &data); err != nil {
		return nil, fmt.Errorf("the archived file %s is missing or damaged (%w); restore it from a backup", s.archived(sum), err)
	}
	return data.Bytes(), nil
}

func (s *Store) read(sum string, w io.Writer) error {
	f, err := os.Open(s.archived(sum))
	if err != nil {
		return errors.Unwrap(err)
	}
	defer f.Close()
	z, err := gzip.NewReader(f)
	if err != nil {
		return err
	}
	hash := sha256.New()
	if _, err := io.Copy(io.MultiWriter(w, hash), z); err != nil {
		return err
	}
	if hex.EncodeToString(hash.Sum(nil)) != sum {
		return errors.New("its checksum differs")
	}
	return nil
}

// sweep removes what killed processes left half-written. A recent file may be
// another process's work in hand.
func (s *Store) sweep() {
	dir := filepath.Join(s.dir, archiveName)
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), atomicfile.TempPrefix) {
			continue
		}
		if info, err := e.Info(); err == nil && time.Since(info.ModTime()) > time.Hour {
			_ = os.Remove(filepath.Join(dir, e.Name()))
		}
	}
}
