// Package place knows the world's countries: their names, ISO 3166 codes,
// populations and groups. The table is made from Unicode CLDR; see
// LICENSE-UNICODE for its terms.
package place

import (
	_ "embed" // the tables
	"strconv"
	"strings"
	"sync"
)

// First run: npm install --prefix "$CLDR" cldr-core cldr-localenames-full
//go:generate go run ./gen -cldr $CLDR/node_modules

// Credit names the source of the built-in populations, for a report's sources.
const Credit = "Unicode CLDR " + cldrVersion + " (© Unicode, Inc.)"

// Notice is the licence notice that must go with every copy of the table.
//
//go:embed LICENSE-UNICODE
var Notice string

// A line holds code, alpha-3, population, English names and other languages'
// names, the last two as lists split by "|".
//
//go:embed countries.tsv
var countriesTSV string

// Country is a country or territory with an ISO 3166-1 code, or Kosovo.
type Country struct {
	Code       string // alpha-2
	Alpha3     string
	Name       string // in English
	Population float64
}

type atlas struct {
	byCode map[string]*Country
	byName map[string]*Country // nil where two countries share a name
}

var countries = sync.OnceValue(func() atlas {
	a := atlas{byCode: make(map[string]*Country, 512), byName: make(map[string]*Country, 1024)}
	foreign := make(map[string]*Country, 1024)
	for line := range strings.Lines(countriesTSV) {
		f := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		population, _ := strconv.ParseFloat(f[2], 64) // the generator wrote a number
		english := strings.Split(f[3], "|")
		c := &Country{Code: f[0], Alpha3: f[1], Name: english[0], Population: population}
		a.byCode[c.Code], a.byCode[c.Alpha3] = c, c
		if name, ok := ownNames[c.Code]; ok {
			c.Name = name
			english = append(english, name)
		}
		claim(a.byName, c, english)
		claim(a.byName, c, aliases[c.Code])
		claim(foreign, c, strings.Split(f[4], "|"))
	}
	for _, name := range ambiguous {
		a.byName[looseKey(name)] = nil
	}
	for key, c := range foreign {
		if _, taken := a.byName[key]; !taken {
			a.byName[key] = c
		}
	}
	for other, code := range otherCodes {
		a.byCode[other] = a.byCode[code]
	}
	return a
})

// claim enters names for c. A name that two countries claim goes to neither.
func claim(names map[string]*Country, c *Country, list []string) {
	for _, name := range list {
		key := looseKey(name)
		if other, taken := names[key]; taken && other != c {
			names[key] = nil
		} else if key != "" {
			names[key] = c
		}
	}
}

// Find returns the country with the given name or code.
func Find(nameOrCode string) (Country, bool) {
	if c, ok := ByCode(nameOrCode); ok {
		return c, true
	}
	return ByName(nameOrCode)
}

// ByName returns the country with the given name, in English as any of the
// large publishers spell it, or in French, German, Italian, Portuguese or
// Spanish. A name alone does not prove a country: Georgia is also a US state
// and Luxembourg a Belgian province, so the caller must weigh the whole file.
func ByName(name string) (Country, bool) { return found(countries().byName[looseKey(name)]) }

// ByCode returns the country with an alpha-2 or alpha-3 code, in any case.
// It also knows the EU's UK and EL, and the codes in use for Kosovo.
func ByCode(code string) (Country, bool) {
	return found(countries().byCode[strings.ToUpper(strings.TrimSpace(code))])
}

func found(c *Country) (Country, bool) {
	if c == nil {
		return Country{}, false
	}
	return *c, true
}
