package deliver

import (
	"cmp"
	"fmt"
	"net"
	"net/mail"
	"net/url"
	"strings"
	"time"

	"epigram/internal/setting"
)

// TLSMode says how the connection to the mail server is encrypted.
type TLSMode string

// The modes.
const (
	StartTLS    TLSMode = "starttls"
	ImplicitTLS TLSMode = "implicit"
	NoTLS       TLSMode = "none"
)

// MailServer is the mail section of the configuration. Zero values mean the defaults.
type MailServer struct {
	Host string  `json:"host"`
	Port int     `json:"port"`
	TLS  TLSMode `json:"tls"`
	// CAFile holds certificates to trust besides the system's.
	CAFile       setting.Path `json:"ca_file"`
	From         string       `json:"from"`
	Username     string       `json:"username"`
	PasswordEnv  string       `json:"password_env"`
	PasswordFile setting.Path `json:"password_file"`
	OAuth2       *OAuth2      `json:"oauth2"`
	// Operators are told when a run fails or data are overdue.
	Operators []string `json:"operators"`
	// MaxSizeMB bounds a message after encoding, in millions of bytes.
	MaxSizeMB float64 `json:"max_size_mb"`
	// Timeout is how long the server may stay silent, not how long a message may take.
	Timeout time.Duration `json:"timeout"`
}

// OAuth2 says where access tokens come from. With a refresh token it uses that
// grant, as Gmail needs; without, client credentials, as Microsoft 365 does.
type OAuth2 struct {
	// Provider, "microsoft" or "google", sets TokenURL and Scopes.
	Provider         string       `json:"provider"`
	Tenant           string       `json:"tenant"`
	TokenURL         string       `json:"token_url"`
	Scopes           []string     `json:"scopes"`
	ClientID         string       `json:"client_id"`
	ClientSecretEnv  string       `json:"client_secret_env"`
	ClientSecretFile setting.Path `json:"client_secret_file"`
	RefreshTokenEnv  string       `json:"refresh_token_env"`
	RefreshTokenFile setting.Path `json:"refresh_token_file"`
}

const (
	microsoft = "microsoft"
	google    = "google"

	defaultMaxSizeMB = 20
	defaultTimeout   = time.Minute
	// RFC 5321, section 4.5.3.2, asks for patience: a client that gives up on a
	// server that is still scanning the message sends it twice.
	defaultMailTimeout = 2 * time.Minute
	// Until a message is under way, giving up early costs nothing.
	defaultGreetingTimeout = 30 * time.Second
	implicitTLSPort        = 465
)

func (s MailServer) mode() TLSMode {
	if s.TLS == "" && s.Port == implicitTLSPort {
		return ImplicitTLS
	}
	return cmp.Or(s.TLS, StartTLS)
}

func (s MailServer) port() int {
	return cmp.Or(s.Port, map[TLSMode]int{StartTLS: 587, ImplicitTLS: implicitTLSPort, NoTLS: 25}[s.mode()])
}

// Validate checks a mail section that is present or needed. It reads no file and no secret.
func (s MailServer) Validate() error {
	if err := cmp.Or(
		validateServer(s.Host, s.Port, s.Timeout),
		setting.OneOf("tls", s.TLS, "", StartTLS, ImplicitTLS, NoTLS),
		validateAddress("from", s.From),
		validateAddresses("operators", s.Operators),
		validateSecret("password", s.PasswordEnv, s.PasswordFile),
	); err != nil {
		return err
	}
	password := s.PasswordEnv != "" || s.PasswordFile != ""
	switch {
	case !(s.MaxSizeMB >= 0 && s.MaxSizeMB <= 1000):
		return setting.Bad("max_size_mb", "give the server's limit in megabytes, up to 1000, such as %d", defaultMaxSizeMB)
	case password && s.OAuth2 != nil:
		return setting.Bad("oauth2", "give either this or a password, not both")
	case password && s.Username == "":
		return setting.Bad("username", "is missing; a password needs one")
	case s.Username != "" && !password && s.OAuth2 == nil:
		return setting.Bad("username", "needs password_env, password_file or oauth2; remove it if the server takes no login")
	case (password || s.OAuth2 != nil) && s.TLS == NoTLS && !isLoopback(s.Host):
		return setting.Bad("tls", "none would send the login in clear; use starttls or implicit")
	case s.OAuth2 != nil:
		return setting.Under("oauth2", s.OAuth2.validate())
	}
	return nil
}

func (o OAuth2) validate() error {
	if err := cmp.Or(
		setting.OneOf("provider", o.Provider, "", microsoft, google),
		validateSecret("client_secret", o.ClientSecretEnv, o.ClientSecretFile),
		validateSecret("refresh_token", o.RefreshTokenEnv, o.RefreshTokenFile),
	); err != nil {
		return err
	}
	refresh := o.RefreshTokenEnv != "" || o.RefreshTokenFile != ""
	switch {
	case o.Provider == "" && o.TokenURL == "":
		return setting.Bad("provider", "is missing; use microsoft or google, or give token_url")
	case o.Provider == microsoft && o.TokenURL == "" && o.Tenant == "":
		return setting.Bad("tenant", "is missing; give the directory (tenant) ID of the app registration")
	case o.ClientID == "":
		return setting.Bad("client_id", "is missing; give the application's client ID")
	case o.Provider == google && !refresh:
		return setting.Bad("refresh_token_env", "is missing; Gmail needs this or refresh_token_file")
	case !refresh && o.ClientSecretEnv == "" && o.ClientSecretFile == "":
		return setting.Bad("client_secret_env", "is missing; give this or client_secret_file")
	}
	u, err := url.Parse(o.tokenURL())
	if err != nil || u.Hostname() == "" || u.User != nil || u.Scheme != "https" && (u.Scheme != "http" || !isLoopback(u.Hostname())) {
		return setting.Bad("token_url", "must be an https:// address with no login in it")
	}
	return nil
}

func (o OAuth2) tokenURL() string {
	if o.Provider == microsoft {
		return cmp.Or(o.TokenURL, "https://login.microsoftonline.com/"+url.PathEscape(o.Tenant)+"/oauth2/v2.0/token")
	}
	return cmp.Or(o.TokenURL, "https://oauth2.googleapis.com/token")
}

func isLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

func validateServer(host string, port int, timeout time.Duration) error {
	switch {
	case host == "":
		return setting.Bad("host", "is missing; give the server's name")
	case net.ParseIP(host) == nil && strings.ContainsAny(host, ":/\\@[] \t\r\n"):
		// Not quoted: it may be a URL with a password in it.
		return setting.Bad("host", "give only the server's name, such as server.example.org; the port has its own setting")
	case port < 0 || port > 65535:
		return setting.Bad("port", "%d is not a port; use 1 to 65535", port)
	}
	return validateTimeout(timeout)
}

func validateTimeout(timeout time.Duration) error {
	if timeout < 0 {
		return setting.Bad("timeout", "cannot be negative; write it as 90s or 5m")
	}
	return nil
}

func validateSecret(key, env string, file setting.Path) error {
	if env != "" && file != "" {
		return setting.Bad(key+"_env", "give either this or %s_file, not both", key)
	}
	return nil
}

func validateAddress(key, address string) error {
	if address == "" {
		return setting.Bad(key, "is missing; give a mail address")
	}
	if _, err := mail.ParseAddress(address); err != nil {
		return setting.Bad(key, "%q is not one mail address; write name@example.org or Name <name@example.org>", address)
	}
	return nil
}

func validateAddresses(key string, addresses []string) error {
	for i, address := range addresses {
		if err := validateAddress(fmt.Sprintf("%s[%d]", key, i), address); err != nil {
			return err
		}
	}
	return nil
}
