package schedule

import (
	"context"
	"fmt"
	"log/slog"
	"runtime/debug"
	"sync"
	"time"

	"github.com/go-co-op/gocron/v2"
	"github.com/jonboulle/clockwork"
)

// Task is a report to run on a schedule.
type Task struct {
	Name      string
	Cron      *Cron
	PollEvery time.Duration
	// Settled is the time up to which nothing is owed. If a scheduled time has
	// passed since, the task runs once at the start.
	Settled time.Time
	// Attempt does the work that fell due at a scheduled time. It is called
	// again, every PollEvery, until it returns true. It must end soon after ctx.
	Attempt func(ctx context.Context, due time.Time) (settled bool)
}

// heartbeat is how often the wall clock is looked at. Timers stand still while
// a machine sleeps, so gocron's alone would fire hours late after waking. It is
// no gocron job, because those stall when the clock is set back.
const heartbeat = time.Minute

// Scheduler runs tasks until it is stopped.
type Scheduler struct {
	cron    gocron.Scheduler
	clock   clockwork.Clock
	tasks   []Task
	cancel  context.CancelFunc
	watches sync.WaitGroup
}

// Start begins to run the tasks, each apart from the others.
func Start(tasks []Task, clock clockwork.Clock, log *slog.Logger) (*Scheduler, error) {
	cron, err := gocron.NewScheduler(gocron.WithClock(clock))
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	s := &Scheduler{cron: cron, clock: clock, tasks: tasks, cancel: cancel}
	for _, task := range tasks {
		w := &watch{Task: task, clock: clock, log: log, seen: task.Settled, bell: make(chan struct{}, 1)}
		_, err := cron.NewJob(gocron.CronJob(task.Cron.expression, false), gocron.NewTask(w.ring), gocron.WithCronImplementation(task.Cron))
		if err != nil {
			_ = s.Stop()
			return nil, fmt.Errorf("cannot schedule %s: %w", task.Name, err)
		}
		s.watches.Go(func() { w.keep(ctx) })
	}
	cron.Start()
	return s, nil
}

// Stop tells the running tasks to end, and waits for them.
func (s *Scheduler) Stop() error {
	s.cancel()
	defer s.watches.Wait()
	return s.cron.Shutdown()
}

// Next returns a task's next scheduled time, or the zero time if there is no such task.
func (s *Scheduler) Next(name string) time.Time {
	for _, task := range s.tasks {
		if task.Name == name {
			return task.Cron.Next(s.clock.Now())
		}
	}
	return time.Time{}
}

// watch decides, each time it is woken, whether its task is to run.
type watch struct {
	Task
	clock clockwork.Clock
	log   *slog.Logger
	bell  chan struct{}

	seen time.Time // scheduled times up to here have been attempted
	due  time.Time // the last of them
	poll time.Time // when to attempt it again; zero once it is settled
}

// ring wakes the watch now or, if its task is running, after that.
func (w *watch) ring() {
	select {
	case w.bell <- struct{}{}:
	default:
	}
}

func (w *watch) keep(ctx context.Context) {
	beat := w.clock.NewTicker(heartbeat)
	defer beat.Stop()
	for {
		w.wake(ctx)
		select {
		case <-w.bell:
		case <-beat.Chan():
		case <-ctx.Done():
			return
		}
	}
}

func (w *watch) wake(ctx context.Context) {
	now := w.now()
	fresh := false
	for at := w.Cron.Next(w.seen); !at.IsZero() && !at.After(now); at = w.Cron.Next(at) {
		w.due, fresh = at, true
	}
	// A small step back, as NTP makes, must not bring a time round again. After
	// a large one, the clock was wrong, and waiting for it could take years.
	if now.After(w.seen) || w.seen.Sub(now) > time.Hour {
		w.seen = now
	}
	if ctx.Err() != nil || !fresh && (w.poll.IsZero() || now.Before(w.poll)) {
		return
	}
	w.poll = time.Time{}
	if !w.attempt(ctx) {
		// Half a beat early, or each poll would slip to the beat after.
		w.poll = w.now().Add(w.PollEvery - heartbeat/2)
	}
}

// now is the wall clock alone, without the monotonic reading that sleep stops.
func (w *watch) now() time.Time { return w.clock.Now().Round(0) }

func (w *watch) attempt(ctx context.Context) (settled bool) {
	defer func() {
		if p := recover(); p != nil {
			w.log.Error("the run crashed", "report", w.Name, "panic", p, "stack", string(debug.Stack()))
		}
	}()
	return w.Attempt(ctx, w.due)
}
