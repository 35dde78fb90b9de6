package job

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"epigram/internal/atomicfile"
	"epigram/internal/series"
	"epigram/internal/store"
)

// In output/<report>, the folder <date> holds the date's last edition, and
// <date>.edition-<n> each earlier one. A folder that is not what the record
// says becomes <date>.replaced. No folder is ever overwritten or removed.

func (r *Runner) shelf(report string) string { return filepath.Join(string(r.cfg.Output), report) }

func (r *Runner) mainFolder(e *store.Edition) string {
	return filepath.Join(r.shelf(e.Report), e.Date.String())
}

func (r *Runner) sideFolder(e *store.Edition) string {
	return fmt.Sprintf("%s.edition-%d", r.mainFolder(e), e.Number)
}

// stagingFolder is where an edition's files are written. The report's lock keeps it private.
func (r *Runner) stagingFolder(e *store.Edition) string {
	return filepath.Join(r.shelf(e.Report), fmt.Sprintf("%s%s.%d", atomicfile.TempPrefix, e.Date, e.Number))
}

// folder returns where an edition belongs.
func (r *Runner) folder(e *store.Edition) (string, error) {
	last, err := r.store.LastEdition(e.Report, e.Date)
	if last != nil && last.Number == e.Number {
		return r.mainFolder(e), nil
	}
	return r.sideFolder(e), err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// present reports whether dir has a file of each name in an edition.
func present(dir string, e *store.Edition) bool {
	return !slices.ContainsFunc(e.Files, func(f store.Output) bool { return !exists(filepath.Join(dir, f.Name)) })
}

// intact reports whether dir has an edition's files just as they were written.
func intact(dir string, e *store.Edition) bool {
	return !slices.ContainsFunc(e.Files, func(f store.Output) bool {
		sum, err := sumFile(filepath.Join(dir, f.Name))
		return err != nil || sum != f.SHA256
	})
}

func sumFile(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), err
}

func listFiles(dir string) (store.Outputs, error) {
	var files store.Outputs
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		sum, err := sumFile(filepath.Join(dir, name))
		files = append(files, store.Output{Name: name, SHA256: sum})
		return err
	})
	return files, err
}

// setAside moves what is at dir to the name wanted or, if that is empty or
// taken, to a free one. It returns the new name, or "" if nothing was there.
func setAside(dir, wanted string) (string, error) {
	if !exists(dir) {
		return "", nil
	}
	if wanted == "" || exists(wanted) {
		wanted = dir + ".replaced"
		for n := 2; exists(wanted); n++ {
			wanted = fmt.Sprintf("%s.replaced-%d", dir, n)
		}
	}
	if err := os.Rename(dir, wanted); err != nil {
		return "", fmt.Errorf("cannot move the earlier folder aside: %w; close any file that is open in it", err)
	}
	return wanted, nil
}

// tidy finishes or undoes what a killed process left in the report's folder.
func (t *task) tidy() error {
	entries, _ := os.ReadDir(t.shelf(t.name))
	for _, entry := range entries {
		rest, staged := strings.CutPrefix(entry.Name(), atomicfile.TempPrefix)
		day, _, _ := strings.Cut(rest, ".")
		date, err := series.ParseDay(day)
		if !staged || err != nil {
			continue
		}
		last, err := t.store.LastEdition(t.name, date)
		if err != nil {
			return err
		}
		dir := filepath.Join(t.shelf(t.name), entry.Name())
		if last != nil && !exists(t.mainFolder(last)) {
			if dir == t.stagingFolder(last) && intact(dir, last) {
				err = os.Rename(dir, t.mainFolder(last))
			} else if exists(t.sideFolder(last)) {
				err = os.Rename(t.sideFolder(last), t.mainFolder(last))
			}
		}
		if err := cmp.Or(err, os.RemoveAll(dir)); err != nil {
			return err
		}
	}
	return nil
}
