package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"epigram/internal/place"
)

var licenceFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)|-licen[cs]e`)

// notices gathers the licences of all that is linked into a target's program.
func notices(t target) ([]byte, error) {
	var text bytes.Buffer
	text.WriteString("epigram includes the following works of others, each under the terms below it.\n" +
		"The fonts' terms are with the go-fonts modules. The time zones are IANA's, in the public domain.\n" +
		"Each module's source is at the address that is its name.\n")
	add := func(title string, terms []byte) {
		fmt.Fprintf(&text, "\n%s\n%s\n\n%s\n", strings.Repeat("=", 80), title, bytes.TrimSpace(terms))
	}
	add("Country names and populations (Unicode CLDR)", []byte(place.Notice))

	list, err := t.goCommand("list", "-deps", "-f",
		"{{if .Standard}}Go\t{{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Version}}\t{{.Module.Dir}}{{end}}", "./cmd/epigram")
	if err != nil {
		return nil, err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(list)))) {
		module, dir, ok := strings.Cut(strings.TrimSpace(line), "\t")
		if !ok {
			continue
		}
		names, err := licencesIn(dir)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", module, err)
		}
		for _, name := range names {
			terms, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				return nil, err
			}
			add(module+", "+name, terms)
		}
	}
	return text.Bytes(), nil
}

// licencesIn fails for a module with no licence, which must not be shipped.
func licencesIn(dir string) (names []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.IsDir() && licenceFile.MatchString(entry.Name()) && filepath.Ext(entry.Name()) != ".go" {
			names = append(names, entry.Name())
		}
	}
	if err == nil && len(names) == 0 {
		err = fmt.Errorf("%s has no licence file; find out its terms before shipping it", dir)
	}
	return names, err
}
