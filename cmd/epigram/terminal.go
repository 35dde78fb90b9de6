package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"epigram/internal/render/column"
	"epigram/report"
)

// progress shows what a command is doing, on a terminal only.
type progress struct{ bar *progressbar.ProgressBar }

// newProgress returns a bar of total steps, or a spinner if total is -1.
func newProgress(total int) progress {
	return progress{progressbar.NewOptions(total,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetVisibility(term.IsTerminal(int(os.Stderr.Fd()))),
		progressbar.OptionSpinnerType(14),
		progressbar.OptionClearOnFinish(),
	)}
}

// step names the work that begins, after done steps. A bar that cannot be drawn is no fault.
func (p progress) step(done int, doing string) {
	p.bar.Describe(printable(doing))
	_ = p.bar.Set(done)
}

// finish clears the line. It may be called twice.
func (p progress) finish() { _ = p.bar.Finish() }

// printable keeps names from the data from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// printReading says how each source was read, and what did not match.
func printReading(w io.Writer, r *report.Report) {
	for _, s := range r.Sources {
		for _, line := range s.Reading {
			fmt.Fprintln(w, printable(line))
		}
		for _, line := range s.Warnings {
			fmt.Fprintln(w, "Warning:", printable(line))
		}
		if s.Stale != "" {
			fmt.Fprintln(w, "Warning:", printable(s.Stale))
		}
	}
}

// printReport shows the headline and each part's regions at highest risk.
func printReport(w io.Writer, r *report.Report) {
	const leading = 5
	title := r.Title + ", " + r.Date.Long()
	if r.Simulated {
		title += " (simulated data)"
	}
	fmt.Fprintf(w, "\n%s\n%s\n", printable(title), printable(r.Headline))
	for i := range r.Parts {
		part := &r.Parts[i]
		columns := column.All(r.Method).Pick("active", "a14", "rho7", "epg", "risk").For(part)
		table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
		width := len([]rune(part.Title))
		for _, region := range part.Leading(leading) {
			width = max(width, len([]rune(region.Name)))
		}
		fmt.Fprintf(table, "\n%-*s\t", width, printable(part.Title))
		for _, c := range columns {
			fmt.Fprintf(table, "%s\t", printable(c.Label))
		}
		for _, region := range part.Leading(leading) {
			fmt.Fprintf(table, "\n%-*s\t", width, printable(region.Name))
			for _, c := range columns {
				fmt.Fprintf(table, "%s\t", c.Text(&region))
			}
		}
		fmt.Fprintln(table)
		_ = table.Flush()
	}
}

// printPaths lists the files that were written.
func printPaths(w io.Writer, paths []string) {
	fmt.Fprintln(w)
	for _, path := range paths {
		fmt.Fprintln(w, "Wrote", printable(path))
	}
}
