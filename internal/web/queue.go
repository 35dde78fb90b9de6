package web

import (
	"context"
	"crypto/rand"
	"net/http"
	"slices"
	"strings"
	"sync"

	"epigram/internal/job"
	"epigram/internal/series"
	"epigram/internal/store"
)

// At most maxWaiting tasks wait behind the one in hand, and the last maxKept can be looked up.
const (
	maxWaiting = 8
	maxKept    = 200
)

type action string

const (
	actionRun        action = "run"
	actionRegenerate action = "regenerate"
	actionResend     action = "resend"
)

// order is a piece of work that someone asked for.
type order struct {
	Action action
	Report string
	Date   series.Day
	// Data is that of a regeneration.
	Data job.Vintage
	// Send lets a run deliver, and a resend go to those who have had the report.
	Send bool
	// To narrows a resend to one destination.
	To string
}

type taskState string

const (
	taskWaiting taskState = "waiting"
	taskRunning taskState = "running"
	taskDone    taskState = "done"
	taskFailed  taskState = "failed"
)

// task is an order and how far it has come.
type task struct {
	order
	ID    string
	State taskState
	// Step is the work in hand, and Ahead the number of tasks to be done first.
	Step  string
	Ahead int
	outcome
	Error string
}

// outcome is what a task keeps of a job.Result, which is large.
type outcome struct {
	// Made and Edition name the report that was reached, if any.
	Made    series.Day
	Edition int
	// Written is false if the same result was there already.
	Written    bool
	Deliveries []store.Delivery
	Warnings   []string
}

// Open reports whether the task has yet to end.
func (t task) Open() bool { return t.State == taskWaiting || t.State == taskRunning }

// queue does one task at a time, in the order of asking.
type queue struct {
	perform func(context.Context, order, job.Progress) (outcome, error)
	waiting chan *task

	mu    sync.Mutex
	tasks []*task
}

func newQueue(perform func(context.Context, order, job.Progress) (outcome, error)) *queue {
	return &queue{perform: perform, waiting: make(chan *task, maxWaiting)}
}

// add returns the ID of an order's task. The same order, asked for again
// before it has ended, is the same task, so a double click sends no second mail.
func (q *queue) add(o order) (string, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if i := slices.IndexFunc(q.tasks, func(t *task) bool { return t.order == o && t.Open() }); i >= 0 {
		return q.tasks[i].ID, nil
	}
	t := &task{order: o, ID: strings.ToLower(rand.Text()), State: taskWaiting}
	select {
	case q.waiting <- t:
	default:
		return "", &fault{http.StatusTooManyRequests, "Too much work is waiting already. Try again when some of it is done."}
	}
	q.tasks = append(q.tasks[max(len(q.tasks)+1-maxKept, 0):], t)
	return t.ID, nil
}

// get returns a copy of a task.
func (q *queue) get(id string) (task, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	ahead := 0
	for _, t := range q.tasks {
		if t.ID == id {
			t.Ahead = ahead
			return *t, nil
		}
		if t.Open() {
			ahead++
		}
	}
	return task{}, notFound("There is no such task. Tasks are forgotten when the server restarts, but the reports they made are kept.")
}

// open returns copies of a report's tasks that have yet to end.
func (q *queue) open(report string) (open []task) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, t := range q.tasks {
		if t.Report == report && t.Open() {
			open = append(open, *t)
		}
	}
	return open
}

// work does tasks until ctx ends.
func (q *queue) work(ctx context.Context) {
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case t := <-q.waiting:
			q.change(func() { t.State, t.Step = taskRunning, "Starting" })
			result, err := q.perform(ctx, t.order, func(s job.Step) { q.change(func() { t.Step = s.Doing }) })
			q.change(func() {
				if t.State, t.Step, t.outcome = taskDone, "", result; err != nil {
					t.State, t.Error = taskFailed, err.Error()
				}
			})
		}
	}
}

func (q *queue) change(edit func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	edit()
}
