package xlsx

import (
	"encoding/json"
	"image/color"
	"maps"
	"slices"

	"epigram/internal/series"
	"epigram/report"
)

const labelWidth, entryWidth = 36, 100

// entry is a row of the About sheet: a label, with text or a number.
type entry struct {
	label, text string
	number      series.Value
	format      string
	// fill is the label's.
	fill color.NRGBA
}

func says(label, text string) entry { return entry{label: label, text: text} }

// chapter is a heading with its entries.
type chapter struct {
	heading string
	entries []entry
}

func (b *book) about() {
	r := b.report
	chapters := []chapter{{"This report", b.cover()}, {"Key messages", b.messages()}, {"Commentary", []entry{says("", r.Commentary)}}, {"Left out", b.omissions()}}
	var method []entry
	for _, e := range r.Explanations {
		method = append(method, says(e.Title, e.Text))
	}
	chapters = append(chapters, chapter{"Method", method})
	for _, s := range r.Sources {
		chapters = append(chapters, chapter{"Source: " + s.Name, source(s)})
	}
	methodJSON, err := json.Marshal(r.Method)
	b.check(err)
	layoutJSON, err := json.Marshal(r.Layout)
	b.check(err)
	chapters = append(chapters, chapter{"Settings", append(settings("method", methodJSON), settings("layout", layoutJSON)...)})

	rows := headerRow - 1
	for i := range chapters {
		c := &chapters[i]
		if c.entries = inRows(c.entries); len(c.entries) > 0 {
			rows += len(c.entries) + 2
		}
	}
	s := b.addSheet("About")
	s.setUpPrinting(page{top: 1, right: 2, bottom: rows})
	if !s.open(frame{widths: []float64{labelWidth, entryWidth}, rows: rows}) {
		return
	}
	defer s.close()
	s.titles("About this workbook", "Made by epigram.")
	for _, c := range chapters {
		if len(c.entries) > 0 {
			s.chapter(c)
		}
	}
}

func (s *sheet) chapter(c chapter) {
	s.text(c.heading, s.heading("left"))
	s.text("", s.heading("left"))
	s.endRow(0)
	for _, e := range c.entries {
		l := look{align: "left", wrap: true, top: true, ruled: true, format: e.format}
		s.text(e.label, look{align: "left", wrap: true, top: true, ruled: true, bold: true, fill: e.fill})
		if e.number.Defined() {
			s.number(e.number, l)
		} else {
			s.text(e.text, l)
		}
		lines := max(lineCount(e.label, (labelWidth-margins-indent)/boldWider), lineCount(e.text, entryWidth-margins-indent))
		s.endRow(float64(lineHeight*lines) + 3)
	}
	s.endRow(0)
}

// inRows gives each paragraph a row, and drops the entries that say nothing.
func inRows(entries []entry) (rows []entry) {
	for _, e := range entries {
		if e.number.Defined() {
			rows = append(rows, e)
		}
		for _, e.text = range paragraphs(e.text) {
			rows = append(rows, e)
			e.label = ""
		}
	}
	return rows
}

func (b *book) cover() []entry {
	r := b.report
	entries := []entry{
		says("Title", r.Title), says("Team", r.Team),
		{label: "Date", number: serial(r.Date), format: dateFormat}, says("Headline", r.Headline),
	}
	for _, remark := range r.Remarks {
		entries = append(entries, says("Remark", remark))
	}
	return entries
}

func (b *book) messages() (entries []entry) {
	for _, m := range b.report.Messages {
		entries = append(entries, entry{label: m.Topic, text: within(m.Part, m.Text), fill: b.palette.Tone(m.Tone)})
	}
	return entries
}

func (b *book) omissions() (entries []entry) {
	for _, p := range b.report.Parts {
		if len(b.report.Parts) == 1 {
			p.Title = ""
		}
		for _, o := range p.Omissions {
			entries = append(entries, says(series.Capital(string(o.Section)), within(p.Title, o.Reason)))
		}
	}
	return append(entries, b.leftOut...)
}

// within says of which part a sentence speaks.
func within(part, text string) string {
	if part == "" {
		return text
	}
	return part + ": " + text
}

func source(s report.Source) []entry {
	entries := []entry{says("Credit", s.Credit), says("Stale", s.Stale)}
	if s.Simulated {
		entries = append(entries, says(simulated, "These counts are made up."))
	}
	for _, f := range s.Files {
		entries = append(entries, says("File", f.Location), says("SHA-256", f.SHA256))
		if t := f.Retrieved.UTC(); !t.IsZero() {
			day := series.DayOf(t)
			entries = append(entries, entry{label: "Retrieved", format: timeFormat, number: series.Of(serial(day).Float() + t.Sub(day.Time()).Hours()/24)})
		}
	}
	for _, text := range s.Reading {
		entries = append(entries, says("Read as", text))
	}
	for _, text := range s.Warnings {
		entries = append(entries, says("Warning", text))
	}
	return append(entries, settings("source", s.Settings)...)
}

// settings lists the values in a piece of JSON under dotted keys, as --set names them.
func settings(key string, raw json.RawMessage) (entries []entry) {
	var (
		object map[string]json.RawMessage
		number series.Value
		text   string
	)
	switch {
	case json.Unmarshal(raw, &object) == nil:
		for _, name := range slices.Sorted(maps.Keys(object)) {
			entries = append(entries, settings(key+"."+name, object[name])...)
		}
		return entries
	case json.Unmarshal(raw, &number) == nil:
		return []entry{{label: key, number: number}}
	case json.Unmarshal(raw, &text) == nil:
		return []entry{says(key, text)}
	default:
		return []entry{says(key, string(raw))}
	}
}
