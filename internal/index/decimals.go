package index

// Decimals is the number of decimals that keeps EPG readable: a rare disease
// has small thresholds.
func (t Thresholds) Decimals() int {
	switch {
	case t.High >= 50:
		return 0
	case t.High >= 5:
		return 1
	default:
		return 2
	}
}
