package deliver

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/knownhosts"

	"epigram/internal/setting"
)

// parseHostKey returns the fingerprint of a public key or of a fingerprint.
func parseHostKey(text string) (string, error) {
	text = strings.TrimSpace(text)
	if encoded, ok := strings.CutPrefix(strings.TrimRight(text, "="), "SHA256:"); ok {
		if sum, err := base64.RawStdEncoding.DecodeString(encoded); err == nil && len(sum) == sha256.Size {
			return "SHA256:" + encoded, nil
		}
	}
	key, _, _, _, err := ssh.ParseAuthorizedKey([]byte(text))
	if err != nil {
		return "", setting.Bad("host_key", "give the server's public key (ssh-ed25519 AAAA…) or its fingerprint (SHA256:…)")
	}
	return ssh.FingerprintSHA256(key), nil
}

// hostKeyCheck returns a check that fails with an untrustedKey, and how to trust a new key.
func (s *SFTP) hostKeyCheck() (check ssh.HostKeyCallback, advice string, err error) {
	if s.HostKey != "" {
		pinned, err := parseHostKey(s.HostKey)
		return func(_ string, _ net.Addr, key ssh.PublicKey) error {
			if ssh.FingerprintSHA256(key) != pinned {
				return untrustedKey{key}
			}
			return nil
		}, "correct host_key", err
	}
	file := string(s.KnownHosts)
	if file == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return nil, "", permanent("this account has no home folder; give host_key or known_hosts")
		}
		file = filepath.Join(home, ".ssh", "known_hosts")
	}
	known, err := knownhosts.New(file)
	// With no file, go on: the error for the unknown key gives its fingerprint.
	if err != nil && (s.KnownHosts != "" || !errors.Is(err, os.ErrNotExist)) {
		return nil, "", permanent("known_hosts: %v", err)
	}
	return func(host string, remote net.Addr, key ssh.PublicKey) error {
		if known == nil || known(host, remote, key) != nil {
			return untrustedKey{key}
		}
		return nil
	}, "give it as host_key or put it in " + file, nil
}

// hostKeyAlgorithms begins with the type that users most likely recorded.
func hostKeyAlgorithms() []string {
	return []string{
		ssh.KeyAlgoED25519, ssh.KeyAlgoECDSA256, ssh.KeyAlgoECDSA384, ssh.KeyAlgoECDSA521, ssh.KeyAlgoRSASHA512, ssh.KeyAlgoRSASHA256,
		ssh.CertAlgoED25519v01, ssh.CertAlgoECDSA256v01, ssh.CertAlgoRSASHA512v01, ssh.CertAlgoRSASHA256v01,
	}
}

type untrustedKey struct{ key ssh.PublicKey }

func (u untrustedKey) Error() string { return u.key.Type() + " " + ssh.FingerprintSHA256(u.key) }

// without returns the algorithms that would show another key. It always drops
// at least one, whatever a server shows.
func (u untrustedKey) without(algorithms []string) []string {
	keyType := strings.NewReplacer(ssh.KeyAlgoRSASHA512, ssh.KeyAlgoRSA, ssh.KeyAlgoRSASHA256, ssh.KeyAlgoRSA)
	rest := slices.DeleteFunc(slices.Clone(algorithms), func(a string) bool { return keyType.Replace(a) == u.key.Type() })
	if len(rest) == len(algorithms) {
		return nil
	}
	return rest
}
