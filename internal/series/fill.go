package series

import "math"

// hole is a run of unreported days from first to before end that no batch made up for.
type hole struct{ first, end int }

// fillHoles estimates the reports that a punctual region missed and never made
// up for. Spreading the ordinary count that follows them would show a collapse.
func (m *measure) fillHoles() {
	for first := 2 * week; first < len(m.raw); first++ {
		end := first
		for end < len(m.raw) && m.raw[end] == 0 {
			end++
		}
		if h := (hole{first, end}); first < end && end < len(m.raw) && m.raw[first-1] != 0 && m.missedReports(h) {
			m.fill(h)
		}
		first = end
	}
}

// model returns the day of the week before h that has day i's weekday, and how many weeks back it lies.
func (h hole) model(i int) (day int, weeks float64) {
	back := (i-h.first)/week + 1
	return i - back*week, float64(back)
}

// missed returns what h would hold if it went as the week before.
func (m *measure) missed(h hole) float64 {
	total := 0.0
	for i := h.first; i < h.end; i++ {
		day, _ := h.model(i)
		total += m.raw[day]
	}
	return total
}

// missedReports reports whether h breaks two weeks of punctual reports. A few
// zeros, or those of a region that reports in batches, prove too little.
func (m *measure) missedReports(h hole) bool {
	const zeroDays = 4
	if day, _ := h.model(h.end); h.end-h.first > longGap || m.raw[day] <= 0 || m.raw[h.end] < 0 {
		return false
	}
	for i := h.first - week; i < h.first; i++ {
		if now, earlier := m.raw[i], m.raw[i-week]; min(now, earlier) < 0 || (now == 0) != (earlier == 0) {
			return false
		}
	}
	zeros := 0
	for i := h.first; i < h.end; i++ {
		if day, _ := h.model(i); m.raw[day] > 0 && !m.absent[i] {
			zeros++
		}
	}
	return m.missed(h) >= 3*busy && (zeros == 0 || zeros >= zeroDays && median(before(m.raw, h.first, week)) >= busy)
}

// fill gives h the counts of the week before, scaled towards those that follow,
// unless these hold a batch or have fallen under half of what was expected.
func (m *measure) fill(h hole) {
	growth := m.usual(h.first) / m.usual(h.first-week)
	// Growth would explain away many a batch, so the day after must bear it out.
	if h.end+1 == len(m.raw) || m.raw[h.end+1] < m.raw[h.end] {
		growth = min(growth, 1)
	}
	// A batch is a surplus of a quarter of what was missed, or of two days' counts.
	batch := min(m.missed(h)/4, 2*m.usual(h.first))
	var got, like, weeks, trend float64
	// It may come some days after the first report, and must then be larger.
	for i := h.end; i < min(len(m.raw), h.end+min(h.end-h.first+2, week)); i++ {
		day, back := h.model(i)
		got, like, weeks = got+m.raw[i], like+m.raw[day], weeks+back*m.raw[day]
		trend = min(max(math.Pow(growth, weeks/like), 0.25), 4)
		if m.raw[i] < 0 || got/trend-like >= batch*float64(min(2, 1+i-h.end)) {
			return
		}
	}
	if got < trend*like/2 {
		return
	}
	for i := h.first; i < h.end; i++ {
		day, back := h.model(i)
		if count := math.Round(m.raw[day] * math.Pow(got/like, back*like/weeks)); count > 0 {
			m.changes = append(m.changes, change{i, -count})
			m.raw[i], m.absent[i] = count, false
			m.filled = append(m.filled, i)
		}
	}
}
