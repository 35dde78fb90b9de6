// Package source turns tables into series: a small description per publisher
// over one reader.
package source

import (
	"fmt"
	"slices"
	"strings"

	"epigram/internal/series"
)

// File is the content of one input. Name is what messages call it.
type File struct {
	Name string
	Data []byte
}

// Files are the inputs of one source. Population and Ages may be nil.
type Files struct {
	Counts           []File
	Population, Ages *File
}

// Data is what a source holds.
type Data struct {
	// Regions have unique names, and the same Start. Aggregates are among them.
	Regions []series.Region
	// First and Last are the oldest and newest day with a count.
	First, Last series.Day
	// Disease and Counted are what the publisher is known to count, if anything.
	Disease, Counted string
	// Credit names the publisher and its terms.
	Credit string
	// Reading says, in sentences, how the files were read.
	Reading []string
	// Warnings are sentences on what was left out or did not match.
	Warnings []string

	// within gives, by a region's name, the larger area that its file puts it in.
	within map[string]string
}

func (d *Data) say(format string, args ...any) { d.Reading = appendOnce(d.Reading, format, args...) }

func (d *Data) warn(format string, args ...any) { d.Warnings = appendOnce(d.Warnings, format, args...) }

func appendOnce(sentences []string, format string, args ...any) []string {
	if s := fmt.Sprintf(format, args...); !slices.Contains(sentences, s) {
		return append(sentences, s)
	}
	return sentences
}

// list joins names for a sentence, and cuts a long list short.
func list(names []string) string {
	const most = 15
	separator := ", "
	if strings.Contains(strings.Join(names[:min(most, len(names))], ""), ",") {
		separator = "; "
	}
	switch n := len(names); {
	case n > most:
		return fmt.Sprintf("%s and %s more", strings.Join(names[:most], separator), number(n-most))
	case n > 1:
		return strings.Join(names[:n-1], separator) + " and " + names[n-1]
	}
	return strings.Join(names, "")
}

func number[T int | float64](n T) string { return series.Of(float64(n)).Format(0) }

// plural gives "1 region" and "2 regions".
func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return number(n) + " " + noun + "s"
}

// quote shows a cell in a message, cut short if it is long.
func quote(cell string) string {
	const most = 60
	if runes := []rune(cell); len(runes) > most {
		cell = string(runes[:most]) + "…"
	}
	return fmt.Sprintf("%q", cell)
}
