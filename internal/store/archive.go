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
	if s.read(sum, io.Discard) == nil {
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
