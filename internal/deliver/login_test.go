package deliver

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"epigram/internal/deliver/smtptest"
	"epigram/internal/setting"
)

const accessToken = "ya29.s3cr3t-access-token-0123456789"

// tokenServer answers as RFC 6749, section 5, lays down. It has the mail server's certificate.
func tokenServer(t *testing.T, answer func(form url.Values) (status int, body map[string]string)) string {
	server := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_ = r.ParseForm()
		status, body := answer(r.PostForm)
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(status)
		_ = json.NewEncoder(w).Encode(body)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestOAuth2(t *testing.T) {
	t.Setenv(passwordEnv, password)
	refreshFile := filepath.Join(t.TempDir(), "refresh")
	write(t, refreshFile, "1//refresh\n")
	for _, c := range []struct {
		name         string
		settings     OAuth2
		form         url.Values
		life         string
		wantRequests int32
	}{
		{"client credentials, one token for all", OAuth2{Provider: "microsoft"},
			url.Values{"grant_type": {"client_credentials"}, "scope": {"https://outlook.office365.com/.default"}}, "3600", 1},
		{"refresh token, renewed as it expires", OAuth2{Provider: "google", RefreshTokenFile: setting.Path(refreshFile)},
			url.Values{"grant_type": {"refresh_token"}, "refresh_token": {"1//refresh"}}, "1", 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			var requests atomic.Int32
			c.form.Set("client_id", "app")
			c.form.Set("client_secret", password)
			c.settings.ClientID, c.settings.ClientSecretEnv = "app", passwordEnv
			c.settings.TokenURL = tokenServer(t, func(form url.Values) (int, map[string]string) {
				if requests.Add(1); form.Encode() != c.form.Encode() {
					t.Errorf("asked with %v, want %v", form, c.form)
				}
				return 200, map[string]string{"access_token": accessToken, "expires_in": c.life}
			})
			server := smtptest.Start(t, smtptest.Options{Username: "reports@example.org", Password: accessToken})
			s := settingsFor(server)
			s.OAuth2 = &c.settings
			for _, d := range destinations(t, s, Target{Mail: &Mail{To: []string{"a@example.org", "b@example.org"}}}) {
				must(t, d.Send(t.Context(), parcel(t)))
			}
			if requests.Load() != c.wantRequests || len(server.Messages()) != 2 {
				t.Errorf("%d token requests, %d messages", requests.Load(), len(server.Messages()))
			}
		})
	}
}

// wantNoSecret looks for the tests' secrets in every way that an error can be shown.
func wantNoSecret(t *testing.T, err error, encoded ...string) {
	t.Helper()
	var shown bytes.Buffer
	fmt.Fprintf(&shown, "%v %+v %#v %q", err, err, err, err)
	slog.New(slog.NewJSONHandler(&shown, nil)).Error("failed", "error", err)
	for _, secret := range append(encoded, "s3cr3t") {
		if strings.Contains(shown.String(), secret) {
			t.Errorf("%q shows in %s", secret, &shown)
		}
	}
}

func base64Of(text string) string { return base64.RawStdEncoding.EncodeToString([]byte(text)) }

func TestEchoedSecretsAreHidden(t *testing.T) {
	t.Setenv(passwordEnv, password)
	for mechanism, sent := range map[string]string{
		"PLAIN": "\x00u\x00" + password, "LOGIN": password, "XOAUTH2": "user=u\x01auth=Bearer " + accessToken + "\x01\x01",
	} {
		t.Run(mechanism, func(t *testing.T) {
			s := settingsFor(smtptest.Start(t, smtptest.Options{Username: "u", Password: "another", Mechanisms: []string{mechanism}}))
			if s.Username = "u"; mechanism == "XOAUTH2" {
				s.OAuth2 = &OAuth2{ClientID: "app", ClientSecretEnv: passwordEnv, TokenURL: tokenServer(t, func(url.Values) (int, map[string]string) {
					return 200, map[string]string{"access_token": accessToken}
				})}
			} else {
				s.PasswordEnv = passwordEnv
			}
			d := mailTo(t, s)
			for _, err := range []error{d.Check(t.Context()), d.Send(t.Context(), parcel(t)), Notify(t.Context(), s, []string{reader}, "", "")} {
				wantPermanent(t, err, "Wrong login", "[hidden]")
				wantNoSecret(t, err, base64Of(sent))
			}
		})
	}
}

func TestTokenServerFaults(t *testing.T) {
	t.Setenv(passwordEnv, password)
	for status, wantKind := range map[int]func(*testing.T, error, ...string){401: wantPermanent, 307: wantPermanent, 429: wantPassing, 503: wantPassing} {
		s := settingsFor(smtptest.Start(t, smtptest.Options{}))
		s.OAuth2 = &OAuth2{ClientID: "app", ClientSecretEnv: passwordEnv, TokenURL: tokenServer(t, func(form url.Values) (int, map[string]string) {
			return status, map[string]string{"error": "invalid_client", "error_description": form.Get("client_secret") + " " + form.Encode()}
		})}
		err := mailTo(t, s).Check(t.Context())
		wantKind(t, err, fmt.Sprint(status), "invalid_client", "[hidden]")
		wantNoSecret(t, err)
	}
}

func TestACutEchoIsHiddenToo(t *testing.T) {
	var hidden secrets
	hidden.add(accessToken)
	if got := hidden.scrub("bad token " + accessToken[:20] + "..."); got != "bad token [hidden]..." {
		t.Error(got)
	}
}

func TestAnUnsetSecretIsNamedByItsSetting(t *testing.T) {
	s := settingsFor(smtptest.Start(t, smtptest.Options{}))
	// A common slip: the password itself, in place of a variable's name.
	s.Username, s.PasswordEnv = "u", password
	err := mailTo(t, s).Check(t.Context())
	wantPermanent(t, err, "mail.password_env")
	wantNoSecret(t, err)
}

// farConn is a loopback connection that claims an address reserved for documentation.
type farConn struct{ net.Conn }

func (farConn) RemoteAddr() net.Addr { return &net.TCPAddr{IP: net.IPv4(192, 0, 2, 1)} }

func TestNoTokenInClearWhateverTheHostsName(t *testing.T) {
	server := smtptest.Start(t, smtptest.Options{TLS: "none"})
	office := &postOffice{MailServer: settingsFor(server)}
	office.TLS = NoTLS
	s, err := office.open(t.Context(), &secrets{})
	must(t, err)
	defer s.close()
	s.conn, office.OAuth2 = farConn{s.conn}, &OAuth2{}
	wantPermanent(t, office.logIn(s, accessToken, &secrets{}), "in clear")
	if server.Logins() > 0 {
		t.Error("the token was sent")
	}
}
