package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"text/template"

	"github.com/spf13/cobra"

	"epigram/internal/setting"
	"epigram/templates"
)

const starterSources = "starter/sources"

func initCommand() *cobra.Command {
	var (
		source        string
		withTemplates bool
	)
	cmd := &cobra.Command{
		Use:   "init",
		Short: "Write a starter configuration",
		Long:  "Write a commented configuration. With no --source it runs offline at once.\nNo file is ever overwritten.\n\nThe sources:\n",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			file, out := cmd.Flag("config").Value.String(), cmd.OutOrStdout()
			text, err := starterConfig(strings.ToLower(source), withTemplates)
			if err != nil {
				return err
			}
			written, err := createFile(file, text)
			switch {
			case err != nil:
				return err
			case written:
				fmt.Fprintln(out, "Wrote", printable(file))
			case !withTemplates || cmd.Flags().Changed("source"):
				return fmt.Errorf("%s exists, and is left as it is; name another file with --config, or move it away", file)
			}
			if withTemplates {
				if err := copyTemplates(out, filepath.Join(filepath.Dir(file), "templates")); err != nil {
					return err
				}
			}
			switch {
			case !written:
				fmt.Fprintf(out, "%s is left as it is. To use the templates, it needs the line: templates: templates\n", printable(file))
			case cmd.Flags().Changed("config"):
				fmt.Fprintf(out, "Next, with the same --config: `epigram run` makes a report, and `epigram serve` shows it.\n")
			default:
				fmt.Fprintln(out, "Next: `epigram run` makes a report, and `epigram serve` shows it.")
			}
			return nil
		},
	}
	for _, name := range starterNames() {
		// A starter's first line says what it is.
		text, _ := starterSource(name)
		about, _, _ := strings.Cut(strings.TrimPrefix(text, "# "), "\n")
		cmd.Long += fmt.Sprintf("  %-11s %s\n", name, about)
	}
	cmd.Flags().StringVar(&source, "source", "simulation", "start from the source with this `NAME`")
	cmd.Flags().BoolVar(&withTemplates, "templates", false, "copy the templates of the report, the mail and the page out, for editing")
	_ = cmd.RegisterFlagCompletionFunc("source", cobra.FixedCompletions(starterNames(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func starterNames() (names []string) {
	entries, _ := fs.ReadDir(templates.BuiltIn(), starterSources)
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".yaml"))
	}
	return names
}

func starterSource(name string) (string, error) {
	text, err := fs.ReadFile(templates.BuiltIn(), starterSources+"/"+name+".yaml")
	if err != nil {
		return "", setting.Bad("--source", "no source is named %q; use %s", name, setting.Or(starterNames()))
	}
	return string(text), nil
}

func starterConfig(name string, withTemplates bool) ([]byte, error) {
	source, err := starterSource(name)
	if err != nil {
		return nil, err
	}
	t, err := template.ParseFS(templates.BuiltIn(), "starter/config.yaml")
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = t.Execute(&text, struct {
		Source    string
		Templates bool
	}{source, withTemplates})
	return text.Bytes(), err
}

// copyTemplates writes into dir those that it lacks.
func copyTemplates(out io.Writer, dir string) error {
	return fs.WalkDir(templates.BuiltIn(), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case name == path.Dir(starterSources):
			return fs.SkipDir
		case err != nil || entry.IsDir():
			return err
		}
		text, err := fs.ReadFile(templates.BuiltIn(), name)
		if err != nil {
			return err
		}
		file := filepath.Join(dir, filepath.FromSlash(name))
		written, err := createFile(file, text)
		if written {
			fmt.Fprintln(out, "Wrote", printable(file))
		} else if err == nil {
			fmt.Fprintln(out, "Kept your", printable(file))
		}
		return err
	})
}

// createFile writes a new file. It reports false if the name is taken.
func createFile(name string, data []byte) (bool, error) {
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return false, err
	}
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if errors.Is(err, fs.ErrExist) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Close()); err != nil {
		_ = os.Remove(name)
	}
	return err == nil, err
}
