package forecast

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"epigram/internal/series"
)

const (
	weeksAhead = Horizon / week
	// The model learns from the last memory days, whose weight halves every halfLife.
	memory   = 540
	halfLife = 180
	// maxExamples bounds the time and memory that learning takes.
	maxExamples = 5000
)

// rule gives the change in the logarithm of a 7-day total over some weeks, as
// centre·terms + exp(spread·terms) × a draw from shape.
type rule struct {
	centre centreTerms
	spread spreadTerms
	shape  [len(Levels)]float64
}

// model is what a part's past teaches.
type model struct {
	rules [weeksAhead]rule
	panel panel
}

// example is a past day of a region, and what came of it.
type example struct {
	centre centreTerms
	spread spreadTerms
	// change is undefined where the weeks have not yet passed.
	change [weeksAhead]series.Value
	weight float64
}

// learn pools the regions. Totals would only repeat their members.
func learn(regions []*history, date series.Day) *model {
	regions = withoutTotals(regions)
	m := &model{panel: newPanel(regions, date)}
	examples := m.examples(regions)
	for i := range m.rules {
		m.rules[i] = prior[i].updated(examples, i)
	}
	return m
}

func withoutTotals(regions []*history) []*history {
	members := slices.DeleteFunc(slices.Clone(regions), func(h *history) bool { return h.Region.Aggregate })
	if len(members) == 0 {
		return regions
	}
	return members
}

// examples draws at most about maxExamples days, the weightier the likelier.
func (m *model) examples(regions []*history) []example {
	var recency [memory]float64
	for age := range recency {
		recency[age] = math.Exp2(-float64(age) / halfLife)
	}
	each := func(visit func(h *history, t int, total, weight float64)) {
		for _, h := range regions {
			now := h.day(m.panel.date)
			for t := max(2*week-1, now-memory+1); t+week <= h.last(); t++ {
				if total := h.sum(t, week); total > 0 && h.reported(t) {
					visit(h, t, total, recency[now-t]*total/(total+10))
				}
			}
		}
	}
	all := 0.0
	each(func(_ *history, _ int, _, weight float64) { all += weight })
	sure := all / maxExamples // the weight from which a day is always drawn
	var examples []example
	each(func(h *history, t int, total, weight float64) {
		day := h.Region.Start + series.Day(t)
		if weight < sure*lot(int(m.panel.date-day), total) {
			return
		}
		x := h.traits(t)
		e := example{weight: max(weight, sure) / max(1, sure)}
		e.centre, e.spread = x.terms(m.panel.on(day))
		for i := range e.change {
			if end := t + (i+1)*week; end <= h.last() {
				e.change[i] = series.Of(math.Log((h.sum(end, week) + x.offset) / (x.total + x.offset)))
			}
		}
		examples = append(examples, e)
	})
	return examples
}

// lot is a number from 0 to 1 that looks random, yet depends on neither the
// regions' names nor their order.
func lot(age int, total float64) float64 {
	const odd = 0x9E3779B97F4A7C15 // 2⁶⁴ over the golden ratio
	x := (uint64(age)<<40 ^ uint64(total+0.5)) * odd
	x = (x ^ x>>32) * odd
	x = (x ^ x>>32) * odd
	return float64(x>>11) / (1 << 53)
}

// updated returns the rule moved towards the examples, the further the more
// there are. The centre is a median regression, by reweighted least squares;
// the spread is a regression of the size of its errors.
func (r rule) updated(examples []example, ahead int) rule {
	const (
		rounds = 3
		// What r weighs beside the examples.
		centreWeight, spreadWeight, shapeWeight = 600, 50, 100
		// Errors count as squared up to small spreads, and no more than large ones.
		small, large = 0.5, 6
		typical      = 0.2 // spread
	)
	examples = slices.DeleteFunc(slices.Clone(examples), func(e example) bool { return !e.change[ahead].Defined() })
	next := r
	for range rounds {
		centre := newRidge(r.centre[:], centreWeight)
		for i := range examples {
			e := &examples[i]
			miss, spread := next.miss(e, ahead)
			centre.add(e.centre[:], e.change[ahead].Float(),
				e.weight/(spread*math.Sqrt(spread*typical)*max(math.Abs(miss), small)))
		}
		centre.solve(next.centre[:])
		size := newRidge(r.spread[:], spreadWeight)
		for i := range examples {
			e := &examples[i]
			miss, spread := next.miss(e, ahead)
			size.add(e.spread[:], math.Log(spread)+min(math.Abs(miss), large)-1, e.weight)
		}
		size.solve(next.spread[:])
	}

	type draw struct{ miss, weight float64 }
	draws, all := make([]draw, len(examples)), 0.0
	for i := range examples {
		draws[i].miss, _ = next.miss(&examples[i], ahead)
		draws[i].weight = examples[i].weight
		all += examples[i].weight
	}
	slices.SortFunc(draws, func(a, b draw) int { return cmp.Compare(a.miss, b.miss) })
	level, below := 0, 0.0
	for _, d := range draws {
		for below += d.weight; level < len(Levels) && below >= Levels[level]*all; level++ {
			next.shape[level] += (d.miss - r.shape[level]) * all / (all + shapeWeight)
		}
	}
	return next
}

// apply returns the centre and the spread of the change.
func (r *rule) apply(c *centreTerms, s *spreadTerms) (centre, spread float64) {
	const least, most = 0.01, 2
	return floats.Dot(r.centre[:], c[:]), min(most, max(least, math.Exp(floats.Dot(r.spread[:], s[:]))))
}

// miss returns the rule's error on e in spreads, and the spread.
func (r *rule) miss(e *example, ahead int) (miss, spread float64) {
	centre, spread := r.apply(&e.centre, &e.spread)
	return (e.change[ahead].Float() - centre) / spread, spread
}

// ridge is weighted least squares, drawn towards prior coefficients.
type ridge struct{ xx, xy []float64 }

func newRidge(prior []float64, weight float64) ridge {
	n := len(prior)
	r := ridge{make([]float64, n*n), make([]float64, n)}
	for i, p := range prior {
		r.xx[i*n+i], r.xy[i] = weight, weight*p
	}
	return r
}

func (r ridge) add(x []float64, y, weight float64) {
	n := len(x)
	for i, xi := range x {
		r.xy[i] += weight * xi * y
		floats.AddScaled(r.xx[i*n+i:(i+1)*n], weight*xi, x[i:])
	}
}

// solve leaves the coefficients as they were if the sums have overflowed; the
// prior's weight rules out any other failure.
func (r ridge) solve(coefficients []float64) {
	n := len(r.xy)
	var factor mat.Cholesky
	var solution mat.VecDense
	if factor.Factorize(mat.NewSymDense(n, r.xx)) && factor.SolveVecTo(&solution, mat.NewVecDense(n, r.xy)) == nil {
		copy(coefficients, solution.RawVector().Data)
	}
}
