package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"testing"
)

// tree returns each file's content under dir, and "/" for each folder.
func tree(t *testing.T, dir string) map[string]string {
	t.Helper()
	found := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, e fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		data := []byte("/")
		if !e.IsDir() {
			data, err = os.ReadFile(filepath.Join(dir, path))
		}
		found[path] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func writing(text string, then error) func(string) error {
	return func(stage string) error {
		return errors.Join(os.Mkdir(filepath.Join(stage, "png"), 0o755),
			Write(filepath.Join(stage, "png", text), Bytes([]byte(text))),
			Write(filepath.Join(stage, "a"), Bytes([]byte(text))), then)
	}
}

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a")
	if err := Write(path, Bytes([]byte("old"))); err != nil {
		t.Fatal(err)
	}
	err := Write(path, func(w io.Writer) error { return errors.Join(Bytes(make([]byte, 1<<17))(w), io.ErrShortWrite) })
	if got := tree(t, dir); !errors.Is(err, io.ErrShortWrite) || !maps.Equal(got, map[string]string{"a": "old"}) {
		t.Errorf("%v, %v", err, got)
	}
}

func TestFill(t *testing.T) {
	root := t.TempDir()
	dir := filepath.Join(root, "x", "y")
	if _, err := Fill(dir, writing("0", io.ErrShortWrite)); err == nil || len(tree(t, root)) > 0 {
		t.Fatalf("a failure left %v (%v)", tree(t, root), err)
	}
	for _, text := range []string{"1", "2"} {
		if names, err := Fill(dir, writing(text, nil)); err != nil || len(names) != 2 {
			t.Fatal(names, err)
		}
	}
	if _, err := Fill(dir, writing("3", io.ErrShortWrite)); err == nil {
		t.Fatal("no error")
	}
	want := map[string]string{"x": "/", "x/y": "/", "x/y/a": "2", "x/y/png": "/", "x/y/png/1": "1", "x/y/png/2": "2"}
	if got := tree(t, root); !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
