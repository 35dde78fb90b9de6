package deliver

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"pgregory.net/rapid"

	"epigram/internal/deliver/smtptest"
	"epigram/internal/index"
	"epigram/internal/setting"
	"epigram/report"
)

func TestWhatIsListedTwiceIsOneDestination(t *testing.T) {
	server, dir := smtptest.Start(t, smtptest.Options{}), t.TempDir()
	login := Login{Host: "Files.example.org", Username: "u", PasswordEnv: passwordEnv}
	all := destinations(t, settingsFor(server),
		Target{Mail: &Mail{To: []string{reader, "bo@example.org"}, OnlyOnChange: true}},
		Target{Mail: &Mail{To: []string{"Ana <ANA@Example.org>"}, Attach: []string{"xlsx"}}},
		Target{Folder: &Folder{Path: setting.Path(dir), Drop: Drop{Files: []string{"pdf"}, OnlyOnChange: true}}},
		Target{Folder: &Folder{Path: setting.Path(dir + "/"), Drop: Drop{Files: []string{"xlsx"}, OnlyOnChange: true}}},
		Target{SMB: &SMB{Login: login, Share: "Team", Path: `Daily\2020\`}},
		Target{SMB: &SMB{Login: login, Share: "team", Path: "/daily/2020"}},
		Target{SFTP: &SFTP{Login: login, Path: "in/"}},
		Target{SFTP: &SFTP{Login: login, Path: "~/in"}},
		Target{SFTP: &SFTP{Login: Login{Host: "::1", Port: 2222, Username: "u", PasswordEnv: passwordEnv}, Path: "/in"}},
	)
	var got []string
	for _, d := range all {
		got = append(got, d.ID())
		if d.OnlyOnChange() {
			got[len(got)-1] += " on change"
		}
	}
	// IDs are stored in the delivery record: a change of form would send everything again.
	want := []string{
		"mail:ana@example.org", "mail:bo@example.org on change", "folder:" + dir + " on change",
		"smb://files.example.org/team/daily/2020", "sftp://u@files.example.org/~/in", "sftp://u@[::1]:2222/in",
	}
	if !slices.Equal(got, want) {
		t.Fatalf("got %q\nwant %q", got, want)
	}
	must(t, all[0].Send(t.Context(), parcel(t)))
	wantFiles(t, only(t, server), pdfName, xlsxName)
	must(t, all[2].Send(t.Context(), parcel(t)))
	wantEntries(t, dir, pdfName, xlsxName)
}

func wantBad(t *testing.T, err error, key string) {
	t.Helper()
	if bad, ok := errors.AsType[*setting.Error](err); !ok || bad.Key != key {
		t.Errorf("want an error about %q, got %v", key, err)
	}
	wantNoSecret(t, err)
}

func TestBadMailSettings(t *testing.T) {
	for _, c := range []struct {
		key    string
		change func(*MailServer)
	}{
		{"host", func(s *MailServer) { s.Host = "" }},
		{"host", func(s *MailServer) { s.Host = "smtp://u:s3cr3t@example.org" }},
		{"port", func(s *MailServer) { s.Port = 70000 }},
		{"tls", func(s *MailServer) { s.TLS = "ssl" }},
		{"tls", func(s *MailServer) { s.TLS, s.Username, s.PasswordEnv = NoTLS, "u", "P" }},
		{"tls", func(s *MailServer) { s.TLS, s.OAuth2 = NoTLS, &OAuth2{} }},
		{"from", func(s *MailServer) { s.From = "reports" }},
		{"operators[1]", func(s *MailServer) { s.Operators = []string{reader, "a@example.org, b@example.org"} }},
		{"username", func(s *MailServer) { s.PasswordEnv = "P" }},
		{"username", func(s *MailServer) { s.Username = "u" }},
		{"password_env", func(s *MailServer) { s.PasswordEnv, s.PasswordFile = "P", "p" }},
		{"max_size_mb", func(s *MailServer) { s.MaxSizeMB = 20e6 }},
		{"timeout", func(s *MailServer) { s.Timeout = -1 }},
		{"oauth2", func(s *MailServer) { s.PasswordEnv, s.OAuth2 = "P", &OAuth2{} }},
		{"oauth2.provider", func(s *MailServer) { s.OAuth2 = &OAuth2{} }},
		{"oauth2.tenant", func(s *MailServer) { s.OAuth2 = &OAuth2{Provider: microsoft} }},
		{"oauth2.client_id", func(s *MailServer) { s.OAuth2 = &OAuth2{Provider: google} }},
		{"oauth2.refresh_token_env", func(s *MailServer) { s.OAuth2 = &OAuth2{Provider: google, ClientID: "c"} }},
		{"oauth2.client_secret_env", func(s *MailServer) { s.OAuth2 = &OAuth2{Provider: microsoft, Tenant: "t", ClientID: "c"} }},
		{"oauth2.token_url", func(s *MailServer) {
			s.OAuth2 = &OAuth2{TokenURL: "http://example.org/token", ClientID: "c", ClientSecretEnv: "P"}
		}},
	} {
		s := MailServer{Host: "smtp.example.org", From: "reports@example.org"}
		must(t, s.Validate())
		c.change(&s)
		wantBad(t, s.Validate(), c.key)
	}
}

func TestBadTargets(t *testing.T) {
	login := Login{Host: "files.example.org", Username: "u", PasswordEnv: "P"}
	named := func(pattern string) Target { return Target{Folder: &Folder{Path: "out", Drop: Drop{Name: pattern}}} }
	for key, targets := range map[string][]Target{
		"":               {{}, {Mail: &Mail{}, Folder: &Folder{}}},
		"mail.to":        {{Mail: &Mail{}}},
		"mail.to[0]":     {{Mail: &Mail{To: []string{reader + "\r\nBcc: x@example.org"}}}},
		"mail.attach[0]": {{Mail: &Mail{To: []string{reader}, Attach: []string{"docx"}}}},
		"folder.path":    {{Folder: &Folder{}}},
		"folder.files":   {{Folder: &Folder{Path: "out", Drop: Drop{Files: []string{}}}}},
		"folder.name": {
			named("{report}"), named("{month}-{day}"), named("{year}{month}{day}{when}"), named("../{date}"),
			named(".{date}"), named("{date}.xlsx"), named("{date}" + strings.Repeat("x", 200)),
		},
		"smb.share":        {{SMB: &SMB{Login: login, Share: `\\server\team`}}},
		"smb.username":     {{SMB: &SMB{Login: Login{Host: "h"}}}},
		"smb.password_env": {{SMB: &SMB{Login: Login{Host: "h", Username: "u"}, Share: "team"}}},
		"sftp.key_file":    {{SFTP: &SFTP{Login: Login{Host: "h", Username: "u"}}}},
		"sftp.host_key":    {{SFTP: &SFTP{Login: login, HostKey: "SHA256:short"}}, {SFTP: &SFTP{Login: login, HostKey: "k", KnownHosts: "f"}}},
	} {
		for _, target := range targets {
			wantBad(t, target.Validate(), key)
		}
	}
	must(t, named("{title} {day}.{month}.{year}").Validate())
}

func TestAnyTitleGivesASafeName(t *testing.T) {
	titles := rapid.OneOf(rapid.String(), rapid.StringOfN(rapid.RuneFrom([]rune("./\\ \n:a語")), 0, 300, -1), rapid.Just(strings.Repeat("語", 100)))
	for seed := range 300 {
		title := titles.Example(seed)
		name := expand("{title}-{date}", &report.Report{Cover: report.Cover{Title: title}, Date: report.Date(2020, 5, 22)})
		if filepath.Base(name) != name || name[0] == '.' || strings.ContainsAny(name, "\\:*?\"<>|\r\n\x00") || len(name) > 200 || !utf8.ValidString(name) {
			t.Fatalf("%q", name)
		}
	}
}

func TestChanged(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*report.Part)
		want   bool
	}{
		"figures alone":       {func(p *report.Part) { p.Regions[0] = region("Northland", 900, 1.2, index.RiskHigh) }, false},
		"order":               {func(p *report.Part) { slices.Reverse(p.Regions) }, false},
		"unknown to no alert": {func(p *report.Part) { p.Regions[0].Alert = index.AlertNone }, false},
		"risk":                {func(p *report.Part) { p.Regions[1].Risk = index.RiskModerate }, true},
		"alert":               {func(p *report.Part) { p.Regions[1].Alert = index.AlertWarning }, true},
		"a region gone":       {func(p *report.Part) { p.Regions = p.Regions[:1] }, true},
	} {
		after := parcel(t).Report
		if c.change(&after.Parts[0]); Changed(parcel(t).Report, after) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestRetryGivesUpWithTheLastFault(t *testing.T) {
	busy, attempts := errors.New("busy"), 0
	attempt := func() error { attempts++; return busy }
	if err := Retry(t.Context(), time.Microsecond, attempt); !errors.Is(err, busy) || attempts != 4 {
		t.Errorf("%v after %d attempts", err, attempts)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Retry(ctx, time.Hour, attempt); !errors.Is(err, busy) || attempts != 5 {
		t.Errorf("once stopped: %v after %d attempts in all", err, attempts)
	}
}
