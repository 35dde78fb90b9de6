package job

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"testing/fstest"

	"epigram/templates"
)

// wording holds the user's own templates for the report, by their names in the templates folder.
type wording map[string][]byte

// readWording returns the files in dir that replace a template of the report.
func readWording(dir string) (wording, error) {
	if dir == "" {
		return nil, nil
	}
	names, err := fs.Glob(templates.BuiltIn(), "report/*")
	own := wording{}
	for _, name := range names {
		switch text, err := fs.ReadFile(os.DirFS(dir), name); {
		case err == nil:
			own[name] = text
		case !errors.Is(err, fs.ErrNotExist):
			return nil, fmt.Errorf("the templates in %s: %w", dir, err)
		}
	}
	return own, err
}

// templates returns the built-in templates with these in their place.
func (w wording) templates() fs.FS {
	files := fstest.MapFS{} // the standard library's only file system in memory
	for name, text := range w {
		files[name] = &fstest.MapFile{Data: text}
	}
	return templates.With(files)
}
