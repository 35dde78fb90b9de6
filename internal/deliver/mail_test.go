package deliver

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"epigram/internal/deliver/smtptest"
	"epigram/internal/index"
	"epigram/internal/render/palette"
	"epigram/internal/series"
	"epigram/internal/simulate"
	"epigram/report"
	"epigram/templates"
)

// received sends a parcel to a server of its own.
func received(t *testing.T, p Parcel, attach ...string) smtptest.Message {
	t.Helper()
	server := smtptest.Start(t, smtptest.Options{})
	must(t, mailTo(t, settingsFor(server), attach...).Send(t.Context(), p))
	return only(t, server)
}

func wantFiles(t *testing.T, m smtptest.Message, want ...string) {
	t.Helper()
	if got := slices.Sorted(maps.Keys(m.Files)); !slices.Equal(got, want) {
		t.Errorf("attached %q, want %q", got, want)
	}
}

func TestTheMailTellsTheDay(t *testing.T) {
	p := parcel(t)
	p.Report.Commentary = "One\r\nparagraph.\r\n\r\nAnother."
	m := received(t, p)
	if m.Subject != "Daily report, 22 May 2020" || string(m.Files[pdfName]) != pdfName {
		t.Errorf("subject %q, files %q", m.Subject, m.Files)
	}
	wantFiles(t, m, pdfName)
	for _, body := range []string{m.Text, m.HTML} {
		wantText(t, body, p.Report.Headline, p.Report.Messages[0].Text, "One paragraph.", "Another.", pdfName)
		for _, unwanted := range []string{"made-up", "replaces", "leaves out", "ZgotmplZ"} {
			if strings.Contains(body, unwanted) {
				t.Errorf("%q is in:\n%s", unwanted, body)
			}
		}
	}
	// The fixture's figures; EPG is their product.
	wantText(t, m.Text, `
Region         A14    ρ7    EPG  Risk
Northland  1,000.0  1.50  1,500  high
Łódź          10.0  0.50      5  low
`)
	wantText(t, m.HTML, "background:"+palette.Hex(palette.Named("standard").Worst), ">1,000.0<")
	p.Report.Layout.Palette = "colorblind"
	wantText(t, received(t, p).HTML, "background:"+palette.Hex(palette.Named("colorblind").Worst))
}

func TestAFullReport(t *testing.T) {
	r := simulate.Report()
	server := smtptest.Start(t, smtptest.Options{})
	d := destinations(t, settingsFor(server), Target{Mail: &Mail{To: []string{reader}, Attach: []string{}}})[0]
	must(t, d.Send(t.Context(), Parcel{Report: r}))
	m := only(t, server)
	for _, body := range []string{m.Text, html.UnescapeString(m.HTML)} {
		wantText(t, body, r.Headline, "made-up figures", r.Parts[0].Regions[0].A14.Format(1))
		for _, message := range r.Messages {
			wantText(t, body, message.Text)
		}
	}
}

func TestTheMailWarns(t *testing.T) {
	p := parcel(t)
	p.Corrected, p.Report.Simulated = true, true
	p.Report.Parts = append(p.Report.Parts, report.Part{Title: "Europe", Stale: "The download failed."})
	quiet := &p.Report.Parts[0].Regions[1]
	quiet.Silent, quiet.Risk, quiet.DataThrough = true, index.RiskUnknown, report.Date(2020, 5, 1)
	p.Report.Parts[0].Regions[0].Alert = index.AlertUrgent
	m := received(t, p)
	wantText(t, m.Subject, "[Simulated data] [Corrected] [Some data out of date] Daily")
	for _, body := range []string{m.Text, m.HTML} {
		wantText(t, body, "made-up figures", "replaces the report", "Europe: The download failed.", "not reporting, data to 1 May", "alert: urgent")
	}
	if strings.Contains(m.HTML, palette.Hex(palette.Named("standard").Best)) {
		t.Error("a region that no longer reports is painted green")
	}
}

func TestALongTableIsCutButKeepsItsTotal(t *testing.T) {
	p := parcel(t)
	part := &p.Report.Parts[0]
	part.Regions, part.Totals = nil, []report.Region{region("All", 1, 1, index.RiskLow)}
	for i := range 25 {
		part.Regions = append(part.Regions, region(fmt.Sprintf("R%02d", i+1), 1, 1, index.RiskLow))
	}
	text := received(t, p).Text
	wantText(t, text, "10 at highest risk of 25", "\nR10 ", "\nAll ")
	if strings.Contains(text, "R11") {
		t.Error(text)
	}
}

func TestWithNoPopulationTheTableHasCounts(t *testing.T) {
	p := parcel(t)
	p.Report.Parts[0].Omissions = []report.Omission{{Section: report.SectionRates}}
	p.Report.Parts[0].Regions[0].Cases = series.Of(4321)
	text := received(t, p).Text
	if wantText(t, text, "4,321"); strings.Contains(text, "EPG") {
		t.Error(text)
	}
}

func TestNamesStayText(t *testing.T) {
	const name = "<b>A&B</b> ../\"Αττική\"\r\nBcc: x@example.org"
	p := parcel(t)
	p.Report.Title, p.Report.Headline, p.Report.Messages[0].Text, p.Report.Parts[0].Regions[0].Name = name, name, name, name
	server := smtptest.Start(t, smtptest.Options{})
	d := destinations(t, settingsFor(server), Target{Mail: &Mail{To: []string{reader}, Name: "{title} {date}"}})[0]
	must(t, d.Send(t.Context(), p))
	m := only(t, server)
	if m.Header.Get("Bcc") != "" || strings.Contains(m.HTML, "<b>A&") {
		t.Errorf("got %s", m.Raw)
	}
	wantText(t, m.Subject, `<b>A&B</b> ../"Αττική" Bcc: x@example.org`)
	wantText(t, m.HTML, "&lt;b&gt;A&amp;B")
	wantFiles(t, m, "b-A&B--b- ..--Αττική---Bcc- x@example.org 2020-05-22.pdf")

	p.Report.Title = "=?utf-8?q?other?="
	wantText(t, received(t, p).Subject, "utf-8?q?other")
}

func TestMessageIDFollowsEditionDateAndRecipient(t *testing.T) {
	server, p := smtptest.Start(t, smtptest.Options{}), parcel(t)
	id := func(to string) string {
		must(t, destinations(t, settingsFor(server), Target{Mail: &Mail{To: []string{to}, Attach: []string{}}})[0].Send(t.Context(), p))
		all := server.Messages()
		wantFiles(t, all[len(all)-1])
		return all[len(all)-1].Header.Get("Message-ID")
	}
	first := id(reader)
	if again := id("Ana <ANA@example.org>"); again != first || !strings.HasSuffix(first, "@example.org>") {
		t.Errorf("%s, then %s", first, again)
	}
	ids := map[string]bool{first: true, id("bo@example.org"): true}
	p.Edition = "second"
	ids[id(reader)] = true
	p.Report.Date++
	if ids[id(reader)] = true; len(ids) != 4 {
		t.Errorf("want 4 different IDs, got %v", ids)
	}
}

func TestEveryFormatCanBeAttached(t *testing.T) {
	m := received(t, parcel(t), "pdf", "xlsx", "csv", "json", "png", "pdf")
	const stem = "daily-2020-05-22"
	wantFiles(t, m, stem+"-forecast.csv", stem+"-png.zip", stem+"-series.csv", stem+"-summary.csv", stem+".json", pdfName, xlsxName)
	packed := m.Files[stem+"-png.zip"]
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	must(t, err)
	if picture, err := fs.ReadFile(archive, "table.png"); string(picture) != "png/table.png" {
		t.Errorf("got %q, %v", picture, err)
	}
}

func TestAMissingAttachmentIsAnError(t *testing.T) {
	server, p := smtptest.Start(t, smtptest.Options{}), parcel(t)
	must(t, os.Remove(filepath.Join(p.Dir, pdfName)))
	wantPermanent(t, mailTo(t, settingsFor(server)).Send(t.Context(), p), pdfName)
	if len(server.Messages()) > 0 {
		t.Error("a mail went out without it")
	}
}

func TestTheSizeLimitCountsEncodedBytes(t *testing.T) {
	p := parcel(t)
	// Under the limit of 100 kB on disk, but over it in base64, which adds a third.
	write(t, filepath.Join(p.Dir, pdfName), noise(80e3))
	write(t, filepath.Join(p.Dir, xlsxName), noise(30e3))
	for name, limits := range map[string]struct {
		ours   float64
		theirs int64
	}{"the setting": {0.1, 0}, "the server's": {0, 100e3}} {
		t.Run(name, func(t *testing.T) {
			server := smtptest.Start(t, smtptest.Options{MaxSize: limits.theirs})
			s := settingsFor(server)
			s.MaxSizeMB = limits.ours
			must(t, mailTo(t, s, "pdf", "xlsx").Send(t.Context(), p))
			m := only(t, server)
			wantFiles(t, m, xlsxName)
			for _, body := range []string{m.Text, m.HTML} {
				wantText(t, body, "limit of 100 kB, this mail leaves out "+pdfName+" (80 kB).")
			}
			if len(m.Raw) > 100e3 {
				t.Errorf("%d bytes", len(m.Raw))
			}
		})
	}
	s := settingsFor(smtptest.Start(t, smtptest.Options{}))
	s.MaxSizeMB = 0.001
	wantPermanent(t, mailTo(t, s).Send(t.Context(), p), "even without attachments")
}

func TestOwnTemplates(t *testing.T) {
	server, dir := smtptest.Start(t, smtptest.Options{}), t.TempDir()
	all, err := Destinations(settingsFor(server), []Target{{Mail: &Mail{To: []string{reader}}}}, templates.From(dir))
	must(t, err)
	subject := filepath.Join(dir, "mail", "subject.txt")
	write(t, subject, "{{.Report.Headline")
	wantPermanent(t, all[0].Check(t.Context()), "subject.txt:1")
	write(t, subject, "{{.Headline}}")
	wantPermanent(t, all[0].Check(t.Context()), "subject.txt:1", "Headline")
	wantPermanent(t, all[0].Send(t.Context(), parcel(t)), "subject.txt:1", "Headline")
	write(t, subject, "Informe {{.Report.Date}}\n")
	must(t, all[0].Check(t.Context()))
	must(t, all[0].Send(t.Context(), parcel(t)))
	if m := only(t, server); m.Subject != "Informe 2020-05-22" || m.HTML == "" {
		t.Errorf("got %s", m.Raw)
	}
}
