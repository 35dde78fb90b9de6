package job

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"epigram/internal/deliver/smtptest"
	"epigram/internal/series"
	"epigram/internal/store"
)

// TestChild is the process that the other tests here start and cut off.
func TestChild(t *testing.T) {
	dir := os.Getenv("CHILD_DIR")
	if dir == "" {
		return
	}
	r := openQuick(t, dir, newHands(may22, 13))
	if size, err := strconv.ParseUint(os.Getenv("CHILD_FILE_SIZE"), 10, 64); err == nil {
		noError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: size, Max: size}))
	}
	_, err := r.Run(t.Context(), "daily", RunOptions{Progress: func(s Step) {
		if stage := os.Getenv("CHILD_DIES_AT"); stage != "" && strings.HasPrefix(s.Doing, stage) {
			_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
			time.Sleep(time.Hour)
		}
	}})
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	os.Exit(0)
}

func (m *team) child(env ...string) *exec.Cmd {
	cmd := exec.CommandContext(m.t.Context(), os.Args[0], "-test.run=^TestChild$")
	cmd.Env = append(append(os.Environ(), "CHILD_DIR="+m.dir), env...)
	return cmd
}

func wasKilled(t *testing.T, err error) {
	t.Helper()
	errorWith(t, err, "signal: killed")
}

// allWhole checks that each folder in sight is one of the record's editions, complete.
func (m *team) allWhole() {
	m.t.Helper()
	editions, err := m.store.Editions("daily", may22)
	noError(m.t, err)
	visible, _ := filepath.Glob(m.path("output/daily/[^.]*"))
	for _, dir := range visible {
		if !slices.ContainsFunc(editions, func(e store.Edition) bool { return intact(dir, &e) }) {
			m.t.Errorf("%s is in sight but not whole", dir)
		}
	}
	noError(m.t, m.store.Verify())
}

func TestKilledAtEachStage(t *testing.T) {
	for _, stage := range []string{"Fetching", "Reading", "Archiving", "Computing", "Writing", "Recording", "Publishing", "Sending"} {
		t.Run(stage, func(t *testing.T) {
			// An earlier edition is there to be lost.
			m := newTeam(t, onePart)
			m.run()
			m.configure(oneSource, toAnn)
			m.write("main.csv", table(may22, 200))
			wasKilled(t, m.child("CHILD_DIES_AT="+stage).Run())
			m.allWhole()
			if runs, err := m.Runs("daily", 1); err != nil || runs[0].Outcome != store.Interrupted {
				t.Errorf("the killed run shows as %+v, %v", runs, err)
			}
			m.run()
			m.allWhole()
			m.folders("2020-05-22", "2020-05-22.edition-1")
			m.got(ann, 1)
		})
	}
}

func TestAReportKilledBeforeSendingGoesOutAfterTheNextDaysData(t *testing.T) {
	m := newTeam(t, toAnn)
	wasKilled(t, m.child("CHILD_DIES_AT=Publishing").Run())
	m.advance(may22+1, 100)
	m.run()
	m.folders("2020-05-22", "2020-05-23")
	m.got(ann, 2)
}

func TestKilledWithTheEarlierEditionMovedAside(t *testing.T) {
	m := newTeam(t, onePart)
	m.run()
	m.write("main.csv", table(may22, 200))
	wasKilled(t, m.child("CHILD_DIES_AT=Recording").Run())
	// What the child would have done next.
	noError(t, os.Rename(m.path("output/daily/2020-05-22"), m.path("output/daily/2020-05-22.edition-1")))
	m.advance(may22+1, 100)
	m.run()
	m.folders("2020-05-22", "2020-05-23")
}

// This is the one case in which a mail arrives twice.
func TestKilledBetweenAcceptanceAndRecord(t *testing.T) {
	var (
		victim atomic.Pointer[os.Process]
		known  = make(chan struct{})
	)
	m := newTeamWith(t, smtptest.Start(t, smtptest.Options{Kept: func(smtptest.Message) {
		<-known
		if p := victim.Swap(nil); p != nil {
			_ = p.Kill()
		}
	}}), toAnn)
	child := m.child()
	noError(t, child.Start())
	victim.Store(child.Process)
	close(known)
	wasKilled(t, child.Wait())
	m.run()
	if mails := m.got(ann, 2); mails[0].Header.Get("Message-Id") != mails[1].Header.Get("Message-Id") {
		t.Error("the repeat has another Message-ID, so mailboxes cannot drop it")
	}
}

func TestProcessesAtOnceShareTheWork(t *testing.T) {
	m := newTeam(t, toThree)
	children := []*exec.Cmd{m.child(), m.child(), m.child()}
	for _, child := range children {
		noError(t, child.Start())
	}
	for _, child := range children {
		noError(t, child.Wait())
	}
	for _, address := range []string{ann, bob, cy} {
		m.got(address, 1)
	}
	m.folders("2020-05-22")
}

// A limit on the size of files stands in for a full disk, and needs no privilege.
// The small limits stop the database, the large ones the report's files.
func TestWritesThatFail(t *testing.T) {
	for _, size := range []string{"0", "20000", "100000"} {
		m := newTeam(t, toAnn)
		long := table(may22, 100)
		for back := range series.Day(12) {
			long += strings.SplitN(table(may22-30*(back+1), 100), "\n", 2)[1]
		}
		m.write("main.csv", long)
		out, err := m.child("CHILD_FILE_SIZE=" + size).CombinedOutput()
		errorWith(t, err, "exit status 1")
		t.Logf("%s: %s", size, out)
		m.folders()
		m.got(operator, 1)
		m.run()
		m.allWhole()
		m.got(ann, 1)
	}
}

// The disk fills at each step of a run in turn.
func TestFullDisk(t *testing.T) {
	disk := t.TempDir()
	if err := syscall.Mount("tmpfs", disk, "tmpfs", 0, "size=1m"); err != nil {
		t.Skipf("needs the right to mount a small tmpfs (%v); TestWritesThatFail stands in", err)
	}
	defer func() { noError(t, syscall.Unmount(disk, syscall.MNT_DETACH)) }()
	for _, stage := range []string{"Fetching", "Archiving", "Writing", "Recording", "Publishing"} {
		m := newTeam(t, toAnn)
		m.dir = filepath.Join(disk, stage)
		noError(t, os.Mkdir(m.dir, 0o750))
		m.write("main.csv", table(may22, 100))
		m.configure(oneSource, toAnn)
		_, err := m.Run(t.Context(), "daily", RunOptions{Progress: func(s Step) {
			if strings.HasPrefix(s.Doing, stage) {
				errorWith(t, os.WriteFile(m.path("filler"), make([]byte, 1<<20), 0o600), "no space")
			}
		}})
		if err == nil {
			t.Errorf("%s: no error on a full disk", stage)
		}
		m.allWhole()
		m.got(operator, 1)
		noError(t, os.Remove(m.path("filler")))
		m.run()
		m.folders("2020-05-22")
		m.got(ann, 1)
		m.Close()
		noError(t, os.RemoveAll(m.dir))
	}
}
