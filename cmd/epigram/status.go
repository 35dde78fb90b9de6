package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"epigram/internal/job"
	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/store"
)

type statusFlags struct {
	date dayFlag
	runs int
}

func statusCommand() *cobra.Command {
	var f statusFlags
	cmd := &cobra.Command{
		Use:   "status [REPORT...]",
		Short: "Show the runs, and who got what",
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.runs < 1 {
				return setting.Bad("--runs", "must be 1 or more")
			}
			cfg, names, err := chooseReports(cmd, args)
			if err != nil {
				return err
			}
			// Looking must not create a state, perhaps under the wrong user.
			if !store.Exists(string(cfg.State)) {
				fmt.Fprintf(cmd.OutOrStdout(), "No runs yet: there is no state in %s\n", printable(string(cfg.State)))
				return nil
			}
			runner, err := openRunner(cfg)
			if err != nil {
				return err
			}
			defer runner.Close()
			for _, name := range names {
				page := statusPage{f, cmd.OutOrStdout(), runner, name, cfg.Location}
				if err := page.print(); err != nil {
					return err
				}
			}
			return nil
		},
	}
	cmd.Flags().Var(&f.date, "date", "show the editions and deliveries of this day (default: the newest)")
	cmd.Flags().IntVar(&f.runs, "runs", 5, "show the last `N` runs")
	return cmd
}

// statusPage prints one report's status.
type statusPage struct {
	statusFlags
	w      io.Writer
	runner *job.Runner
	name   string
	zone   *time.Location
}

func clockTime(at time.Time, zone *time.Location) string {
	return at.In(zone).Format("2006-01-02 15:04 MST")
}

func (p statusPage) print() error {
	s, err := p.runner.Status(p.name)
	if err != nil {
		return err
	}
	newest, err := p.runner.Dates(p.name, 1)
	if err != nil {
		return err
	}
	date := p.date.Day
	facts := [][]string{{"Next run", "not scheduled"}, {"Last success", "none yet"}}
	if !s.Next.IsZero() {
		facts[0][1] = clockTime(s.Next, p.zone)
	}
	if run := s.LastSuccess; run != nil {
		facts[1][1] = fmt.Sprintf("%s, with data through %s", clockTime(run.Finished, p.zone), run.Date)
		date = cmp.Or(date, run.Date)
	} else if len(newest) > 0 {
		date = cmp.Or(date, newest[0].Date)
	}
	p.table(strings.Join(slices.Compact([]string{p.name, s.Title}), ": "), "", append(facts, p.troubles(s)...))
	if err := cmp.Or(p.printRuns(), p.printDate(date)); err != nil {
		return err
	}
	p.printDeliveries("Not delivered, of other dates", slices.DeleteFunc(s.Missing, func(d store.Delivery) bool { return d.Date == date }))
	return nil
}

// troubles returns a row on each thing that needs an operator.
func (p statusPage) troubles(s *job.Status) (rows [][]string) {
	if run := s.LastRun; run != nil && run.Outcome == store.Failed {
		rows = append(rows, []string{"FAILED", "the last run: " + run.Message})
	}
	if s.Overdue {
		rows = append(rows, []string{"OVERDUE", fmt.Sprintf("the data for %s were due by %s", s.Expected.Date, clockTime(s.Expected.Due, p.zone))})
	}
	if n := len(s.Missing); n > 0 {
		count := fmt.Sprintf("%d deliveries", n)
		if n == 1 {
			count = "1 delivery"
		}
		rows = append(rows, []string{"UNDELIVERED", fmt.Sprintf("%s, listed below; to try again now: epigram resend %s", count, p.name)})
	}
	return rows
}

func (p statusPage) printRuns() error {
	runs, err := p.runner.Runs(p.name, p.runs)
	var rows [][]string
	for _, run := range runs {
		outcome := string(run.Outcome)
		if run.Times > 1 {
			outcome += fmt.Sprintf(" (%d times)", run.Times)
		}
		rows = append(rows, []string{clockTime(run.Started, p.zone), outcome, run.Date.String(), run.Message})
	}
	p.table("Runs", "started\toutcome\tdate\tmessage", rows)
	return err
}

func (p statusPage) printDate(date series.Day) error {
	editions, err := p.runner.Editions(p.name, date)
	if len(editions) == 0 {
		if err == nil && date != 0 {
			fmt.Fprintf(p.w, "There is no report of %s.\n\n", date)
		}
		return err
	}
	var rows [][]string
	for _, e := range editions {
		by := string(e.Origin)
		if e.Origin != store.OriginRun {
			by = "regenerate (" + by + ")"
		}
		rows = append(rows, []string{strconv.Itoa(e.Number), clockTime(e.Made, p.zone), by, e.Dir})
	}
	p.table("Editions of "+date.String(), "edition\tmade\tby\tfolder", rows)

	deliveries, err := p.runner.Deliveries(p.name, date)
	if err != nil {
		return err
	}
	p.printDeliveries("Deliveries of "+date.String(), deliveries)
	if last := editions[len(editions)-1]; last.Origin == store.OriginRun &&
		slices.ContainsFunc(deliveries, func(d store.Delivery) bool { return d.State == store.Sent && d.Edition != last.Number }) {
		fmt.Fprintf(p.w, "Edition %d was not sent to those who had an earlier one. To send a correction: epigram regenerate %s --date %s --data latest --send\n\n",
			last.Number, p.name, date)
	}

	receipts, err := p.runner.Receipts(p.name, date)
	rows = nil
	for _, r := range receipts {
		if !slices.ContainsFunc(deliveries, func(d store.Delivery) bool {
			return d.State == store.Sent && d.Destination == r.Destination && d.Edition == r.Edition && d.Updated.Equal(r.At)
		}) {
			rows = append(rows, []string{r.Destination, strconv.Itoa(r.Edition), clockTime(r.At, p.zone)})
		}
	}
	p.table("Sent before that", "destination\tedition\twhen", rows)
	return err
}

func (p statusPage) printDeliveries(title string, deliveries []store.Delivery) {
	var rows [][]string
	for _, d := range deliveries {
		rows = append(rows, []string{
			d.Date.String(), d.Destination, string(d.State), strconv.Itoa(d.Edition), strconv.Itoa(d.Attempts), clockTime(d.Updated, p.zone), d.Message,
		})
	}
	p.table(title, "date\tdestination\tstate\tedition\tattempts\twhen\tmessage", rows)
}

// table prints rows under a title and a header, or nothing if there are none.
func (p statusPage) table(title, header string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	if header != "" {
		fmt.Fprintln(table, strings.ToUpper(header))
	}
	for _, row := range rows {
		for i := range row {
			row[i] = printable(row[i])
		}
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush()
	fmt.Fprintln(p.w, printable(title))
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(p.w, " ", strings.TrimSpace(line))
	}
	fmt.Fprintln(p.w)
}
