package deliver

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"

	"github.com/wneessen/go-mail/smtp"
	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"
)

// secret returns the password or an access token, or nothing if there is no login.
func (o *postOffice) secret(ctx context.Context, hidden *secrets) (string, error) {
	if o.OAuth2 == nil {
		return hidden.read("mail.password", o.PasswordEnv, o.PasswordFile)
	}
	if !o.token.Valid() {
		token, err := o.fetchToken(ctx, hidden)
		if err != nil {
			return "", err
		}
		o.token = token
	}
	hidden.add(o.token.AccessToken)
	return o.token.AccessToken, nil
}

func (o *postOffice) logIn(s *session, secret string, hidden *secrets) error {
	// go-mail's XOAUTH2 would send a token over any connection.
	_, encrypted := s.client.TLSConnectionState()
	if peer, ok := s.conn.RemoteAddr().(*net.TCPAddr); !encrypted && (!ok || !peer.IP.IsLoopback()) {
		return permanent("the login would travel in clear; set mail.tls to starttls or implicit")
	}
	_, list := s.client.Extension("AUTH")
	offered := strings.Fields(strings.ToUpper(list))
	user := cmp.Or(o.Username, bare(o.From))
	var auth smtp.Auth
	switch {
	case len(offered) == 0:
		return permanent("the mail server offers no login; check mail.port and mail.tls or, if it needs none, remove mail.username and its secret")
	case o.OAuth2 != nil && slices.Contains(offered, "XOAUTH2"):
		auth = smtp.XOAuth2Auth(user, secret)
	case o.OAuth2 == nil && slices.Contains(offered, "PLAIN"):
		auth = smtp.PlainAuth("", user, secret, o.Host, true)
	case o.OAuth2 == nil && slices.Contains(offered, "LOGIN"):
		auth = smtp.LoginAuth(user, secret, o.Host, true)
	default:
		return permanent("the mail server offers no login that fits (it offers: %s); a password needs PLAIN or LOGIN, and mail.oauth2 needs XOAUTH2", list)
	}
	if _, opening, err := auth.Start(&smtp.ServerInfo{Name: o.Host}); err == nil {
		hidden.add(string(opening))
	}
	err := s.step("the login", func() error { return s.client.Auth(auth) })
	if err != nil {
		o.token = nil
	}
	if Permanent(err) {
		return fmt.Errorf("%w; check mail.username and its secret", err)
	}
	return err
}

func (o *postOffice) fetchToken(ctx context.Context, hidden *secrets) (*oauth2.Token, error) {
	a := o.OAuth2
	clientSecret, err := hidden.read("mail.oauth2.client_secret", a.ClientSecretEnv, a.ClientSecretFile)
	if err != nil {
		return nil, err
	}
	refreshToken, err := hidden.read("mail.oauth2.refresh_token", a.RefreshTokenEnv, a.RefreshTokenFile)
	if err != nil {
		return nil, err
	}
	config, err := o.tlsConfig()
	if err != nil {
		return nil, err
	}
	config.ServerName = ""
	ctx = context.WithValue(ctx, oauth2.HTTPClient, &http.Client{
		Timeout:   o.timeout(),
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, TLSClientConfig: config, DisableKeepAlives: true},
		// A redirect could carry the secrets to another host, or off TLS.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	})
	var token *oauth2.Token
	if refreshToken != "" {
		grant := oauth2.Config{
			ClientID: a.ClientID, ClientSecret: clientSecret,
			Endpoint: oauth2.Endpoint{TokenURL: a.tokenURL(), AuthStyle: oauth2.AuthStyleInParams},
		}
		token, err = grant.TokenSource(ctx, &oauth2.Token{RefreshToken: refreshToken}).Token()
	} else {
		grant := clientcredentials.Config{
			ClientID: a.ClientID, ClientSecret: clientSecret,
			TokenURL: a.tokenURL(), AuthStyle: oauth2.AuthStyleInParams, Scopes: a.Scopes,
		}
		if a.Provider == microsoft && len(a.Scopes) == 0 {
			grant.Scopes = []string{"https://outlook.office365.com/.default"}
		}
		token, err = grant.Token(ctx)
	}
	if err != nil {
		return nil, tokenFault(err)
	}
	return token, nil
}

func tokenFault(err error) error {
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return permanent("the token server's certificate is not trusted (%v); name its authority in mail.ca_file", err)
	}
	reply, ok := errors.AsType[*oauth2.RetrieveError](err)
	if !ok {
		return fmt.Errorf("no OAuth2 token could be fetched: %w", err)
	}
	// The raw body is left out: it could echo a secret in any encoding.
	said := strings.TrimSpace(reply.Response.Status + " " + reply.ErrorCode + " " + reply.ErrorDescription)
	if code := reply.Response.StatusCode; code >= 500 || code == http.StatusTooManyRequests || code == http.StatusRequestTimeout {
		return fmt.Errorf("the token server is not ready: %s", said)
	}
	return permanent("the token server refused: %s; check mail.oauth2", said)
}
