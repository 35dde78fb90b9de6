// Package job is one run from end to end. The commands, the scheduler and the
// web page all call it.
package job

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // logos
	_ "image/png"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"epigram/internal/config"
	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/source"
	"epigram/report"
)

// Recipe is every setting that shapes a report. It is archived with each run, so
// it holds no path and no secret, and its JSON form must stay readable.
type Recipe struct {
	report.Cover
	LogoImage []byte             `json:"logo,omitempty"`
	Method    report.Method      `json:"method"`
	Layout    report.Layout      `json:"layout"`
	Parts     []config.Part      `json:"parts"`
	Events    []config.Event     `json:"events,omitempty"`
	Sources   map[string]Reading `json:"sources"`
	Wording   wording            `json:"wording,omitempty"`
}

// Reading is how one source is read.
type Reading struct {
	source.Options
	Simulated bool   `json:"simulated,omitempty"`
	Credit    string `json:"credit,omitempty"`
}

// ReadingOf returns the settings of a source that bear on its data.
func ReadingOf(s *config.Source) Reading {
	return Reading{Options: s.Read, Simulated: s.Simulate, Credit: s.Credit}
}

// NewRecipe returns the recipe of a configured report, with the commentary for a date.
func NewRecipe(cfg *config.Config, name string, date series.Day) (Recipe, error) {
	r := cfg.Reports[name]
	recipe := Recipe{
		Cover:  report.Cover{Name: name, Title: r.Title, Team: r.Team},
		Method: r.Method, Layout: r.Layout, Parts: r.Parts, Events: r.Events,
		Sources: map[string]Reading{},
	}
	for _, s := range r.SourceNames() {
		recipe.Sources[s] = ReadingOf(cfg.Sources[s])
	}
	var err error
	if recipe.LogoImage, err = readLogo(string(r.Logo)); err != nil {
		return Recipe{}, setting.Bad("reports."+name+".logo", "%v", err)
	}
	if recipe.Wording, err = readWording(string(cfg.Templates)); err != nil {
		return Recipe{}, err
	}
	if recipe.Commentary, err = readCommentary(string(r.Commentary), date); err != nil {
		return Recipe{}, err
	}
	return recipe, nil
}

// UnmarshalJSON gives the settings that are newer than an archived recipe their defaults.
func (r *Recipe) UnmarshalJSON(data []byte) error {
	type plain Recipe
	*r = Recipe{Method: report.DefaultMethod(), Layout: report.DefaultLayout()}
	return json.Unmarshal(data, (*plain)(r))
}

const maxLogoBytes = 500_000 // so that the PDF stays small enough to mail

func readLogo(path string) ([]byte, error) {
	if path == "" {
		return nil, nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if len(data) > maxLogoBytes {
		return nil, fmt.Errorf("%s is over %d kB; scale it down", path, maxLogoBytes/1000)
	}
	if _, kind, err := image.Decode(bytes.NewReader(data)); err != nil || kind != "png" && kind != "jpeg" {
		return nil, fmt.Errorf("%s is not a whole PNG or JPEG image", path)
	}
	return data, nil
}

// readCommentary returns the text of dir/DATE.txt or .md, or "" if there is none.
func readCommentary(dir string, date series.Day) (string, error) {
	if dir == "" {
		return "", nil
	}
	for _, extension := range []string{".txt", ".md"} {
		path := filepath.Join(dir, date.String()+extension)
		data, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err == nil {
			data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
		}
		if err != nil {
			return "", fmt.Errorf("the commentary: %w", err)
		}
		if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
			return "", fmt.Errorf("%s is not UTF-8; save it as UTF-8 text", path)
		}
		return strings.TrimSpace(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))), nil
	}
	return "", nil
}
