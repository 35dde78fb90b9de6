package deliver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/cloudsoda/go-smb2"
)

const smbPort = 445

// NTSTATUS values, from MS-ERREF, section 2.3.1.
const (
	statusSharingViolation   = 0xC0000043
	statusNoSuchUser         = 0xC0000064
	statusWrongPassword      = 0xC000006A
	statusLogonFailure       = 0xC000006D
	statusAccountRestriction = 0xC000006E
	statusPasswordExpired    = 0xC0000071
	statusAccountDisabled    = 0xC0000072
	statusBadNetworkName     = 0xC00000CC
	statusAccountExpired     = 0xC0000193
	statusPasswordMustChange = 0xC0000224
	statusAccountLockedOut   = 0xC0000234
)

// authority writes a server's address, with its port only if that is unusual.
func (l Login) authority(usualPort int) string {
	return strings.TrimSuffix(hostPort(strings.ToLower(l.Host), cmp.Or(l.Port, usualPort)), fmt.Sprint(":", usualPort))
}

// dir begins with a slash.
func (s *SMB) dir() string { return path.Clean("/" + strings.ReplaceAll(s.Path, `\`, "/")) }

func (s *SMB) id() string {
	return "smb://" + s.authority(smbPort) + strings.ToLower(path.Join("/", s.Share, s.dir()))
}

func (s *SMB) connect(ctx context.Context, hidden *secrets) (drive, error) {
	password, err := hidden.read("password", s.PasswordEnv, s.PasswordFile)
	if err != nil {
		return nil, err
	}
	conn, _, err := dial(ctx, s.Host, cmp.Or(s.Port, smbPort), defaultTimeout)
	if err != nil {
		return nil, err
	}
	account := &smb2.NTLMInitiator{User: s.Username, Password: password, Domain: s.Domain}
	if domain, user, ok := strings.Cut(s.Username, `\`); ok {
		account.Domain, account.User = domain, user
	}
	dialer := smb2.Dialer{Initiator: account, Negotiator: smb2.Negotiator{RequireMessageSigning: true}}
	session, err := dialer.DialConn(ctx, conn, s.Host)
	if hasStatus(err, statusNoSuchUser, statusWrongPassword, statusLogonFailure, statusAccountRestriction, statusPasswordExpired,
		statusAccountDisabled, statusAccountExpired, statusPasswordMustChange, statusAccountLockedOut) || errors.Is(err, fs.ErrPermission) {
		return nil, permanent("the server refused the login (%v); check username, domain and the password", err)
	} else if err != nil {
		return nil, fmt.Errorf("cannot log in (%w); check port, username and the password", err)
	}
	share, err := session.WithContext(ctx).Mount(s.Share)
	switch {
	case hasStatus(err, statusBadNetworkName):
		// Passing: a server says the same of a share whose disk is away.
		return nil, fmt.Errorf("the server has no share %q; check share", s.Share)
	case errors.Is(err, fs.ErrPermission):
		return nil, permanent("the account may not use the share %q; ask for access", s.Share)
	case err != nil:
		return nil, fmt.Errorf("cannot open the share: %w", err)
	}
	return smbDrive{share.WithContext(ctx), s.dir()}, nil
}

func hasStatus(err error, codes ...uint32) bool {
	reply, ok := errors.AsType[*smb2.ResponseError](err)
	return ok && slices.Contains(codes, reply.Code)
}

type smbDrive struct {
	share *smb2.Share
	dir   string
}

func (d smbDrive) path(name string) string { return path.Join(d.dir, name)[1:] }

func (d smbDrive) stat(name string) (fs.FileInfo, error)   { return d.share.Stat(d.path(name)) }
func (d smbDrive) list() ([]fs.FileInfo, error)            { return d.share.ReadDir(d.path(".")) }
func (d smbDrive) open(name string) (io.ReadCloser, error) { return d.share.Open(d.path(name)) }
func (d smbDrive) remove(name string) error                { return d.share.Remove(d.path(name)) }
func (d smbDrive) close()                                  { _ = d.share.Umount() }

func (d smbDrive) create(name string) (newFile, error) {
	return d.share.OpenFile(d.path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
}

// replace first renames the old file to itself, which fails if it is open. Samba
// would replace it all the same, and the next save would bring the old figures back.
func (d smbDrive) replace(from, to string) error {
	if err := d.share.Rename(d.path(to), d.path(to)); hasStatus(err, statusSharingViolation) {
		return err
	}
	return d.share.Rename(d.path(from), d.path(to))
}
