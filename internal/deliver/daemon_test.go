//go:build unix

package deliver

import (
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"
)

// daemon is a real server in a temporary folder, run as the tests' own user.
type daemon struct {
	t          *testing.T
	dir, user  string
	port       int
	credential *syscall.Credential
}

func newDaemon(t *testing.T) daemon {
	// Short, for the sockets that Samba makes in it.
	dir, err := os.MkdirTemp("/tmp", "epigram")
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	must(t, listener.Close())
	d := daemon{t: t, dir: dir, port: listener.Addr().(*net.TCPAddr).Port}
	account, err := user.Current()
	if err != nil {
		d.unavailable("no account to run it as: %v", err)
	}
	d.user = account.Username
	return d
}

// withoutRoot takes a server's privileges away, so that file permissions apply to it.
func (d daemon) withoutRoot() daemon {
	if os.Geteuid() != 0 {
		return d
	}
	account, err := user.Lookup("nobody")
	if err != nil {
		d.unavailable("no account to run it as: %v", err)
	}
	uid, _ := strconv.Atoi(account.Uid)
	gid, _ := strconv.Atoi(account.Gid)
	d.user, d.credential = account.Username, &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	d.own(d.dir)
	return d
}

func (d daemon) own(path string) {
	if d.credential != nil {
		must(d.t, os.Chown(path, int(d.credential.Uid), int(d.credential.Gid)))
	}
}

// file writes a file that only the daemon can read, and returns its path.
func (d daemon) file(name, content string) string {
	path := filepath.Join(d.dir, name)
	must(d.t, os.WriteFile(path, []byte(content), 0o600))
	d.own(path)
	return path
}

func serversRequired() bool { return os.Getenv("EPIGRAM_REQUIRE_SERVERS") == "1" }

func (d daemon) unavailable(format string, args ...any) {
	d.t.Helper()
	if serversRequired() {
		d.t.Fatalf(format, args...)
	}
	d.t.Skipf("skipped, as it needs Debian's samba and openssh-server: "+format, args...)
}

func (d daemon) command(program string, args ...string) *exec.Cmd {
	d.t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		if path, err = exec.LookPath("/usr/sbin/" + program); err != nil {
			d.unavailable("%s is not installed", program)
		}
	}
	cmd := exec.Command(path, args...)
	cmd.Dir, cmd.SysProcAttr = d.dir, &syscall.SysProcAttr{Setpgid: true, Credential: d.credential}
	return cmd
}

// start runs the server, in a process group of its own, until the test ends.
func (d daemon) start(program string, args ...string) {
	d.t.Helper()
	cmd := d.command(program, args...)
	log, err := os.Create(filepath.Join(d.dir, "output"))
	must(d.t, err)
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		d.unavailable("%s cannot start: %v", program, err)
	}
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		close(ended)
	}()
	d.t.Cleanup(func() {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		if <-ended; d.t.Failed() {
			d.t.Logf("%s said:\n%s", program, d.output())
		}
	})
	for patience := time.After(time.Minute); ; {
		if conn, err := net.Dial("tcp", hostPort("127.0.0.1", d.port)); err == nil {
			_ = conn.Close()
			return
		}
		select {
		case <-time.After(20 * time.Millisecond):
			continue
		case <-ended:
		case <-patience:
		}
		d.unavailable("%s does not listen: %s", program, d.output())
	}
}

func (d daemon) output() string { return read(d.t, filepath.Join(d.dir, "output")) }

func driveReadOnly(t *testing.T, b bench) {
	must(t, os.Chmod(b.dir, 0o555))
	wantPermanent(t, b.to(t, Drop{}).Check(t.Context()), "permission denied")
	wantPermanent(t, b.send(t, Drop{}), "permission denied")
}
