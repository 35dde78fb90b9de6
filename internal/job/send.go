package job

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"epigram/internal/deliver"
	"epigram/internal/series"
	"epigram/internal/store"
)

const (
	// mailsAtOnce is low because providers limit a mailbox's connections.
	mailsAtOnce = 2
	// lastChance is how long a delivery in hand may go on after the run is told
	// to stop. Cutting one off is how a mail comes to arrive twice.
	lastChance = 20 * time.Second
	// mostUnconfirmed bounds the copies that a server can cause which takes mail and never says so.
	mostUnconfirmed = 2
)

// round is the deliveries of one call. Each destination has a goroutine, so
// that one which waits to try again holds up no other.
type round struct {
	*task
	// mailSlots bounds the connections to the mail server. Drives need no bound,
	// and must not queue behind a mail server that hangs.
	mailSlots chan struct{}
	// halt ends the round when the record cannot be kept, for what is sent and
	// not recorded would be sent again.
	halt context.CancelCauseFunc

	mu      sync.Mutex // guards the task and what follows
	parcels map[editionKey]prepared
}

type editionKey struct {
	date   series.Day
	number int
}

type prepared struct {
	parcel deliver.Parcel
	err    error
}

// deliver attempts deliveries, which are in the order of their dates, and adds them to the result.
func (t *task) deliver(ctx context.Context, to destinations, deliveries []store.Delivery) error {
	if len(deliveries) == 0 {
		return nil
	}
	ctx, halt := context.WithCancelCause(ctx)
	defer halt(nil)
	r := &round{task: t, mailSlots: make(chan struct{}, mailsAtOnce), halt: halt, parcels: map[editionKey]prepared{}}
	if t.current == 0 {
		last, err := t.store.LastSuccess(t.name)
		if err != nil {
			return err
		}
		t.current = cmp.Or(last, &store.Run{}).Date
	}
	var senders sync.WaitGroup
	for _, dest := range to {
		var queue []*store.Delivery
		for i := range deliveries {
			if deliveries[i].Destination == dest.id {
				queue = append(queue, &deliveries[i])
			}
		}
		senders.Go(func() {
			if err := t.contain(func() error { return r.serve(ctx, dest, queue) }); err != nil {
				halt(err)
			}
		})
	}
	senders.Wait()
	t.result.Deliveries = append(t.result.Deliveries, deliveries...)
	return context.Cause(ctx)
}

// serve works through one destination's deliveries. Once one has met a passing
// fault only the newest is still tried: a backlog must not use up the run on a
// server that is down, nor may one bad report hold up today's.
func (r *round) serve(ctx context.Context, dest destination, queue []*store.Delivery) error {
	down := false
	for i, d := range queue {
		if ctx.Err() != nil || down && i < len(queue)-1 {
			continue
		}
		parcel, wanted, err := r.pack(ctx, dest, d)
		switch {
		case err != nil:
			err = r.record(d, store.Retrying, "the report could not be made ready: "+err.Error())
		case !wanted:
			err = r.record(d, store.Skipped, "no risk level or alert has changed")
		default:
			err = r.send(ctx, dest, d, parcel)
			down = down || d.State == store.Retrying
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *round) record(d *store.Delivery, state store.State, message string) error {
	d.State, d.Message, d.Updated = state, message, r.now()
	return r.store.SaveDelivery(d)
}

// pack makes a delivery's parcel, and says whether the destination wants it.
func (r *round) pack(ctx context.Context, dest destination, d *store.Delivery) (parcel deliver.Parcel, wanted bool, err error) {
	if parcel, err = r.prepare(ctx, editionKey{d.Date, d.Edition}); err != nil {
		return parcel, false, err
	}
	receipts, err := r.store.ReceiptsOf(r.name, dest.id, d.Date)
	if err != nil || len(receipts) == 0 {
		return parcel, true, err
	}
	if receipts[0].Date == d.Date {
		parcel.Corrected = slices.ContainsFunc(receipts, func(got store.Receipt) bool { return got.Result != parcel.Edition })
		// Mailboxes drop a message whose ID they know, and this one is meant to arrive.
		parcel.Edition += fmt.Sprintf("-%d", len(receipts))
	}
	if dest.OnlyOnChange() && !d.Asked {
		// When in doubt, send.
		if before, err := r.figures(receipts[0].Result); err == nil {
			return parcel, deliver.Changed(before, parcel.Report), nil
		}
	}
	return parcel, true, nil
}

// prepare checks an edition's files, once a round.
func (r *round) prepare(ctx context.Context, key editionKey) (deliver.Parcel, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	p, done := r.parcels[key]
	if !done {
		p.err = r.contain(func() error {
			editions, err := r.store.Editions(r.name, key.date)
			if err != nil {
				return err
			}
			e := &editions[key.number-1]
			p.parcel = deliver.Parcel{Edition: e.Result, Newest: e.Date >= r.current}
			if p.parcel.Dir, err = r.ensure(ctx, e, intact); err == nil {
				p.parcel.Report, err = r.figures(e.Result)
			}
			return err
		})
		r.parcels[key] = p
	}
	return p.parcel, p.err
}

// send makes the attempts at one delivery. Its error is the record's, not the destination's.
func (r *round) send(ctx context.Context, dest destination, d *store.Delivery, parcel deliver.Parcel) (recordErr error) {
	_ = deliver.Retry(ctx, r.retryWait, func() error {
		if dest.isMail() {
			r.mailSlots <- struct{}{}
			defer func() { <-r.mailSlots }()
		}
		if ctx.Err() != nil {
			return nil
		}
		// Writing first proves that the outcome can be written too.
		d.Attempts++
		if recordErr = r.record(d, store.Pending, "an attempt began and has not ended"); recordErr != nil {
			return nil
		}
		r.announce("Sending to %s", dest.id)
		err := r.contain(func() error { return attempt(ctx, dest, parcel) })
		if recordErr = r.recordAttempt(d, err); recordErr != nil {
			r.halt(recordErr)
		}
		return err
	})
	return recordErr
}

func (r *round) recordAttempt(d *store.Delivery, fault error) error {
	if deliver.Unconfirmed(fault) {
		d.Unconfirmed++
	}
	d.Final = deliver.Rejected(fault)
	switch {
	case fault == nil:
		d.Unconfirmed = 0
		return r.record(d, store.Sent, "")
	case deliver.Unconfirmed(fault) && d.Unconfirmed >= mostUnconfirmed:
		d.Final = true
		return r.record(d, store.Refused, fmt.Sprintf("%v (%d times); ask the recipient before you send it again", fault, d.Unconfirmed))
	case deliver.Permanent(fault):
		return r.record(d, store.Refused, fault.Error())
	}
	return r.record(d, store.Retrying, fault.Error())
}

func (r *round) announce(format string, args ...any) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.doing(format, args...)
}

// attempt sends once, and outlives ctx by lastChance.
func attempt(ctx context.Context, dest destination, parcel deliver.Parcel) error {
	lingering, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	defer cancel(nil)
	defer context.AfterFunc(ctx, func() {
		select {
		case <-time.After(lastChance):
			cancel(context.Cause(ctx))
		case <-lingering.Done():
		}
	})()
	return dest.Send(lingering, parcel)
}
