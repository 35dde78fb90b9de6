package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"text/template"

	"epigram/internal/series"
	"epigram/templates"
)

// word writes the headline, the key messages and the explanations. A template
// hands over each with message or explain, so users can add, drop and reorder them.
func (r *Report) word(in *Input) error {
	files := in.Templates
	if files == nil {
		files = templates.BuiltIn()
	}
	w := &writer{report: r, template: template.New("")}
	if _, err := w.template.Funcs(w.funcs()).ParseFS(files, "report/*.tmpl"); err != nil {
		return fmt.Errorf("the report's wording: %w", err)
	}
	whole := newStory(r, nil, distinct(r.Parts))
	r.Messages = []Message{}
	var err error
	// The first part is the report's subject: it sets the date and the front page's diagram.
	first := w.partStory(0)
	first.Elsewhere = slices.DeleteFunc(slices.Clone(whole.High), func(r *Region) bool { return slices.Contains(first.High, r) })
	if r.Headline, err = w.text("headline", first); err != nil {
		return fmt.Errorf("the report's wording: %w", err)
	}
	for _, name := range []string{"messages", "explanations"} {
		if _, err := w.text(name, whole); err != nil {
			return fmt.Errorf("the report's wording: %w", err)
		}
	}
	return nil
}

type writer struct {
	report   *Report
	template *template.Template
}

func (w *writer) partStory(i int) *story {
	parts := w.report.Parts
	return newStory(w.report, &parts[i], distinct(parts[i:i+1]))
}

// text runs a template and folds its white space, so that templates can be laid out freely.
func (w *writer) text(name string, s *story) (string, error) {
	var b strings.Builder
	err := w.template.ExecuteTemplate(&b, name, s)
	return strings.Join(strings.Fields(b.String()), " "), err
}

func (w *writer) funcs() template.FuncMap {
	return template.FuncMap{
		"message": w.message, "explain": w.explain, "parts": w.parts,
		"names": names, "sharedDate": sharedDate, "plural": plural, "capital": series.Capital,
		"count":   func(regions []*Region) string { return series.Of(float64(len(regions))).Format(0) },
		"number":  func(x float64) string { return trimmed(series.Of(x).Format(6)) },
		"about":   about,
		"first":   func(n int, regions []*Region) []*Region { return regions[:min(n, len(regions))] },
		"fixed":   func(decimals int, v Value) string { return v.Format(decimals) },
		"percent": func(x float64) string { return series.Of(100*math.Abs(x)).Format(0) + "%" },
		"exact":   func(x float64) string { return trimmed(series.Of(100*x).Format(4)) + "%" },
		// These return the detail that names prints in brackets.
		"byName": func() detail { return func(*Region) string { return "" } },
		"byEPG":  func() detail { return w.epg },
		"byRisk": func() detail { return func(r *Region) string { return "now " + string(r.Risk) } },
		"byDate": func() detail { return w.through },
		"byChance": func() detail {
			// Rounded, and short of certainty, which no forecast has.
			return func(r *Region) string {
				return fmt.Sprintf("%.0f%%", min(95, 5*math.Round(20*r.Forecast.HighRisk.Float())))
			}
		},
	}
}

func (w *writer) parts() []*story {
	stories := make([]*story, len(w.report.Parts))
	for i := range stories {
		stories[i] = w.partStory(i)
	}
	return stories
}

// message adds the text of a template as a key message, unless it is empty.
func (w *writer) message(topic string, tone Tone, name string, s *story) (string, error) {
	text, err := w.text(name, s)
	if text != "" {
		m := Message{Topic: topic, Tone: tone, Text: text}
		if s.Part != nil && len(s.Parts) > 1 {
			m.Part = s.Part.Title
		}
		w.report.Messages = append(w.report.Messages, m)
	}
	return "", err
}

func (w *writer) explain(title, name string, s *story) (string, error) {
	text, err := w.text(name, s)
	if text != "" {
		w.report.Explanations = append(w.report.Explanations, Explanation{title, text})
	}
	return "", err
}

func (w *writer) epg(r *Region) string {
	m := w.report.Method
	if !r.EPG.Defined() {
		return m.IncidenceName() + " " + r.A14.Format(m.Thresholds.Decimals())
	}
	return "EPG " + r.EPG.Format(m.Thresholds.Decimals())
}

func (w *writer) through(r *Region) string {
	switch {
	case r.DataThrough == 0:
		return "no data"
	case w.report.Date-r.DataThrough > 180:
		return "to " + r.DataThrough.Format("Jan 2006")
	}
	return "to " + r.DataThrough.Short()
}

type detail func(*Region) string

// names lists up to most regions as "A (…), B (…) and 4 more".
func names(most int, describe detail, regions []*Region) string {
	if len(regions) == most+1 {
		most++ // "and 1 more" is no shorter than the name
	}
	var items []string
	separator := ", "
	for _, r := range regions[:min(most, len(regions))] {
		item := r.Name
		if d := describe(r); d != "" {
			item += " (" + d + ")"
		}
		if strings.Contains(r.Name, ",") {
			separator = "; "
		}
		items = append(items, item)
	}
	if rest := len(regions) - most; rest > 0 {
		items = append(items, series.Of(float64(rest)).Format(0)+" more")
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], separator) + " and " + items[len(items)-1]
}

// sharedDate returns the day to which all these regions' data run, or 0 if they differ.
func sharedDate(regions []*Region) Day {
	if len(regions) == 0 || slices.ContainsFunc(regions, func(r *Region) bool { return r.DataThrough != regions[0].DataThrough }) {
		return 0
	}
	return regions[0].DataThrough
}

func plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// about rounds a sum of repaired counts to three digits, which is all it can claim.
func about(x float64) string {
	if x < 1000 {
		return series.Of(x).Format(0)
	}
	unit := math.Pow(10, math.Floor(math.Log10(x))-2)
	return "about " + series.Of(math.Round(x/unit)*unit).Format(0)
}

func trimmed(decimal string) string { return strings.TrimSuffix(strings.TrimRight(decimal, "0"), ".") }
