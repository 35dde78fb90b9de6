package job

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"epigram/internal/config"
	"epigram/internal/deliver"
	"epigram/internal/store"
)

// destination is a recipient or a drive, under its name in the record.
type destination struct {
	deliver.Destination
	id string
}

func (d destination) isMail() bool { return strings.HasPrefix(d.id, "mail:") }

// checked says what a Check that passes has shown.
func (d destination) checked() string {
	if d.isMail() {
		return "the mail server is ready (the address is not tried)"
	}
	return "can be written to"
}

type destinations []destination

func (all destinations) ids() []string {
	ids := make([]string, len(all))
	for i, d := range all {
		ids[i] = d.id
	}
	return ids
}

func (r *Runner) destinations(report *config.Report) (destinations, error) {
	listed, err := deliver.Destinations(*cmp.Or(r.cfg.Mail, &deliver.MailServer{}), report.Deliver, r.templates)
	all := make(destinations, len(listed))
	home, _ := filepath.Abs(r.cfg.Dir())
	for i, d := range listed {
		all[i] = destination{d, d.ID()}
		// A folder beside the configuration is the same one after both have moved.
		if path, ok := strings.CutPrefix(d.ID(), "folder:"); ok {
			if inside, err := filepath.Rel(home, path); err == nil && filepath.IsLocal(inside) {
				all[i].id = "folder:" + filepath.ToSlash(inside)
			}
		}
	}
	return all, err
}

// deliverOwed sends all that is pending or met a passing fault, of any date. It
// also tries the current report where the set-up was at fault, which may be mended by now.
func (t *task) deliverOwed(ctx context.Context, to destinations) error {
	missing, err := t.missing(to)
	if err != nil {
		return err
	}
	var owed []store.Delivery
	for _, d := range missing {
		if d.State != store.Refused || d.Date == t.result.Date && !d.Final {
			owed = append(owed, d)
		} else if d.Date == t.result.Date {
			t.result.Deliveries = append(t.result.Deliveries, d)
		}
	}
	return t.deliver(ctx, to, owed)
}

// missing returns the deliveries that are missing, having closed those whose
// destination has left the configuration.
func (t *task) missing(to destinations) ([]store.Delivery, error) {
	all, err := t.store.Missing(t.name)
	var missing []store.Delivery
	for _, d := range all {
		if slices.Contains(to.ids(), d.Destination) {
			missing = append(missing, d)
			continue
		}
		d.State, d.Asked, d.Updated, d.Message = store.Dropped, false, t.now(), "it is no longer in the configuration"
		if err := t.store.SaveDelivery(&d); err != nil {
			return nil, err
		}
		t.result.Deliveries = append(t.result.Deliveries, d)
	}
	return missing, err
}
