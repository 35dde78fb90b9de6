package config

import (
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"strconv"
	"strings"

	"epigram/internal/setting"
)

// DefaultListen is where the page is served unless web.listen says otherwise.
const DefaultListen = "127.0.0.1:8080"

// Web says where the page is served, and to whom.
type Web struct {
	// Listen is HOST:PORT, or empty for DefaultListen.
	Listen       string       `json:"listen"`
	PasswordEnv  string       `json:"password_env"`
	PasswordFile setting.Path `json:"password_file"`
	// Hosts are the names under which people reach the page, besides Listen's.
	Hosts []string `json:"hosts"`
	// CertFile and KeyFile turn HTTPS on.
	CertFile setting.Path `json:"cert_file"`
	KeyFile  setting.Path `json:"key_file"`
}

var hostName = regexp.MustCompile(`^[A-Za-z0-9_]([A-Za-z0-9_.-]*[A-Za-z0-9_])?$`)

// Validate checks the settings. It reads no secret.
func (w Web) Validate() error {
	switch {
	case w.PasswordEnv != "" && w.PasswordFile != "":
		return setting.Bad("password_env", "give either this or password_file, not both")
	case w.CertFile != "" && w.KeyFile == "":
		return setting.Bad("cert_file", "needs key_file too")
	case w.CertFile == "" && w.KeyFile != "":
		return setting.Bad("key_file", "needs cert_file too")
	}
	for i, host := range w.Hosts {
		if _, err := netip.ParseAddr(host); err != nil && !hostName.MatchString(host) {
			return setting.Bad(fmt.Sprintf("hosts[%d]", i), "%q is not a host; give a name such as reports.example.org, with no scheme, port or *", host)
		}
	}
	if w.Listen == "" {
		return nil
	}
	return w.CheckListen("listen", w.Listen)
}

// CheckListen decides whether the page may be served at an address, which was given under key.
func (w Web) CheckListen(key, address string) error {
	host, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	switch {
	case err != nil:
		return setting.Bad(key, "%q is not an address; give HOST:PORT, such as %s", address, DefaultListen)
	case !Loopback(host) && w.PasswordEnv == "" && w.PasswordFile == "":
		return setting.Bad(key, "%s is open to other machines, so it needs a password; set web.password_env or web.password_file, or listen on 127.0.0.1:%s", address, port)
	}
	return nil
}

// Loopback reports whether a host can only be this machine. It looks no name
// up, since the answer might be another by the time it is used.
func Loopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return err == nil && ip.IsLoopback() || strings.EqualFold(host, "localhost")
}
