// Package source turns tables into series: a small description per publisher
// over one reader.
package source

import "epigram/internal/series"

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
}
