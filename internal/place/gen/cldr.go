package main

import (
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// supplemental is what we use of CLDR's supplementalData.xml.
type supplemental struct {
	Groups []struct {
		Type     string `xml:"type,attr"`
		Contains string `xml:"contains,attr"`
		Status   string `xml:"status,attr"`
	} `xml:"territoryContainment>group"`
	Territories []struct {
		Type       string `xml:"type,attr"`
		Population int    `xml:"population,attr"`
	} `xml:"territoryInfo>territory"`
	Codes []struct {
		Type    string `xml:"type,attr"`
		Alpha3  string `xml:"alpha3,attr"`
		Numeric string `xml:"numeric,attr"`
	} `xml:"codeMappings>territoryCodes"`
}

func readXML[T any](path string) (v T, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return v, err
	}
	if err := xml.Unmarshal(data, &v); err != nil {
		return v, fmt.Errorf("%s: %w", path, err)
	}
	return v, nil
}

// readNames returns each territory's names in the given languages, the main one first.
func readNames(dir string, languages ...string) (map[string][]string, error) {
	type locale struct {
		Names []struct {
			Type string `xml:"type,attr"`
			Name string `xml:",chardata"`
		} `xml:"localeDisplayNames>territories>territory"`
	}
	names := map[string][]string{}
	for _, language := range languages {
		l, err := readXML[locale](filepath.Join(dir, "common", "main", language+".xml"))
		if err != nil {
			return nil, err
		}
		for _, n := range l.Names {
			name := strings.ReplaceAll(n.Name, " & ", " and ")
			if !slices.Contains(names[n.Type], name) {
				names[n.Type] = append(names[n.Type], name)
			}
		}
	}
	return names, nil
}

func readVersion(dir string) (string, error) {
	path := filepath.Join(dir, "common", "dtd", "ldml.dtd")
	dtd, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	m := regexp.MustCompile(`cldrVersion CDATA #FIXED "([^"]+)"`).FindSubmatch(dtd)
	if m == nil {
		return "", fmt.Errorf("%s names no CLDR version", path)
	}
	return string(m[1]), nil
}
