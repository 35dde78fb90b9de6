// Package templates holds the wording of the report and the mail, the web pages
// and the starter configurations. Users can replace any file.
package templates

import (
	"embed"
	"errors"
	"io/fs"
	"os"
)

//go:embed */*
var builtIn embed.FS

// BuiltIn returns the templates that come with the program.
func BuiltIn() fs.FS { return builtIn }

// From returns the built-in templates, each replaced by the file of the same
// name under dir, if there is one. An empty dir replaces none.
func From(dir string) fs.FS {
	if dir == "" {
		return builtIn
	}
	return With(os.DirFS(dir))
}

// With is like From, for files that are not in a folder.
func With(own fs.FS) fs.FS { return overlay{own} }

type overlay struct{ own fs.FS }

func (o overlay) Open(name string) (fs.File, error) {
	f, err := o.own.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return builtIn.Open(name)
	}
	return f, err
}

// ReadDir lists the built-in files, so that a pattern finds those not replaced too.
func (overlay) ReadDir(name string) ([]fs.DirEntry, error) { return builtIn.ReadDir(name) }
