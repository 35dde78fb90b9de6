package deliver

import (
	"cmp"
	"strings"
	"unicode"

	"epigram/internal/setting"
	"epigram/report"
)

const (
	defaultPattern = "{report}-{date}"
	// notInNames is what Windows refuses in a file name.
	notInNames = `/\:*?"<>|`
	// These keep a name within the 255 bytes that file systems allow.
	maxField, maxPattern = 80, 70
)

// expand fills in a file-name pattern.
func expand(pattern string, r *report.Report) string {
	return strings.NewReplacer(
		"{report}", nameField(r.Name), "{title}", nameField(r.Title), "{date}", r.Date.String(),
		"{year}", r.Date.Format("2006"), "{month}", r.Date.Format("01"), "{day}", r.Date.Format("02"),
	).Replace(cmp.Or(pattern, defaultPattern))
}

// nameField makes text safe as a part of a file name on any system.
func nameField(text string) string {
	var b strings.Builder
	for _, c := range text {
		if unsafeInName(c) {
			c = '-'
		}
		if b.Len() >= maxField {
			break
		}
		b.WriteRune(c)
	}
	return cmp.Or(strings.Trim(b.String(), ".- "), "report")
}

func unsafeInName(c rune) bool { return !unicode.IsPrint(c) || strings.ContainsRune(notInNames, c) }

func validatePattern(pattern string) error {
	on := func(day report.Day) string { return expand(pattern, &report.Report{Date: day}) }
	name := on(report.Date(2020, 1, 1))
	switch {
	case len(pattern) > maxPattern:
		return setting.Bad("name", "is too long; keep it within %d letters", maxPattern)
	case strings.ContainsAny(name, "{}"):
		return setting.Bad("name", "%q has an unknown field; use {report}, {title}, {date}, {year}, {month} or {day}", pattern)
	case strings.ContainsFunc(name, unsafeInName) || strings.HasPrefix(name, "."):
		return setting.Bad("name", "%q is not a file name; leave out %s and a leading dot", pattern, notInNames)
	case name == on(report.Date(2020, 1, 2)) || name == on(report.Date(2020, 2, 1)) || name == on(report.Date(2021, 1, 1)):
		return setting.Bad("name", "%q would give two days the same name; add {date}, and for a fixed name use latest: true", pattern)
	}
	for _, extension := range []string{".pdf", ".xlsx", ".csv", ".json", ".png"} {
		if strings.HasSuffix(strings.ToLower(name), extension) {
			return setting.Bad("name", "leave out %s: each file gets its own extension", extension)
		}
	}
	return nil
}

// Place is where a drive keeps one format of a report. Two reports with the same would overwrite each other.
type Place struct{ drive, name, format string }

// Places returns where a valid target puts the report with this name and title. Mail has none.
func (t Target) Places(name, title string) []Place {
	var (
		drive site
		drop  Drop
	)
	switch {
	case t.Folder != nil:
		drive, drop = t.Folder, t.Folder.Drop
	case t.SMB != nil:
		drive, drop = t.SMB, t.SMB.Drop
	case t.SFTP != nil:
		drive, drop = t.SFTP, t.SFTP.Drop
	default:
		return nil
	}
	// Windows takes no notice of letter case.
	file := strings.ToLower(expand(drop.Name, &report.Report{Cover: report.Cover{Name: name, Title: title}, Date: report.Date(2020, 5, 22)}))
	var places []Place
	for _, format := range drop.formats() {
		places = append(places, Place{drive.id(), file, format})
	}
	return places
}
