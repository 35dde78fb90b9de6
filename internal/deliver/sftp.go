package deliver

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"
)

const sshPort = 22

// dir drops a leading ~, which only a shell knows: relative paths start at home anyway.
func (s *SFTP) dir() string {
	return path.Clean(strings.TrimPrefix(path.Clean(s.Path)+"/", "~/"))
}

// id has the account in it, because a path means another folder for each.
func (s *SFTP) id() string {
	dir := s.dir()
	if !path.IsAbs(dir) {
		dir = "/" + path.Join("~", dir)
	}
	return "sftp://" + s.Username + "@" + s.authority(sshPort) + dir
}

func (s *SFTP) connect(ctx context.Context, hidden *secrets) (drive, error) {
	auth, err := s.authMethods(hidden)
	if err != nil {
		return nil, err
	}
	conn, err := s.handshake(ctx, auth)
	if err != nil {
		return nil, err
	}
	client, err := sftp.NewClient(conn, sftp.UseConcurrentWrites(true))
	if err != nil {
		return nil, fmt.Errorf("the login worked, but SFTP did not start: %w", err)
	}
	return sftpDrive{client, conn, s.dir()}, nil
}

func (s *SFTP) authMethods(hidden *secrets) ([]ssh.AuthMethod, error) {
	var methods []ssh.AuthMethod
	if s.KeyFile != "" {
		signer, err := s.signer(hidden)
		if err != nil {
			return nil, err
		}
		methods = append(methods, ssh.PublicKeys(signer))
	}
	password, err := hidden.read("password", s.PasswordEnv, s.PasswordFile)
	if err != nil || password == "" {
		return methods, err
	}
	// Servers that use PAM often ask for the password only as a question.
	answer := func(_, _ string, questions []string, _ []bool) ([]string, error) {
		return slices.Repeat([]string{password}, len(questions)), nil
	}
	return append(methods, ssh.Password(password), ssh.KeyboardInteractive(answer)), nil
}

func (s *SFTP) signer(hidden *secrets) (ssh.Signer, error) {
	key, err := os.ReadFile(string(s.KeyFile))
	if err != nil {
		return nil, permanent("key_file: %v", reason(err))
	}
	signer, err := ssh.ParsePrivateKey(key)
	if _, locked := errors.AsType[*ssh.PassphraseMissingError](err); locked {
		var passphrase string
		if passphrase, err = hidden.read("passphrase", s.PassphraseEnv, s.PassphraseFile); err != nil {
			return nil, err
		}
		if signer, err = ssh.ParsePrivateKeyWithPassphrase(key, []byte(passphrase)); err != nil {
			return nil, permanent("key_file: %s is locked; give its passphrase with passphrase_env or passphrase_file", s.KeyFile)
		}
	}
	if err != nil {
		return nil, permanent("key_file: %s is not a private key in OpenSSH or PEM form (%v)", s.KeyFile, err)
	}
	return signer, nil
}

// handshake logs in. A server has keys of several types and shows one at a time,
// so it asks for each in turn until it meets the one that is trusted.
func (s *SFTP) handshake(ctx context.Context, auth []ssh.AuthMethod) (*ssh.Client, error) {
	trusted, advice, err := s.hostKeyCheck()
	if err != nil {
		return nil, err
	}
	var (
		port       = cmp.Or(s.Port, sshPort)
		algorithms = hostKeyAlgorithms()
		strangers  []string
	)
	for len(algorithms) > 0 {
		conn, _, err := dial(ctx, s.Host, port, defaultTimeout)
		if err != nil {
			return nil, err
		}
		c, channels, requests, err := ssh.NewClientConn(conn, hostPort(s.Host, port), &ssh.ClientConfig{
			User: s.Username, Auth: auth, HostKeyCallback: trusted, HostKeyAlgorithms: algorithms,
		})
		if err == nil {
			return ssh.NewClient(c, channels, requests), nil
		}
		if stranger, ok := errors.AsType[untrustedKey](err); ok {
			strangers = append(strangers, stranger.Error())
			algorithms = stranger.without(algorithms)
			continue
		}
		_, nothingShared := errors.AsType[*ssh.AlgorithmNegotiationError](err)
		if nothingShared && len(strangers) > 0 {
			break
		}
		if nothingShared || strings.Contains(err.Error(), "unable to authenticate") {
			return nil, permanent("the server refused the login (%v); check username, and key_file or the password", err)
		}
		return nil, fmt.Errorf("cannot log in: %w", err)
	}
	return nil, permanent("the server's host key is not trusted (it shows %s); confirm it with the server's administrator, then %s", strings.Join(strangers, ", "), advice)
}

type sftpDrive struct {
	client *sftp.Client
	conn   *ssh.Client
	dir    string
}

func (d sftpDrive) path(name string) string { return path.Join(d.dir, name) }

func (d sftpDrive) stat(name string) (fs.FileInfo, error)   { return d.client.Stat(d.path(name)) }
func (d sftpDrive) list() ([]fs.FileInfo, error)            { return d.client.ReadDir(d.path(".")) }
func (d sftpDrive) open(name string) (io.ReadCloser, error) { return d.client.Open(d.path(name)) }
func (d sftpDrive) remove(name string) error                { return d.client.Remove(d.path(name)) }
func (d sftpDrive) close()                                  { _ = d.conn.Close() }

func (d sftpDrive) create(name string) (newFile, error) {
	f, err := d.client.OpenFile(d.path(name), os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
	return sftpFile{f}, err
}

// replace is one step with OpenSSH's extension. Plain SFTP cannot rename over a
// file, so there the old one is moved aside, and back if the new one fails.
func (d sftpDrive) replace(from, to string) error {
	aside := d.path(tempStem(to) + rand.Text())
	from, to = d.path(from), d.path(to)
	if _, ok := d.client.HasExtension("posix-rename@openssh.com"); ok {
		return d.client.PosixRename(from, to)
	}
	if info, err := d.client.Stat(to); err != nil || info.IsDir() {
		return d.client.Rename(from, to)
	}
	if err := d.client.Rename(to, aside); err != nil {
		return err
	}
	if err := d.client.Rename(from, to); err != nil {
		_ = d.client.Rename(aside, to)
		return err
	}
	_ = d.client.Remove(aside)
	return nil
}

type sftpFile struct{ *sftp.File }

// Sync is an extension that a server may lack.
func (f sftpFile) Sync() error {
	err := f.File.Sync()
	if status, ok := errors.AsType[*sftp.StatusError](err); ok && status.FxCode() == sftp.ErrSSHFxOpUnsupported {
		return nil
	}
	return err
}
