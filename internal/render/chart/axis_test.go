package chart

import (
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/report"
)

func labelsOf(a axis) string {
	labels := make([]string, len(a.ticks))
	for i, t := range a.ticks {
		labels[i] = t.Label
	}
	return strings.Join(labels, " | ")
}

// The expected ticks were worked out from the rules in axis.go and from a calendar.

func TestNumberTicks(t *testing.T) {
	for want, r := range map[string]ruler{
		"0 | 500,000 | 1,000,000 | 1,500,000": linear(0, 1.4e6, whole),
		"0 | 0.5M | 1M | 1.5M":                compacted(linear(0, 1.4e6, whole)),
		"0 | 1":                               linear(0, 0, whole),
		"0 | 0.002 | 0.004 | 0.006":           linear(0, 0.0055, decimal),
		"−50% | 0% | 50% | 100%":              linear(-0.3, 0.8, percent),
		"0 | 50 | 100 | 150":                  snug(170),
		"0.1 | 1 | 10 | 100":                  logarithmic(0.1, 100),
	} {
		if got := labelsOf(r(4)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestDateTicks(t *testing.T) {
	end := report.Date(2021, 2, 10) // a Wednesday
	for days, want := range map[report.Day]string{
		1:    "10 Feb 2021",
		7:    "4 Feb 2021 | 6 Feb | 8 Feb | 10 Feb",
		28:   "18 Jan 2021 | 25 Jan | 1 Feb | 8 Feb",
		60:   "14 Dec 2020 | 28 Dec | 11 Jan 2021 | 25 Jan | 8 Feb",
		120:  "Nov 2020 | Dec | Jan 2021 | Feb",
		400:  "Apr 2020 | Jul | Oct | Jan 2021",
		1250: "2018 | 2019 | 2020 | 2021",
		3650: "2012 | 2014 | 2016 | 2018 | 2020",
	} {
		if got := labelsOf(calendar(period{end - days + 1, end})(5)); got != want {
			t.Errorf("%d days: got %s, want %s", days, got, want)
		}
	}
}

func TestEveryPeriodHasSomeTicksAndNotTooMany(t *testing.T) {
	for days := report.Day(1); days < 4000; days += 1 + days/40 {
		for n := 2; n <= 10; n++ {
			p := period{firstDay + days, firstDay + 2*days - 1}
			a := calendar(p)(n)
			if len(a.ticks) == 0 || len(a.ticks) > n+n/4+2 || a.ticks[0].Value < a.min || a.ticks[len(a.ticks)-1].Value > a.max {
				t.Fatalf("%v to %v in %d: %s", p.from, p.to, n, labelsOf(a))
			}
		}
	}
}

func TestEveryDateTickKeepsItsLabel(t *testing.T) {
	c := standard()
	for days := report.Day(1); days < 4000; days += 1 + days/25 {
		for _, width := range []vg.Length{58 * mm, 88 * mm, 180 * mm} {
			p := period{firstDay + 11*days, firstDay + 12*days - 1}
			var ticks axis
			d := record(t, Figure{Draw: func(canvas draw.Canvas) {
				s := newSheet(canvas, &c)
				f, _ := timeline{period: p, y: linear(0, 1, whole)}.draw(s)
				ticks = f.x
				s.finish()
			}}, width, 50*mm)
			if got := strings.Join(d.words()[2:], " | "); got != labelsOf(ticks) { // after the 0 and 1 of the other axis
				t.Errorf("%v to %v, %.0f pt wide: got %s of %s", p.from, p.to, width, got, labelsOf(ticks))
			}
		}
	}
}
