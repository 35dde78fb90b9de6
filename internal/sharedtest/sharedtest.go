// Package sharedtest gives tests the real files that are kept beside the
// repository, in ../shared, because their terms keep them out of it.
package sharedtest

import (
	"os"
	"path/filepath"
	"testing"
)

// Root returns the repository's folder.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for err == nil {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			break
		}
		dir = filepath.Dir(dir)
	}
	t.Fatalf("cannot find go.mod above the test's folder: %v", err)
	return ""
}

// Path returns the path of a shared file, such as "data/ecdc/2020-05-22.csv".
// It skips the test only where the whole folder is absent.
func Path(t testing.TB, name string) string {
	t.Helper()
	shared := filepath.Join(filepath.Dir(Root(t)), "shared")
	if _, err := os.Stat(shared); err != nil {
		t.Skip("needs the real files in ../shared, which is absent")
	}
	return filepath.Join(shared, filepath.FromSlash(name))
}

// Read returns a shared file's content.
func Read(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}
