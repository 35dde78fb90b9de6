package web

import (
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"epigram/internal/job"
	"epigram/internal/store"
)

// gauge is a figure of each report. read returns false where there is none.
type gauge struct {
	*prometheus.Desc
	read func(*job.Status) (float64, bool)
}

func newGauge(name, help string, read func(*job.Status) (float64, bool)) gauge {
	return gauge{prometheus.NewDesc("epigram_"+name, help, []string{"report"}, nil), read}
}

// statusCollector reads the record at each scrape, so it counts the runs of other processes too.
type statusCollector struct {
	server *Server
	gauges []gauge
}

func (c statusCollector) Describe(out chan<- *prometheus.Desc) {
	for _, g := range c.gauges {
		out <- g.Desc
	}
}

func (c statusCollector) Collect(out chan<- prometheus.Metric) {
	for _, name := range c.server.cfg.ReportNames() {
		status, err := c.server.runner.Status(name)
		if err != nil {
			out <- prometheus.NewInvalidMetric(c.gauges[0].Desc, err)
			return
		}
		for _, g := range c.gauges {
			if value, ok := g.read(status); ok {
				out <- prometheus.MustNewConstMetric(g.Desc, prometheus.GaugeValue, value, name)
			}
		}
	}
}

func (s *Server) metrics() http.Handler {
	flag := func(set bool) (float64, bool) {
		if set {
			return 1, true
		}
		return 0, true
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), statusCollector{s, []gauge{
		newGauge("last_success_timestamp_seconds", "When a run last ended with a report; 0 if none has.", func(st *job.Status) (float64, bool) {
			if st.LastSuccess == nil {
				return 0, true
			}
			return float64(st.LastSuccess.Finished.Unix()), true
		}),
		newGauge("data_age_seconds", "The time since the start, in UTC, of the newest day that a run has reported.", func(st *job.Status) (float64, bool) {
			if st.LastSuccess == nil {
				return 0, false
			}
			return time.Since(st.LastSuccess.Date.Time()).Seconds(), true
		}),
		newGauge("data_overdue", "1 if new data should have come by now.", func(st *job.Status) (float64, bool) { return flag(st.Overdue) }),
		newGauge("failed_deliveries", "Deliveries that failed and have not been made good.", func(st *job.Status) (float64, bool) {
			return float64(failedDeliveries(st)), true
		}),
		newGauge("last_run_failed", "1 if the last run failed or was interrupted.", func(st *job.Status) (float64, bool) {
			return flag(st.LastRun != nil && (st.LastRun.Outcome == store.Failed || st.LastRun.Outcome == store.Interrupted))
		}),
		newGauge("next_run_timestamp_seconds", "The next scheduled time.", func(st *job.Status) (float64, bool) {
			return float64(st.Next.Unix()), !st.Next.IsZero()
		}),
	}})
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}
