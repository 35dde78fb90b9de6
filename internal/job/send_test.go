package job

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"epigram/internal/deliver/smtptest"
	"epigram/internal/store"
)

func down() []int { return slices.Repeat([]int{451}, 100) }

func TestAPassingAndAPermanentFaultAmongThree(t *testing.T) {
	m := newTeam(t, toThree)
	m.mail.Script(bob, 451)
	m.mail.Script(cy, 550)
	for range 2 {
		if n := m.run().Undelivered(); n != 1 {
			t.Errorf("%d undelivered, want 1", n)
		}
		m.states(may22, store.Sent, store.Sent, store.Refused)
	}
	if !m.got(bob, 1)[0].Encrypted {
		t.Error("the mail was not encrypted")
	}
	m.got(cy, 0)
	holds(t, m.got(operator, 1)[0].Text, "550")

	m.advance(may22+1, 100)
	if n := m.run().Undelivered(); n != 0 {
		t.Errorf("yesterday's refusal fails today's run: %d", n)
	}
	_, err := m.Resend(t.Context(), "daily", ResendOptions{})
	noError(t, err)
	m.states(may22, store.Sent, store.Sent, store.Sent)
	for _, address := range []string{ann, bob, cy} {
		m.got(address, 2)
	}
}

func TestTheNextRunSendsTheVeryFilesThatWereBuilt(t *testing.T) {
	for name, meddle := range map[string]func(m *team){
		"kept":         func(*team) {},
		"deleted":      func(m *team) { noError(m.t, os.RemoveAll(m.path("output"))) },
		"edited":       func(m *team) { m.write("output/daily/2020-05-22/summary.csv", "mine") },
		"regenerated":  func(m *team) { m.regenerate(RegenerateOptions{From: may22, Data: Latest}) },
		"source fails": func(m *team) { m.write("main.csv", "") },
	} {
		t.Run(name, func(t *testing.T) {
			m := newTeam(t, toAnn)
			m.mail.Script(ann, down()...)
			m.run()
			m.states(may22, store.Retrying)
			built := m.read("output/daily/2020-05-22/summary.csv")

			m.mail.Script(ann)
			m.advance(may22+1, 300)
			meddle(m)
			want := 2
			if name == "source fails" {
				m.runFails("main.csv")
				want = 1
			} else {
				m.run()
			}
			if sent := m.got(ann, want)[0].Files["daily-2020-05-22-summary.csv"]; string(sent) != built {
				t.Errorf("sent %q", sent)
			}
		})
	}
}

func TestABacklogHoldsUpNoNewReport(t *testing.T) {
	m := newTeam(t, toAnn)
	m.mail.Script(ann, down()...)
	for day := may22; day < may22+3; day++ {
		m.advance(day, 100)
		m.run()
	}
	m.mail.Script(ann, down()[:4]...) // all the attempts at the oldest
	m.advance(may22+3, 100)
	m.run()
	holds(t, m.got(ann, 1)[0].Subject, "25 May")
	m.run()
	m.got(ann, 4)
}

func TestANewRecipientGetsTheCurrentReportOnly(t *testing.T) {
	m := newTeam(t, toAnn)
	m.run()
	m.advance(may22+1, 100)
	m.run()
	m.configure(oneSource, toThree)
	m.mail.Script(cy, down()...)
	m.run()
	m.got(ann, 2)
	holds(t, m.got(bob, 1)[0].Subject, "23 May")

	m.configure(oneSource, toAnn)
	if m.run().Undelivered() != 0 {
		t.Error("a recipient who left is still owed the report")
	}
	m.states(may22+1, store.Sent, store.Sent, store.Dropped)
}

func TestNoSendOwesNothing(t *testing.T) {
	m := newTeam(t, toAnn)
	for day := may22; day < may22+2; day++ {
		m.advance(day, 100)
		_, err := m.Run(t.Context(), "daily", RunOptions{NoSend: true})
		noError(t, err)
	}
	m.got(ann, 0)
	m.run()
	holds(t, m.got(ann, 1)[0].Subject, "23 May")
}

func TestOnlyOnChangeGoesByWhatEachLastGot(t *testing.T) {
	m := newTeam(t, onePart+", deliver: [{mail: {to: [ann@example.org, bob@example.org], attach: [], only_on_change: true}}]")
	m.run()
	m.advance(may22+1, 101)
	m.run()
	m.states(may22+1, store.Skipped, store.Skipped)

	m.mail.Script(bob, 550)
	m.advance(may22+2, 1) // North falls from the highest level to a low one
	m.run()
	m.advance(may22+3, 1)
	m.run()
	m.states(may22+3, store.Skipped, store.Sent)
	m.got(ann, 2)
	m.got(bob, 2)
}

func TestResendAgain(t *testing.T) {
	m := newTeam(t, toThree)
	m.run()
	_, err := m.Resend(t.Context(), "daily", ResendOptions{To: []string{"bop@example.org"}})
	errorWith(t, err, "did you mean bob@example.org")
	_, err = m.Resend(t.Context(), "daily", ResendOptions{Date: may22, To: []string{"Bob@example.org"}, Again: true})
	noError(t, err)
	m.got(ann, 1)
	if mails := m.got(bob, 2); mails[0].Subject != mails[1].Subject || mails[0].Header.Get("Message-Id") == mails[1].Header.Get("Message-Id") {
		t.Error("a repeat needs the same subject and a new ID")
	}
	if receipts, err := m.Receipts("daily", may22); len(receipts) != 4 {
		t.Errorf("the receipts are %+v, %v", receipts, err)
	}
}

func TestAMovedFolderCarriesOn(t *testing.T) {
	m := newTeam(t, strings.Replace(toAnn, "deliver: [", "deliver: [{folder: {path: share, files: [json], latest: true}}, ", 1))
	m.run()
	m.states(may22, store.Retrying, store.Sent)
	m.Close()
	elsewhere := filepath.Join(t.TempDir(), "moved")
	noError(t, os.Rename(m.dir, elsewhere))
	m.dir = elsewhere
	m.reopen()
	noError(t, os.Mkdir(m.path("share"), 0o750))
	m.advance(may22+1, 100)
	m.run()
	m.states(may22, store.Sent, store.Sent)
	m.got(ann, 2)

	m.regenerate(RegenerateOptions{From: may22 - 1, Send: true})
	if m.read("share/daily-latest.json") != m.read("share/daily-2020-05-23.json") {
		t.Error("an old report became the latest")
	}
}

func TestARunAfterTheSetUpIsMendedSendsTheCurrentReport(t *testing.T) {
	m := newTeam(t, toAnn)
	authority := m.mail.CAFile
	m.mail.CAFile = m.path("main.csv")
	m.configure(oneSource, toAnn)
	m.run()
	m.advance(may22+1, 100)
	m.run()
	m.states(may22+1, store.Refused)

	m.mail.CAFile = authority
	m.configure(oneSource, toAnn)
	if n := m.run().Undelivered(); n != 0 {
		t.Errorf("%d undelivered", n)
	}
	holds(t, m.got(ann, 1)[0].Subject, "23 May")
	m.states(may22, store.Refused)
	holds(t, m.got(operator, 1)[0].Text, "22 May 2020 did not reach")
}

func TestAServerThatNeverConfirmsCausesTwoCopiesAtMost(t *testing.T) {
	m := newTeamWith(t, smtptest.Start(t, smtptest.Options{HangUp: true}), toAnn)
	m.run()
	m.got(ann, 1)
	m.states(may22, store.Retrying)
	for range 3 {
		m.run()
	}
	m.got(ann, 2)
	m.states(may22, store.Refused)
	holds(t, m.got(operator, 2)[1].Text, "may have arrived")

	_, err := m.Resend(t.Context(), "daily", ResendOptions{})
	noError(t, err)
	m.run()
	m.got(ann, 3)
}
