package deliver

import (
	"crypto/sha256"
	"encoding/base64"
	"strings"

	"golang.org/x/crypto/ssh"

	"epigram/internal/setting"
)

// parseHostKey reads a public key or a fingerprint. A fingerprint does not tell the key's type.
func parseHostKey(text string) (fingerprint, keyType string, err error) {
	text = strings.TrimSpace(text)
	if digest, ok := strings.CutPrefix(strings.TrimRight(text, "="), "SHA256:"); ok {
		if sum, err := base64.RawStdEncoding.DecodeString(digest); err == nil && len(sum) == sha256.Size {
			return "SHA256:" + digest, "", nil
		}
	}
	key, _, _, _, err := ssh.ParseAuthorizedKey([]byte(text))
	if err != nil {
		return "", "", setting.Bad("host_key", "give the server's public key (ssh-ed25519 AAAA…) or its fingerprint (SHA256:…)")
	}
	return ssh.FingerprintSHA256(key), key.Type(), nil
}
