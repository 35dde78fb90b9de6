package main

import (
	_ "embed"
	"io/fs"
	"os"
)

//go:embed epigram.service
var systemdUnit []byte

// file is an entry of an archive. Its name has forward slashes.
type file struct {
	name string
	mode fs.FileMode
	data []byte
}

// commonFiles returns what all archives hold. native is a program that runs here.
func commonFiles(native string) (files []file, err error) {
	root := os.DirFS(".")
	for _, top := range []string{"README.md", "LICENSE", "docs"} {
		err := fs.WalkDir(root, top, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data, err := fs.ReadFile(root, name)
			files = append(files, file{name, 0o644, data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	for shell, name := range map[string]string{"bash": "epigram.bash", "zsh": "_epigram", "fish": "epigram.fish", "powershell": "epigram.ps1"} {
		script, err := output(nil, native, "completion", shell)
		if err != nil {
			return nil, err
		}
		files = append(files, file{"completions/" + name, 0o644, script})
	}
	return files, nil
}

// targetFiles builds the program, and returns it with what else depends on the target.
func targetFiles(t target, version, work string) ([]file, error) {
	path, err := t.build(version, work)
	if err != nil {
		return nil, err
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text, err := notices(t)
	files := []file{{t.program(), 0o755, program}, {"THIRD-PARTY-NOTICES.txt", 0o644, text}}
	if t.os == "linux" {
		files = append(files, file{"epigram.service", 0o644, systemdUnit})
	}
	return files, err
}
