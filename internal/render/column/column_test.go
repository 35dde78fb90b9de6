package column

import (
	"testing"

	"epigram/internal/series"
	"epigram/report"
)

func regions(set func(*report.Region, series.Value), values ...float64) []report.Region {
	list := make([]report.Region, len(values))
	for i, x := range values {
		set(&list[i], series.Of(x))
	}
	return list
}

func TestScalesRunBetweenTheTrustedExtremes(t *testing.T) {
	all := All(report.DefaultMethod())
	rates := regions(func(r *report.Region, v series.Value) { r.Mortality, r.DR = v, v }, 0.1, 0.4, 0.9)
	rates[2].Silent = true
	if got := all.Get("mortality").Over(rates); got != (Scale{Fixed, 0.1, 0.4}) {
		t.Errorf("mortality: %+v", got)
	}
	scale := all.Get("dr").Over(rates)
	if at, ok := scale.Position(series.Of(0.1)); !ok || at != 1 {
		t.Errorf("the lowest diagnostic rate is at %v on %+v, want the worst end", at, scale)
	}
	if _, ok := scale.Position(series.Value{}); ok {
		t.Error("an undefined value has a colour")
	}
}

func TestFiguresThatPrintAlikeGetNoColours(t *testing.T) {
	rare := regions(func(r *report.Region, v series.Value) { r.Mortality = v }, 0, 0.004)
	if got := All(report.DefaultMethod()).Get("mortality").Over(rare); got.Kind != Plain {
		t.Errorf("0.0 would be red beside a green 0.0: %+v", got)
	}
}

func TestLabelsAndDecimalsFollowTheMethod(t *testing.T) {
	m := report.DefaultMethod()
	m.Counted, m.ActiveDays, m.Thresholds.High = "admissions", 7, 2
	all := All(m)
	for got, want := range map[string]string{
		all.Get("a14").Label: "A7", all.Get("cases").Label: "Admissions", all.Get("active").Unit: "last 7 days",
		all.Get("epg").Format(series.Of(1.234)): "1.23", all.Get("dr").Format(series.Of(0.256)): "25.6%",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
