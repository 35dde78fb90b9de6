//go:build unix

package deliver

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/knownhosts"

	"epigram/internal/setting"
)

const sshdConfig = `ListenAddress 127.0.0.1:%[2]d
HostKey %[1]s/ed25519
HostKey %[1]s/ecdsa
HostKey %[1]s/rsa
AuthorizedKeysFile %[1]s/authorized
PidFile none
StrictModes no
UsePAM no
PasswordAuthentication no
KbdInteractiveAuthentication no
AllowUsers %[4]s
DisableForwarding yes
Subsystem sftp internal-sftp
ForceCommand internal-sftp -d %[1]s %[3]s
`

type keyPair struct {
	private crypto.PrivateKey
	ssh.Signer
}

func newKey(t *testing.T, kind string) keyPair {
	var (
		k   keyPair
		err error
	)
	switch kind {
	case "rsa":
		k.private, err = rsa.GenerateKey(rand.Reader, 2048)
	case "ecdsa":
		k.private, err = ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	default:
		_, k.private, err = ed25519.GenerateKey(rand.Reader)
	}
	must(t, err)
	k.Signer, err = ssh.NewSignerFromKey(k.private)
	must(t, err)
	return k
}

func (k keyPair) pem(t *testing.T, passphrase string) string {
	block, err := ssh.MarshalPrivateKey(k.private, "")
	if passphrase != "" {
		block, err = ssh.MarshalPrivateKeyWithPassphrase(k.private, "", []byte(passphrase))
	}
	must(t, err)
	return string(pem.EncodeToMemory(block))
}

func (k keyPair) public() string { return string(ssh.MarshalAuthorizedKey(k.PublicKey())) }

type openSSH struct {
	backend
	hostKeys map[string]keyPair
	userKey  keyPair
}

func startOpenSSH(t *testing.T, sftpFlags string) openSSH {
	d := newDaemon(t)
	if os.Geteuid() == 0 && serversRequired() {
		// As root, sshd insists on this empty folder, which Debian makes only when the service starts.
		must(t, os.MkdirAll("/run/sshd", 0o755))
	}
	s := openSSH{hostKeys: map[string]keyPair{}, userKey: newKey(t, "ed25519")}
	for _, kind := range []string{"ed25519", "ecdsa", "rsa"} {
		s.hostKeys[kind] = newKey(t, kind)
		d.file(kind, s.hostKeys[kind].pem(t, ""))
	}
	d.file("authorized", s.userKey.public())
	keyFile := setting.Path(d.file("key", s.userKey.pem(t, "")))
	d.start("sshd", "-D", "-e", "-f", d.file("sshd_config", fmt.Sprintf(sshdConfig, d.dir, d.port, sftpFlags, d.user)))
	s.backend = backend{root: d.dir, port: d.port, target: func(folder string, port int, drop Drop) Target {
		login := Login{Host: "127.0.0.1", Port: port, Username: d.user}
		return Target{SFTP: &SFTP{Login: login, KeyFile: keyFile, HostKey: s.hostKeys["ed25519"].public(), Path: folder, Drop: drop}}
	}}
	if s.bench(t).to(t, Drop{}).Check(t.Context()) != nil && strings.Contains(d.output(), "not allowed because") {
		d.unavailable("sshd does not let this account log in: %s", d.output())
	}
	return s
}

func TestSFTPWithoutExtensions(t *testing.T) {
	server := startOpenSSH(t, "-P posix-rename,fsync")
	server.twoSteps = true
	server.suite(t)
}

func tempFile(t *testing.T, content string) setting.Path {
	path := filepath.Join(t.TempDir(), "file")
	write(t, path, content)
	return setting.Path(path)
}

func TestSFTP(t *testing.T) {
	server := startOpenSSH(t, "")
	server.suite(t)
	t.Run("read-only folder", func(t *testing.T) { driveReadOnly(t, startOpenSSH(t, "-R").bench(t)) })

	check := func(t *testing.T, change func(*SFTP)) error {
		target := server.target(server.root, server.port, Drop{})
		change(target.SFTP)
		return destinations(t, MailServer{}, target)[0].Check(t.Context())
	}
	known := func(t *testing.T, k keyPair) func(*SFTP) {
		line := knownhosts.Line([]string{hostPort("127.0.0.1", server.port)}, k.PublicKey())
		return func(s *SFTP) { s.HostKey, s.KnownHosts = "", tempFile(t, line+"\n") }
	}
	for kind, key := range server.hostKeys {
		t.Run("only the "+kind+" host key is known", func(t *testing.T) {
			must(t, check(t, known(t, key)))
			must(t, check(t, func(s *SFTP) { s.HostKey = ssh.FingerprintSHA256(key.PublicKey()) }))
		})
	}
	stranger := newKey(t, "ed25519")
	t.Run("untrusted host key", func(t *testing.T) {
		t.Setenv("HOME", t.TempDir())
		for _, change := range []func(*SFTP){
			known(t, stranger), func(s *SFTP) { s.HostKey = stranger.public() }, func(s *SFTP) { s.HostKey = "" },
		} {
			wantPermanent(t, check(t, change), "not trusted", ssh.FingerprintSHA256(server.hostKeys["ed25519"].PublicKey()))
		}
	})
	t.Run("wrong key", func(t *testing.T) {
		wantPermanent(t, check(t, func(s *SFTP) { s.KeyFile = tempFile(t, stranger.pem(t, "")) }), "refused the login")
		wantPermanent(t, check(t, func(s *SFTP) { s.KeyFile = tempFile(t, stranger.public()) }), "not a private key")
	})
	t.Run("locked key", func(t *testing.T) {
		locked := tempFile(t, server.userKey.pem(t, password))
		wantPermanent(t, check(t, func(s *SFTP) { s.KeyFile = locked }), "passphrase_env")
		must(t, check(t, func(s *SFTP) { s.KeyFile, s.PassphraseFile = locked, tempFile(t, password+"\n") }))
	})
}

// serveSFTP is a server in this process: OpenSSH takes only the system's own passwords.
func serveSFTP(conn net.Conn, config *ssh.ServerConfig) {
	_, channels, requests, err := ssh.NewServerConn(conn, config)
	if err != nil {
		return
	}
	go ssh.DiscardRequests(requests)
	for offer := range channels {
		channel, requests, err := offer.Accept()
		if err != nil {
			return
		}
		_ = (<-requests).Reply(true, nil)
		if server, err := sftp.NewServer(channel); err == nil {
			_ = server.Serve()
		}
	}
}

func TestSFTPPassword(t *testing.T) {
	var heard atomic.Int32
	verify := func(got string) (*ssh.Permissions, error) {
		if heard.Add(1); got != password {
			return nil, errors.New("wrong")
		}
		return &ssh.Permissions{}, nil
	}
	for name, config := range map[string]*ssh.ServerConfig{
		"password": {PasswordCallback: func(_ ssh.ConnMetadata, got []byte) (*ssh.Permissions, error) { return verify(string(got)) }},
		"question": {KeyboardInteractiveCallback: func(_ ssh.ConnMetadata, ask ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
			answers, err := ask("", "", []string{"Password:"}, []bool{false})
			if err != nil {
				return nil, err
			}
			return verify(answers[0])
		}},
	} {
		t.Run(name, func(t *testing.T) {
			hostKey, dir := newKey(t, "ed25519"), t.TempDir()
			config.AddHostKey(hostKey)
			port := listen(t, func(conn net.Conn) { serveSFTP(conn, config) })
			send := func(secret string, trusted keyPair) error {
				login := Login{Host: "127.0.0.1", Port: port, Username: "u", PasswordFile: tempFile(t, secret)}
				return destinations(t, MailServer{}, Target{SFTP: &SFTP{Login: login, HostKey: trusted.public(), Path: dir}})[0].Send(t.Context(), parcel(t))
			}
			heard.Store(0)
			if wantPermanent(t, send(password, newKey(t, "ed25519")), "not trusted"); heard.Load() > 0 {
				t.Error("an untrusted server was told the password")
			}
			err := send(password+"x", hostKey)
			wantPermanent(t, err, "refused the login")
			wantNoSecret(t, err)
			must(t, send(password, hostKey))
			wantEntries(t, dir, pdfName, xlsxName)
		})
	}
}
