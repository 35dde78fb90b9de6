package job

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"epigram/internal/atomicfile"
	"epigram/internal/parallel"
	"epigram/internal/render/export"
	"epigram/internal/render/pdf"
	"epigram/internal/render/picture"
	"epigram/internal/render/xlsx"
	"epigram/internal/setting"
	"epigram/report"
)

// Format is a kind of output.
type Format string

// The formats.
const (
	PDF  Format = "pdf"
	XLSX Format = "xlsx"
	CSV  Format = "csv"
	JSON Format = "json"
	PNG  Format = "png"
)

// DefaultFormats returns all formats but PNG.
func DefaultFormats() []Format { return []Format{PDF, XLSX, CSV, JSON} }

// ParseFormats checks the names of formats.
func ParseFormats(key string, names []string) ([]Format, error) {
	if len(names) == 0 {
		return nil, setting.Bad(key, "is empty; name at least one format")
	}
	formats := make([]Format, len(names))
	for i, name := range names {
		formats[i] = Format(name)
		if err := setting.OneOf(key, formats[i], PDF, XLSX, CSV, JSON, PNG); err != nil {
			return nil, err
		}
	}
	return formats, nil
}

// Write puts a report's files into dir, which must exist. The caller makes the
// folder appear whole, as Publish does.
func Write(ctx context.Context, dir string, r *report.Report, formats []Format) error {
	file := func(name string, write func(io.Writer, *report.Report) error) func() error {
		return func() error {
			if err := atomicfile.Write(filepath.Join(dir, name), func(w io.Writer) error { return write(w, r) }); err != nil {
				return fmt.Errorf("writing %s: %w", name, err)
			}
			return nil
		}
	}
	stem := r.Name + "-" + r.Date.String()
	// The slowest come first, so that the others fill the remaining cores.
	outputs := []struct {
		format Format
		write  func() error
	}{
		{PDF, file(stem+".pdf", pdf.Write)},
		{PNG, func() error { return writePictures(ctx, filepath.Join(dir, "png"), r) }},
		{XLSX, file(stem+".xlsx", xlsx.Write)},
		{CSV, file("series.csv", export.Series)},
		{CSV, file("forecast.csv", export.Forecast)},
		{CSV, file("summary.csv", export.Summary)},
		{JSON, file("report.json", export.JSON)},
	}
	return parallel.Try(len(outputs), func(i int) error {
		if err := ctx.Err(); err != nil || !slices.Contains(formats, outputs[i].format) {
			return err
		}
		return outputs[i].write()
	})
}

func writePictures(ctx context.Context, dir string, r *report.Report) error {
	if err := os.Mkdir(dir, 0o755); err != nil {
		return err
	}
	return picture.Write(r, func(name string, png []byte) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return atomicfile.Write(filepath.Join(dir, name), atomicfile.Bytes(png))
	})
}

// Publish writes a report's files straight into dir, and returns their paths.
// After a failure dir is as it was. Other files in it are left alone.
func Publish(ctx context.Context, dir string, r *report.Report, formats []Format) ([]string, error) {
	names, err := atomicfile.Fill(dir, func(stage string) error { return Write(ctx, stage, r, formats) })
	for i, name := range names {
		names[i] = filepath.Join(dir, name)
	}
	return names, err
}
