package job

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/store"
)

// ResendOptions narrow what is sent again.
type ResendOptions struct {
	// Date is 0 for all dates.
	Date series.Day
	// To are destinations as status shows them, or mail addresses. None means all.
	To []string
	// Again sends Date's report even to those who have had it.
	Again    bool
	Progress Progress
}

// Resend repeats a report's failed deliveries, those refused for good too. It
// fetches nothing. The Result is never nil.
func (r *Runner) Resend(ctx context.Context, name string, o ResendOptions) (*Result, error) {
	t, err := r.newTask(name, o.Progress)
	if err != nil {
		return &Result{}, err
	}
	if o.Again && o.Date == 0 {
		return t.result, setting.Bad("--again", "needs --date, to say which report to send again")
	}
	return t.result, t.contain(func() error { return t.resend(ctx, o) })
}

func (t *task) resend(ctx context.Context, o ResendOptions) error {
	all, err := t.destinations(t.report)
	if err != nil {
		return err
	}
	to, err := all.pick(o.To)
	if err != nil {
		return err
	}
	unlock, err := t.lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	if err := t.tidy(); err != nil {
		return err
	}
	if o.Date != 0 {
		e, err := t.store.LastEdition(t.name, o.Date)
		if e == nil {
			return cmp.Or(err, fmt.Errorf("%s has no report for %s; make and send one with `epigram regenerate %[1]s --date %[2]s --send`", t.name, o.Date))
		}
		if o.Again {
			return t.sendAgain(ctx, to, e)
		}
	}
	missing, err := t.missing(all)
	if err != nil {
		return err
	}
	return t.deliver(ctx, to, slices.DeleteFunc(missing, func(d store.Delivery) bool {
		return o.Date != 0 && d.Date != o.Date || !slices.Contains(to.ids(), d.Destination)
	}))
}

// pick returns the destinations with these names, or all if there are no names.
func (all destinations) pick(names []string) (destinations, error) {
	is := func(d destination, name string) bool { return d.id == name || strings.EqualFold(d.id, "mail:"+name) }
	known := all.ids()
	for i, id := range known {
		known[i] = strings.TrimPrefix(id, "mail:")
	}
	for _, name := range names {
		if len(all) == 0 {
			return nil, setting.Bad("--to", "the report has no destinations; add %q under its deliver", name)
		}
		if !slices.ContainsFunc(all, func(d destination) bool { return is(d, name) }) {
			return nil, setting.Bad("--to", "the report is not delivered to %q; %s", name, setting.Suggest(name, known))
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(d destination) bool {
		return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return is(d, name) })
	}), nil
}

// sendAgain sends each destination the edition that it was due, or else the last.
func (t *task) sendAgain(ctx context.Context, to destinations, last *store.Edition) error {
	return t.ask(ctx, to, last.Date, func(d *store.Delivery) (bool, error) {
		d.Edition = cmp.Or(d.Edition, last.Number)
		return true, nil
	})
}

// sendEdition sends an edition to the destinations that last got another result for its date, or none.
func (t *task) sendEdition(ctx context.Context, e *store.Edition) error {
	to, err := t.destinations(t.report)
	if err != nil {
		return err
	}
	if len(to) == 0 {
		t.warn("Nothing was sent, because %s has no destinations.", t.name)
	}
	return t.ask(ctx, to, e.Date, func(d *store.Delivery) (bool, error) {
		got, err := t.store.ReceiptsOf(t.name, d.Destination, e.Date)
		if d.State == store.Sent && len(got) > 0 && got[0].Result == e.Result {
			t.warn("%s already has this report; to send it once more: epigram resend %s --date %s --again", d.Destination, t.name, e.Date)
			return false, err
		}
		d.Edition = e.Number
		return true, err
	})
}

// ask delivers a date's report at the user's request. choose sets each entry's
// edition, or declines it.
func (t *task) ask(ctx context.Context, to destinations, date series.Day, choose func(*store.Delivery) (bool, error)) error {
	known, err := t.store.Deliveries(t.name, date)
	if err != nil {
		return err
	}
	var asked []store.Delivery
	for _, id := range to.ids() {
		d := store.Delivery{Report: t.name, Date: date, Destination: id}
		if i := slices.IndexFunc(known, func(d store.Delivery) bool { return d.Destination == id }); i >= 0 {
			d = known[i]
		}
		wanted, err := choose(&d)
		if err == nil && wanted {
			d.State, d.Asked, d.Updated, d.Message = store.Pending, true, t.now(), ""
			asked, err = append(asked, d), t.store.SaveDelivery(&d)
		}
		if err != nil {
			return err
		}
	}
	return t.deliver(ctx, to, asked)
}
