//go:build unix

package deliver

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const sambaConfig = `[global]
server role = standalone server
interfaces = 127.0.0.1
bind interfaces only = yes
smb ports = %[2]d
disable netbios = yes
load printers = no
disable spoolss = yes
passdb backend = smbpasswd:%[1]s/passwords
private dir = %[1]s
lock directory = %[1]s
state directory = %[1]s
cache directory = %[1]s
pid directory = %[1]s
ncalrpc dir = %[1]s/rpc
log file = %[1]s/log
[team]
path = %[1]s/share
read only = no
[sealed]
path = %[1]s/share
read only = no
smb encrypt = required
`

func startSamba(t *testing.T) backend {
	t.Setenv(passwordEnv, password)
	d := newDaemon(t).withoutRoot()
	root := filepath.Join(d.dir, "share")
	must(t, os.Mkdir(root, 0o755))
	d.own(root)
	must(t, os.Chmod(d.dir, 0o755))
	config := d.file("smb.conf", fmt.Sprintf(sambaConfig, d.dir, d.port))
	add := d.command("pdbedit", "--configfile", config, "--create", "--password-from-stdin", "--user", d.user)
	add.Stdin = strings.NewReader(password + "\n" + password + "\n")
	if out, err := add.CombinedOutput(); err != nil {
		d.unavailable("pdbedit: %v: %s", err, out)
	}
	d.start("smbd", "--configfile", config, "--foreground", "--no-process-group", "--debug-stdout", "--log-basename", d.dir)
	return backend{root: root, port: d.port, target: func(folder string, port int, drop Drop) Target {
		login := Login{Host: "127.0.0.1", Port: port, Username: d.user, PasswordEnv: passwordEnv}
		return Target{SMB: &SMB{Login: login, Share: "team", Path: folder, Drop: drop}}
	}}
}

func TestSMB(t *testing.T) {
	samba := startSamba(t)
	samba.suite(t)
	t.Run("read-only folder", func(t *testing.T) { driveReadOnly(t, samba.bench(t)) })
	t.Run("open workbook", func(t *testing.T) { smbOpenWorkbook(t, samba.bench(t)) })

	send := func(t *testing.T, change func(*SMB)) error {
		target := samba.target("", samba.port, Drop{})
		change(target.SMB)
		return destinations(t, MailServer{}, target)[0].Send(t.Context(), parcel(t))
	}
	t.Run("top of an encrypted share, with a domain", func(t *testing.T) {
		must(t, send(t, func(s *SMB) { s.Share, s.Username = "sealed", `WORKGROUP\`+s.Username }))
		bench{dir: samba.root}.wantContent(t, pdfName, pdfName)
	})
	t.Run("wrong share", func(t *testing.T) {
		wantPassing(t, send(t, func(s *SMB) { s.Share = "other" }), `no share "other"`)
	})
	t.Run("wrong password", func(t *testing.T) {
		t.Setenv(passwordEnv, password+"x")
		err := send(t, func(*SMB) {})
		wantPermanent(t, err, "refused the login")
		wantNoSecret(t, err)
	})
}

// smbOpenWorkbook holds files open as Excel does, without leave to delete them.
func smbOpenWorkbook(t *testing.T, b bench) {
	drop := Drop{Files: []string{"xlsx", "pdf"}, Latest: true}
	must(t, b.send(t, drop))
	colleague, err := b.target(b.folder, b.port, drop).SMB.connect(t.Context(), &secrets{})
	must(t, err)
	latest, err := colleague.open(latestXLSX)
	must(t, err)

	b.parcel.Report.Date++
	write(t, filepath.Join(b.parcel.Dir, "daily-2020-05-23.xlsx"), "new workbook")
	write(t, filepath.Join(b.parcel.Dir, "daily-2020-05-23.pdf"), "new report")
	wantPassing(t, b.send(t, drop), latestXLSX, "has it open")
	wantEntries(t, b.dir, pdfName, xlsxName, "daily-2020-05-23.pdf", "daily-2020-05-23.xlsx", "daily-latest.pdf", latestXLSX)
	b.wantContent(t, latestXLSX, xlsxName)
	b.wantContent(t, "daily-latest.pdf", "new report")

	// The colleague moves on to the new workbook, which is delivered and must not count against the retry.
	must(t, latest.Close())
	dated, err := colleague.open("daily-2020-05-23.xlsx")
	must(t, err)
	defer dated.Close()
	must(t, b.send(t, drop))
	b.wantContent(t, latestXLSX, "new workbook")
}
