package deliver

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"epigram/internal/setting"
)

// Target is one item of a report's deliver list. It has exactly one field set.
type Target struct {
	Mail   *Mail   `json:"mail,omitempty"`
	Folder *Folder `json:"folder,omitempty"`
	SMB    *SMB    `json:"smb,omitempty"`
	SFTP   *SFTP   `json:"sftp,omitempty"`
}

// Mail is a list of recipients, who each get a message of their own.
type Mail struct {
	To []string `json:"to"`
	// Attach lists formats, the most wanted first. Left out it means the PDF; empty, nothing.
	Attach []string `json:"attach"`
	// Name is the pattern of the attachments' names.
	Name         string `json:"name"`
	OnlyOnChange bool   `json:"only_on_change"`
}

// Drop is what all drives share: which files go there, under which names.
type Drop struct {
	// Files lists formats. Left out it means the PDF and the workbook.
	Files []string `json:"files"`
	// Name is a pattern such as {report}-{date}, with no extension.
	Name string `json:"name"`
	// Latest keeps a second copy of the newest report as <report>-latest.
	Latest       bool `json:"latest"`
	OnlyOnChange bool `json:"only_on_change"`
	// Timeout is how long the drive may stay silent.
	Timeout time.Duration `json:"timeout"`
}

// Folder is a folder on this machine or on a mounted drive.
type Folder struct {
	Path setting.Path `json:"path"`
	Drop `json:",inline"`
}

// Login names a file server and an account on it.
type Login struct {
	Host         string       `json:"host"`
	Port         int          `json:"port"`
	Username     string       `json:"username"`
	PasswordEnv  string       `json:"password_env"`
	PasswordFile setting.Path `json:"password_file"`
}

// SMB is a folder on a Windows or Samba share.
type SMB struct {
	Login  `json:",inline"`
	Domain string `json:"domain"`
	Share  string `json:"share"`
	// Path is the folder within the share; empty means its top.
	Path string `json:"path"`
	Drop `json:",inline"`
}

// SFTP is a folder on an SSH server.
type SFTP struct {
	Login          `json:",inline"`
	KeyFile        setting.Path `json:"key_file"`
	PassphraseEnv  string       `json:"passphrase_env"`
	PassphraseFile setting.Path `json:"passphrase_file"`
	// HostKey is the server's public key or its SHA256 fingerprint.
	HostKey string `json:"host_key"`
	// KnownHosts is used where there is no HostKey; empty means ~/.ssh/known_hosts.
	KnownHosts setting.Path `json:"known_hosts"`
	// Path is the folder on the server; empty means the account's own.
	Path string `json:"path"`
	Drop `json:",inline"`
}

// Validate checks the target. It reads no file and no secret.
func (t Target) Validate() error {
	var results []error
	if t.Mail != nil {
		results = append(results, setting.Under("mail", t.Mail.validate()))
	}
	if t.Folder != nil {
		results = append(results, setting.Under("folder", t.Folder.validate()))
	}
	if t.SMB != nil {
		results = append(results, setting.Under("smb", t.SMB.validate()))
	}
	if t.SFTP != nil {
		results = append(results, setting.Under("sftp", t.SFTP.validate()))
	}
	if len(results) != 1 {
		return setting.Bad("", "give exactly one of mail, folder, smb or sftp; begin each with its own dash")
	}
	return results[0]
}

// Formats returns the formats that a run must write for the target.
func (t Target) Formats() []string {
	switch {
	case t.Mail != nil:
		return t.Mail.formats()
	case t.Folder != nil:
		return t.Folder.formats()
	case t.SMB != nil:
		return t.SMB.formats()
	case t.SFTP != nil:
		return t.SFTP.formats()
	}
	return nil
}

func (m Mail) formats() []string {
	if m.Attach == nil {
		return []string{"pdf"}
	}
	return m.Attach
}

func (d Drop) formats() []string {
	if d.Files == nil {
		return []string{"pdf", "xlsx"}
	}
	return d.Files
}

func (m Mail) validate() error {
	if len(m.To) == 0 {
		return setting.Bad("to", "is missing; list at least one address")
	}
	return cmp.Or(validateAddresses("to", m.To), validateFormats("attach", m.Attach), validatePattern(m.Name))
}

func (d Drop) validate() error {
	if len(d.formats()) == 0 {
		return setting.Bad("files", "is empty; list at least one format, such as xlsx")
	}
	return cmp.Or(validateFormats("files", d.Files), validatePattern(d.Name), validateTimeout(d.Timeout))
}

func (f Folder) validate() error {
	if f.Path == "" {
		return setting.Bad("path", "is missing; give a folder that exists")
	}
	return f.Drop.validate()
}

func (l Login) validate() error {
	if err := validateServer(l.Host, l.Port, 0); err != nil {
		return err
	}
	if l.Username == "" {
		return setting.Bad("username", "is missing; give the account to log in with")
	}
	return validateSecret("password", l.PasswordEnv, l.PasswordFile)
}

func (l Login) hasPassword() bool { return l.PasswordEnv != "" || l.PasswordFile != "" }

func (s SMB) validate() error {
	switch err := s.Login.validate(); {
	case err != nil:
		return err
	case s.Share == "" || strings.ContainsAny(s.Share, `/\`):
		return setting.Bad("share", `give the share's name alone: for \\server\team\daily it is team, and the path is daily`)
	case !s.hasPassword():
		return setting.Bad("password_env", "is missing; give this or password_file")
	}
	return s.Drop.validate()
}

func (s SFTP) validate() error {
	switch err := s.Login.validate(); {
	case err != nil:
		return err
	case !s.hasPassword() && s.KeyFile == "":
		return setting.Bad("key_file", "is missing; give this, password_env or password_file")
	case s.HostKey != "" && s.KnownHosts != "":
		return setting.Bad("host_key", "give either this or known_hosts, not both")
	case s.HostKey != "":
		if _, err := parseHostKey(s.HostKey); err != nil {
			return err
		}
	}
	return cmp.Or(validateSecret("passphrase", s.PassphraseEnv, s.PassphraseFile), s.Drop.validate())
}

func validateFormats(key string, formats []string) error {
	for i, format := range formats {
		if err := setting.OneOf(fmt.Sprintf("%s[%d]", key, i), format, "pdf", "xlsx", "csv", "json", "png"); err != nil {
			return err
		}
	}
	return nil
}
