package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"epigram/internal/config"
	"epigram/internal/deliver"
	"epigram/internal/store"
)

// notice is something that the operators should know.
type notice struct {
	// topic is the key under which the record remembers that they were told.
	topic string
	// repeat says that they are reminded while it lasts.
	repeat        bool
	subject, text string
}

const (
	topicFailed = "failed"
	topicStale  = "stale"
	// reminder is under a day, so that a daily run which starts a little early still reminds.
	reminder      = 20 * time.Hour
	noticeTimeout = 2 * time.Minute
)

// notify warns of overdue data and, if send is set, tells the operators in one
// mail of all that they have not yet been told.
func (t *task) notify(ctx context.Context, failure error, send bool) {
	notices := t.notices(failure)
	if !send || t.cfg.Mail == nil || len(t.cfg.Mail.Operators) == 0 {
		return
	}
	// A failure after a new report is another failure, and is told at once.
	if failure == nil && len(t.result.Written) > 0 {
		t.told.Delete(t.name + " " + topicFailed)
		_ = t.store.ClearMark(t.name, topicFailed)
	}
	if notices = slices.DeleteFunc(notices, t.alreadyTold); len(notices) == 0 {
		return
	}
	var text strings.Builder
	for _, n := range notices {
		fmt.Fprintf(&text, "%s\n\n", n.text)
	}
	fmt.Fprintf(&text, "For the full record, run: epigram status %s\n", t.name)

	t.doing("Telling the operators")
	reached, faults := t.tellOperators(ctx, t.name+": "+notices[0].subject, text.String())
	for _, err := range faults {
		t.warn("%v", err)
	}
	for _, n := range notices {
		if reached && t.store.SetMark(t.name, n.topic, t.now()) != nil {
			t.told.Store(t.name+" "+n.topic, t.now())
		}
	}
}

// tellOperators reports whether the mail may have reached any of them.
func (r *Runner) tellOperators(ctx context.Context, subject, text string) (reached bool, faults []error) {
	ctx, cancel := context.WithTimeoutCause(ctx, noticeTimeout, fmt.Errorf("the mail server took over %v", noticeTimeout))
	defer cancel()
	for _, address := range r.cfg.Mail.Operators {
		err := deliver.Retry(ctx, r.retryWait, func() error {
			return deliver.Notify(ctx, *r.cfg.Mail, []string{address}, "epigram: "+subject, text)
		})
		if reached = reached || err == nil || deliver.Unconfirmed(err); err != nil {
			faults = append(faults, fmt.Errorf("an operator could not be told: %w", err))
		}
	}
	return reached, faults
}

// CannotRun tells the operators that Open failed, which no Runner can. It
// returns that failure, with any of its own.
func CannotRun(ctx context.Context, cfg *config.Config, failure error) error {
	if cfg.Mail == nil {
		return failure
	}
	_, faults := tellOfState(ctx, cfg, failure)
	return errors.Join(failure, errors.Join(faults...))
}

func tellOfState(ctx context.Context, cfg *config.Config, failure error) (reached bool, faults []error) {
	return (&Runner{cfg: cfg}).tellOperators(ctx, "no report can be made", fmt.Sprintf("The state cannot be opened:\n\n%v\n", failure))
}

func (t *task) alreadyTold(n notice) bool {
	at, _ := t.store.Mark(t.name, n.topic)
	if unrecorded, ok := t.told.Load(t.name + " " + n.topic); ok && unrecorded.(time.Time).After(at) {
		at = unrecorded.(time.Time)
	}
	return !at.IsZero() && (!n.repeat || t.now().Sub(at).Abs() < reminder)
}

// notices lists what is amiss, the gravest first. A record that cannot be read
// adds nothing here, because it has failed the run.
func (t *task) notices(failure error) []notice {
	var notices []notice
	if failure != nil {
		notices = append(notices, notice{topicFailed, true, "the run failed",
			fmt.Sprintf("The run of %s failed on %s:\n\n%v", t.name, t.shown(t.now()), failure)})
	} else if e, _ := t.expect(t.name); e.Date != 0 && !t.now().Before(e.Overdue) {
		text := fmt.Sprintf("The data for %s are overdue: source %s should have had them by %s, and still ends on %s.",
			e.Date.Long(), t.report.Parts[0].Source, t.shown(e.Due), t.result.Date.Long())
		t.warn("%s", text)
		notices = append(notices, notice{"overdue " + e.Date.String(), false, "data are overdue", text + " The report goes out when they appear."})
	}
	missing, _ := t.store.Missing(t.name)
	for _, d := range missing {
		next := "Each run tries again."
		if d.State == store.Refused {
			next = "Mend the cause, then run: epigram resend " + t.name
		}
		if d.State != store.Pending {
			notices = append(notices, notice{fmt.Sprintf("%s %s %s", d.State, d.Date, d.Destination), false, "not delivered to everyone",
				fmt.Sprintf("The report of %s did not reach %s: %s\n%s", d.Date.Long(), d.Destination, d.Message, next)})
		}
	}
	if stale := t.staleSources(); len(stale) > 0 && failure == nil {
		notices = append(notices, notice{topicStale, true, "a source is stale", fmt.Sprintf(
			"%s\nThe next date's report uses the source again if it is back. To send this date's again then, run: epigram regenerate %s --date %s --data latest --send",
			strings.Join(stale, "\n"), t.name, t.result.Date)})
	}
	return notices
}
