package schedule

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/jonboulle/clockwork"
)

// wall is a clock whose hands can be moved while its timers stand still, as
// sleep and a corrected clock do. Within synctest, its timers are fake too.
type wall struct {
	clockwork.Clock
	shift atomic.Int64
}

func (w *wall) Now() time.Time { return time.Now().Add(time.Duration(w.shift.Load())) }

func (w *wall) set(to time.Time) { w.shift.Store(int64(time.Until(to))) }

// trial is a scheduler with one task, which notes when it ran.
type trial struct {
	*Scheduler
	t     *testing.T
	clock *wall
	mu    sync.Mutex
	ran   []string
}

// begin starts a scheduler at now. settles is told the number of the attempt, from 1.
func begin(t *testing.T, expression, settled, now string, settles func(ctx context.Context, n int) bool) *trial {
	tr := &trial{t: t, clock: &wall{Clock: clockwork.NewRealClock()}}
	tr.clock.set(at(t, now))
	cron := parse(t, expression, "Europe/Madrid")
	var err error
	tr.Scheduler, err = Start([]Task{{
		Name: "daily", Cron: cron, PollEvery: 15 * time.Minute, Settled: at(t, settled),
		Attempt: func(ctx context.Context, _ time.Time) bool {
			tr.mu.Lock()
			tr.ran = append(tr.ran, tr.clock.Now().In(cron.zone).Format(stamp))
			n := len(tr.ran)
			tr.mu.Unlock()
			return settles == nil || settles(ctx, n)
		},
	}}, tr.clock, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

// end lets time pass, stops the scheduler and checks when the task ran.
func (tr *trial) end(after time.Duration, want ...string) {
	tr.t.Helper()
	time.Sleep(after)
	if err := tr.Stop(); err != nil {
		tr.t.Error(err)
	}
	tr.mu.Lock()
	defer tr.mu.Unlock()
	if !slices.Equal(tr.ran, want) {
		tr.t.Errorf("ran at %v\n  want %v", tr.ran, want)
	}
}

func TestSkippedHourStillRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		begin(t, "30 2 * * *", "2020-03-28 00:00+01", "2020-03-28 00:00+01", nil).
			end(60*time.Hour, "2020-03-28 02:30+01", "2020-03-29 03:00+02", "2020-03-30 02:30+02")
	})
}

func TestRepeatedHourRunsOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		begin(t, "0,30 2 * * *", "2020-10-25 00:00+02", "2020-10-25 00:00+02", nil).
			end(36*time.Hour, "2020-10-25 02:00+02", "2020-10-25 02:30+02", "2020-10-26 02:00+01", "2020-10-26 02:30+01")
	})
}

func TestOneCatchUpAfterDowntime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := begin(t, "30 13 * * *", "2020-05-18 13:30+02", "2020-05-22 09:00+02", nil)
		if next := tr.Next("daily"); !next.Equal(at(t, "2020-05-22 13:30+02")) || !tr.Next("other").IsZero() {
			t.Errorf("next run at %v", next)
		}
		tr.end(12*time.Hour, "2020-05-22 09:00+02", "2020-05-22 13:30+02")
	})
}

func TestNoCatchUpWhenNothingWasMissed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		begin(t, "30 13 * * *", "2020-05-21 13:30+02", "2020-05-22 09:00+02", nil).end(12*time.Hour, "2020-05-22 13:30+02")
	})
}

func TestWakingFromSleep(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := begin(t, "30 13 * * *", "2020-05-22 09:00+02", "2020-05-22 09:00+02", nil)
		time.Sleep(90 * time.Second)
		tr.clock.set(at(t, "2020-05-25 16:00+02").Add(30 * time.Second))
		tr.end(24*time.Hour, "2020-05-25 16:01+02", "2020-05-26 13:30+02")
	})
}

func TestClockSetBack(t *testing.T) {
	for back, want := range map[string][]string{
		"2020-05-22 13:20+02": {"2020-05-22 13:30+02"},
		"2019-05-22 13:20+02": {"2020-05-22 13:30+02", "2019-05-22 13:30+02"},
	} {
		synctest.Test(t, func(t *testing.T) {
			tr := begin(t, "30 13 * * *", "2020-05-22 13:00+02", "2020-05-22 13:00+02", nil)
			time.Sleep(40*time.Minute + time.Second)
			tr.clock.set(at(t, back).Add(time.Second))
			tr.end(time.Hour, want...)
		})
	}
}

func TestPollsUntilSettledAndSurvivesAPanic(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		begin(t, "30 13 * * *", "2020-05-22 13:00+02", "2020-05-22 13:00+02", func(_ context.Context, n int) bool {
			if n == 2 {
				panic("a bug")
			}
			time.Sleep(5 * time.Second)
			return n >= 3
		}).end(25*time.Hour, "2020-05-22 13:30+02", "2020-05-22 13:45+02", "2020-05-22 14:00+02", "2020-05-23 13:30+02")
	})
}

func TestALongRunIsNotOverlappedAndStopWaitsForIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var ended atomic.Bool
		begin(t, "*/10 * * * *", "2020-05-22 13:05+02", "2020-05-22 13:05+02", func(ctx context.Context, _ int) bool {
			<-ctx.Done()
			time.Sleep(30 * time.Second) // a delivery in hand
			ended.Store(true)
			return false
		}).end(time.Hour, "2020-05-22 13:10+02")
		if !ended.Load() {
			t.Error("Stop did not wait for the run")
		}
	})
}
