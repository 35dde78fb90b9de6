package deliver

import (
	"errors"
	htmltemplate "html/template"
	"io/fs"
	"strings"
	"text/template"

	"epigram/internal/series"
	"epigram/report"
)

// wording is the mail's templates.
type wording struct {
	plain *template.Template
	html  *htmltemplate.Template
}

func parseWording(templates fs.FS) (wording, error) {
	plain, plainErr := template.ParseFS(templates, "mail/subject.txt", "mail/body.txt")
	html, htmlErr := htmltemplate.ParseFS(templates, "mail/body.html")
	return wording{plain, html}, wordingFault(plainErr, htmlErr)
}

func (w wording) write(v view) (letter, error) {
	var subject, text, html strings.Builder
	err := wordingFault(
		w.plain.ExecuteTemplate(&subject, "subject.txt", v),
		w.plain.ExecuteTemplate(&text, "body.txt", v),
		w.html.Execute(&html, v),
	)
	return letter{subject.String(), text.String(), html.String()}, err
}

func wordingFault(faults ...error) error {
	if err := errors.Join(faults...); err != nil {
		return permanent("%s; mend that file in the templates' mail folder, or remove it to use the built-in one", series.OneLine(err.Error()))
	}
	return nil
}

// sample is a report with one of everything, to try templates on.
func sample() *report.Report {
	return &report.Report{
		Method: report.DefaultMethod(), Messages: []report.Message{{}}, Sources: []report.Source{{Files: []report.File{{}}}},
		Parts: []report.Part{{Regions: []report.Region{{}}, Totals: []report.Region{{}}}},
	}
}
