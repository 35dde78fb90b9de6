package setting

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
)

// Secret is a password or token that cannot be printed.
type Secret struct {
	// A pointer, because fmt reads the unexported fields of enclosing structs
	// without asking their types.
	text *string
}

// NewSecret hides text.
func NewSecret(text string) Secret { return Secret{&text} }

// Reveal returns the secret, for the one call that needs it.
func (s Secret) Reveal() string {
	if s.text == nil {
		return ""
	}
	return *s.text
}

const hidden = "[hidden]"

// Format prints a placeholder under every verb.
func (Secret) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, hidden) }

// MarshalText gives a placeholder.
func (Secret) MarshalText() ([]byte, error) { return []byte(hidden), nil }

// Scrub removes the secret from text, such as a server's reply that echoes it.
func (s Secret) Scrub(text string) string {
	if s.Reveal() == "" {
		return text
	}
	return strings.ReplaceAll(text, s.Reveal(), hidden)
}

// ReadSecret reads the secret that the settings key_env or key_file name.
// With neither it returns the empty Secret.
func ReadSecret(key, env, file string) (Secret, error) {
	switch {
	case env != "" && file != "":
		return Secret{}, Bad(key+"_env", "give either this or %s_file, not both", key)
	case env != "":
		text := os.Getenv(env)
		if text == "" && plainlyAName.MatchString(env) {
			return Secret{}, Bad(key+"_env", "the environment variable %s is not set; set it where epigram is started", env)
		}
		if text == "" {
			return Secret{}, Bad(key+"_env", "the environment variable it names is not set; set it, and put its name here, not the secret")
		}
		return NewSecret(text), nil
	case file != "":
		data, err := os.ReadFile(file)
		if err != nil {
			return Secret{}, Bad(key+"_file", "%v", err)
		}
		text := strings.TrimRight(strings.TrimPrefix(string(data), "\ufeff"), "\r\n")
		if text == "" {
			return Secret{}, Bad(key+"_file", "%s is empty; write the secret into it", file)
		}
		return NewSecret(text), nil
	}
	return Secret{}, nil
}

// plainlyAName matches what is safe to show: people paste the secret itself where its variable's name belongs.
var plainlyAName = regexp.MustCompile(`^[A-Z]+[0-9]*(_[A-Z]+[0-9]*)+$`)
