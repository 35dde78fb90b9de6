package forecast

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"epigram/internal/series"
)

// curve gives the new cases of day t on a Gompertz curve that starts at 10.
func curve(k, a float64) func(t int) float64 {
	total := func(t int) float64 {
		if t < 0 {
			return 0
		}
		return k * math.Exp(-math.Log(k/10)*math.Exp(-a*float64(t)))
	}
	return func(t int) float64 { return total(t) - total(t-1) }
}

func fitOf(r series.Region) Gompertz { return fitGompertz(repaired(r)[0], "cases") }

// The expected values are those the curves were made with.
func TestGompertzRecoversCleanCurves(t *testing.T) {
	for _, k := range []float64{2e4, 3e5, 1e7} {
		for _, a := range []float64{0.03, 0.06, 0.12, 0.2} {
			peak := math.Log(math.Log(k/10)) / a
			for _, stage := range []float64{0.7, 1, 1.5, 2.2} {
				days, daily := int(stage*peak), curve(k, a)
				r := made(days, daily)
				r.Population = 0
				g := fitOf(r)
				if !near(g.K.Float(), k, 0.01) || !near(g.A.Float(), a, 0.01) {
					t.Errorf("K %v, a %v, %d days: got K %v, a %v. %s", k, a, days, g.K, g.A, g.Reason)
					continue
				}
				for i, n := range g.Next {
					if !near(n, daily(days+i), 0.01) {
						t.Errorf("K %v, a %v: day %d has %v, want %v", k, a, days+i, n, daily(days+i))
					}
				}
			}
		}
	}
}

func TestGompertzFindsTheCurrentWave(t *testing.T) {
	first, second := curve(5e4, 0.1), curve(2e5, 0.07)
	g := fitOf(made(170, func(t int) float64 { return first(t) + second(t-120) }))
	if day := g.WaveStart - monday; day < 105 || day > 122 {
		t.Errorf("the wave starts on day %d, want just before 120", day)
	}
	if !near(g.K.Float(), 2e5, 0.01) || !near(g.A.Float(), 0.07, 0.01) {
		t.Errorf("got K %v, a %v, want the second wave's 200000 and 0.07", g.K, g.A)
	}
}

func TestGompertzCountsTheOpeningTotal(t *testing.T) {
	daily := curve(1e5, 0.08)
	r := made(30, func(t int) float64 { return daily(t + 20) })
	for day := range 20 {
		r.Opening.Cases += daily(day)
	}
	if g := fitOf(r); !near(g.K.Float(), 1e5, 0.01) {
		t.Errorf("K is %v, want 100000", g.K)
	}
}

func TestGompertzIntervalHoldsUnderNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	daily := curve(1e5, 0.06)
	var given, held float64
	for i := range 400 {
		g := fitOf(made(40+i%30, func(t int) float64 { return poisson(random, (daily(t)+0.1)*math.Exp(0.1*random.NormFloat64())) }))
		if !g.K.Defined() {
			continue
		}
		given++
		if g.KMin.Float() <= 1e5 && 1e5 <= g.KMax.Float() {
			held++
		}
	}
	t.Logf("%v of %v intervals held", held, given)
	if given < 300 || held < 0.9*given {
		t.Errorf("%v of %v 95%% intervals held the true K", held, given)
	}
}

func TestGompertzSaysWhereItDoesNotApply(t *testing.T) {
	for name, c := range map[string]struct {
		region series.Region
		reason string
	}{
		"few cases":   {steady(30, 5), "too small"},
		"few days":    {steady(3, 500), "too small"},
		"steady":      {steady(40, 100), "no clear rise or fall"},
		"long steady": {steady(400, 100), "no clear rise or fall"},
		"exponential": {made(40, func(t int) float64 { return math.Round(5 * math.Exp(0.15*float64(t))) }), "exponential"},
		"faster":      {made(40, func(t int) float64 { return math.Round(20 * math.Exp(0.004*float64(t*t))) }), "speeding up"},
		"over":        {made(150, func(t int) float64 { return math.Round(curve(3000, 0.15)(t)) }), "no new cases"},
		"weekly":      {batched(made(70, curve(1e5, 0.08)), func(t int) bool { return t%week == week-1 }), "too few points"},
		"silent":      {batched(steady(60, 100), func(t int) bool { return t < 40 }), "no longer reporting"},
	} {
		if g := fitOf(c.region); g.K.Defined() || !strings.Contains(g.Reason, c.reason) {
			t.Errorf("%s: K %q and reason %q, want no K and %q", name, g.K, g.Reason, c.reason)
		}
	}
}

func TestGompertzGivesNoFinalSizeThatCouldBeAnything(t *testing.T) {
	random, daily, refused := rand.New(rand.NewPCG(5, 6)), curve(1e5, 0.05), 0
	for i := range 300 {
		g := fitOf(made(45+i%40, func(t int) float64 { return poisson(random, (daily(t)+0.1)*math.Exp(0.4*random.NormFloat64())) }))
		if g.KMax.Float() > 3*g.K.Float() {
			t.Fatalf("K is %v, up to %v", g.K, g.KMax)
		}
		if strings.Contains(g.Reason, "too uneven") {
			refused++
		}
	}
	if refused == 0 {
		t.Error("no fit was too doubtful, so nothing was tested")
	}
}

func TestGompertzSeldomSeesAnEndInSteadyNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	ends := 0
	for i := range 200 {
		if fitOf(made(30+i, func(int) float64 { return poisson(random, 50) })).K.Defined() {
			ends++
		}
	}
	if ends > 10 {
		t.Errorf("%d of 200 steady series were given a final size, want at most 5%%", ends)
	}
}
