package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// supplemental is what we use of cldr-core. The maps go by territory code.
type supplemental struct {
	Version struct {
		CLDR string `json:"_cldrVersion"`
	}
	TerritoryContainment map[string]struct {
		Contains []string `json:"_contains"`
	}
	TerritoryInfo map[string]struct {
		Population int `json:"_population,string"`
	}
	CodeMappings map[string]struct {
		Alpha3  string `json:"_alpha3"`
		Numeric string `json:"_numeric"`
	}
}

func readJSON[T any](path string, into *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func readSupplemental(dir string) (supplemental, error) {
	var all struct{ Supplemental supplemental }
	for _, name := range []string{"territoryContainment", "territoryInfo", "codeMappings"} {
		if err := readJSON(filepath.Join(dir, "cldr-core", "supplemental", name+".json"), &all); err != nil {
			return supplemental{}, err
		}
	}
	return all.Supplemental, nil
}

// readNames returns each territory's names in the given languages, the main one first.
func readNames(dir string, languages ...string) (map[string][]string, error) {
	names := map[string][]string{}
	for _, language := range languages {
		var locale struct {
			Main map[string]struct {
				LocaleDisplayNames struct{ Territories map[string]string }
			}
		}
		if err := readJSON(filepath.Join(dir, "cldr-localenames-full", "main", language, "territories.json"), &locale); err != nil {
			return nil, err
		}
		territories := locale.Main[language].LocaleDisplayNames.Territories
		for _, key := range slices.Sorted(maps.Keys(territories)) {
			code, _, _ := strings.Cut(key, "-alt-")
			if name := strings.ReplaceAll(territories[key], " & ", " and "); !slices.Contains(names[code], name) {
				names[code] = append(names[code], name)
			}
		}
	}
	return names, nil
}
