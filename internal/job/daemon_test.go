package job

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epigram/internal/deliver/smtptest"
	"epigram/internal/schedule"
	"epigram/internal/series"
)

// daemon is a team whose scheduler runs on fake time.
type daemon struct {
	*team
	scheduler *schedule.Scheduler
}

// withDaemon starts the scheduler, for 13:30 daily, at noon on 22 May.
func withDaemon(t *testing.T, report string, test func(*daemon)) {
	// The server lives in real time, where its certificate is valid; the daemon does not.
	mail := smtptest.Start(t, smtptest.Options{TLS: "none"})
	mail.CAFile = ""
	synctest.Test(t, func(t *testing.T) {
		d := &daemon{team: newTeamWith(t, mail, report+`, schedule: "30 13 * * *"`)}
		d.start()
		defer d.stop()
		test(d)
	})
}

func (d *daemon) start() {
	d.reopen()
	var err error
	d.scheduler, err = d.Start()
	noError(d.t, err)
	synctest.Wait()
}

func (d *daemon) stop() { noError(d.t, d.scheduler.Stop()) }

// until lets time pass until some hours into a day.
func (d *daemon) until(day series.Day, hours float64) {
	time.Sleep(day.Time().Add(time.Duration(hours * float64(time.Hour))).Sub(d.hands.Now()))
	synctest.Wait()
}

// lastRan checks when the last run began.
func (d *daemon) lastRan(want string) {
	d.t.Helper()
	if runs, err := d.Runs("daily", 1); len(runs) == 0 || runs[0].Started.Format("2 Jan 15:04") != want {
		d.t.Errorf("the last run is %+v, want one at %s (%v)", runs, want, err)
	}
}

func TestLateDataArePolledForAndOverdueOnce(t *testing.T) {
	withDaemon(t, toAnn+", poll_every: 1h", func(d *daemon) {
		d.until(may22+1, 13)
		d.lastRan("22 May 13:30")
		d.until(may22+1, 17)
		d.lastRan("23 May 16:30")
		d.got(operator, 0)
		d.until(may22+2, 20)
		holds(d.t, d.got(operator, 1)[0].Text, "The data for 23 May 2020 are overdue")
		if s, err := d.Status("daily"); err != nil || !s.Overdue {
			d.t.Errorf("the status is %+v, %v", s, err)
		}

		d.write("main.csv", table(may22+2, 100))
		d.until(may22+3, 13)
		d.lastRan("24 May 20:30")
		d.got(ann, 2)
		d.got(operator, 1)
	})
}

func TestDowntimeIsMadeUpForOnce(t *testing.T) {
	withDaemon(t, toAnn, func(d *daemon) {
		d.stop() // before its first run ever
		d.hands.set(may22+3, 9)
		d.write("main.csv", table(may22+2, 100))
		d.start()
		d.lastRan("25 May 09:00")
		d.stop()
		d.hands.set(may22+3, 10)
		d.start()
		d.until(may22+3, 13)
		d.lastRan("25 May 09:00")
		d.got(ann, 1)
	})
}

func TestPollingResumesAfterARestart(t *testing.T) {
	withDaemon(t, toAnn, func(d *daemon) {
		d.until(may22+1, 14)
		d.stop()
		d.write("main.csv", table(may22+1, 100))
		d.start()
		d.got(ann, 2)
	})
}

func TestFailuresAreRetriedAndToldOnceADay(t *testing.T) {
	withDaemon(t, toAnn+", poll_every: 1h", func(d *daemon) {
		d.write("main.csv", "")
		d.until(may22+1, 9)
		d.got(operator, 1)
		d.until(may22+1, 12)
		d.got(operator, 2)

		d.write("main.csv", table(may22+1, 100))
		d.mail.Script(ann, down()[:6]...)
		d.until(may22+1, 13)
		d.got(ann, 0)
		d.until(may22+1, 14)
		d.got(ann, 1)
	})
}

func TestAWeeklySourceIsNotOverdueBetweenWeeks(t *testing.T) {
	withDaemon(t, toAnn+", poll_every: 2h", func(d *daemon) {
		weeks := "date,region,population,new_cases\n"
		for day := may22 - 5 - 70; day <= may22-5; day += 7 {
			weeks += fmt.Sprintf("%s,North,100000,700\n", day)
		}
		d.write("main.csv", weeks)
		d.until(may22+7, 17)
		d.got(operator, 0)
		d.until(may22+7, 18)
		holds(d.t, d.got(operator, 1)[0].Text, "24 May 2020")
	})
}

func TestAYearOfDaysLeavesNothingBehind(t *testing.T) {
	// On a disk, most of this test would be waiting for fsync.
	if memory, err := os.MkdirTemp("/dev/shm", "epigram"); err == nil {
		t.Cleanup(func() { os.RemoveAll(memory) })
		t.Setenv("TMPDIR", memory)
	}
	type footprint struct{ goroutines, files, heap int }
	measure := func() footprint {
		runtime.GC()
		runtime.GC() // the second empties sync.Pools
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		files, _ := os.ReadDir("/proc/self/fd") // Linux only
		return footprint{runtime.NumGoroutine(), len(files), int(memory.HeapAlloc)}
	}
	withDaemon(t, onePart+", deliver: [{folder: {path: ., files: [json]}}]", func(d *daemon) {
		var early footprint
		for day := may22; day < may22+365; day++ {
			d.write("main.csv", strings.Join(strings.SplitAfter(table(day, 100), "\n")[:31], ""))
			d.hands.set(day, 13.4) // the idle hours would only slow the test
			d.until(day, 13.6)
			if day == may22+20 {
				early = measure()
			}
		}
		late := measure()
		d.t.Logf("after 20 days %+v, after 365 %+v", early, late)
		// Under 1 kB a day: less than any report, or any copy of the data.
		if late.goroutines > early.goroutines || late.files > early.files || late.heap > early.heap+300_000 {
			d.t.Error("the daemon has grown")
		}
		if dates, err := d.Dates("daily", -1); len(dates) != 365 {
			d.t.Errorf("%d reports, %v", len(dates), err)
		}
	})
}

func TestAServiceWaitsForItsStateAndTellsTheOperatorsDaily(t *testing.T) {
	mail := smtptest.Start(t, smtptest.Options{TLS: "none"})
	mail.CAFile = ""
	synctest.Test(t, func(t *testing.T) {
		m := newTeamWith(t, mail, toAnn)
		m.Close()
		m.write(".epigram/epigram.db", strings.Repeat("junk", 1000))
		time.AfterFunc(reminder+30*time.Minute+time.Second, func() { _ = os.Remove(m.path(".epigram/epigram.db")) })
		var err error
		m.Runner, err = OpenForService(t.Context(), m.cfg, m.log)
		noError(t, err)
		holds(t, m.got(operator, 2)[0].Text, "restore the state folder")
	})
}
