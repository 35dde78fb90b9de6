package flow

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// page sums up the bands that might share a page.
type page struct{ height, shrink, stretch vg.Length }

// begin returns a page that holds b alone, with what repeats above it.
func begin(b *Band) page {
	p := page{b.Height, b.Shrink, b.Stretch}
	for i := range b.Repeat {
		p.height += b.Repeat[i].Height
	}
	return p
}

func (p *page) add(b *Band) {
	p.height += b.Space + b.Height
	p.shrink += b.Shrink
	p.stretch += b.Stretch
}

// end returns the page with what must follow b, its last band.
func (p page) end(b *Band) page {
	for i := range b.Foot {
		p.height += b.Foot[i].Height
	}
	return p
}

// Extent returns the least and the most height that bands can take.
func Extent(bands []Band) (least, most vg.Length) {
	var p page
	for i := range bands {
		p.add(&bands[i])
	}
	return p.height - p.shrink, p.height + p.stretch
}

// give is the share of their stretch, or below 0 of their shrink, that the bands use.
func (p page) give() float64 {
	switch spare := Height - p.height; {
	case spare > 0 && p.stretch > 0:
		return min(float64(spare/p.stretch), 1)
	case spare < 0 && p.shrink > 0:
		return max(float64(spare/p.shrink), -1)
	}
	return 0
}

// cost grows with the share of the page left empty, by about 1 for each per
// cent. The page before a forced break may end a little early at no cost.
func (p page) cost(last bool) float64 {
	empty := float64((Height - p.height - p.stretch) / Height)
	if last {
		empty -= 0.15
	}
	empty = max(empty, 0)
	return 4*p.give()*p.give() + 100*empty*(1+2*empty)
}

// Unused returns the height that bands leave empty on the last of their pages.
func Unused(bands []Band) vg.Length {
	pages := paginate(bands)
	least, _ := Extent(pages[len(pages)-1])
	return Height - least
}

const lastPageCost = 25

// paginate returns the bands of each page, at their final heights. It chooses
// the breaks of least total cost, as Knuth and Plass do for lines.
func paginate(bands []Band) [][]Band {
	n := len(bands)
	// least[i] is the cost of bands[i:] from the top of a page, which ends before next[i].
	least, next := make([]float64, n+1), make([]int, n)
	for i := n - 1; i >= 0; i-- {
		least[i] = math.Inf(1)
		p := begin(&bands[i])
		for j := i + 1; ; j++ {
			last := j == n || bands[j].Break == Always
			ended := p.end(&bands[j-1])
			cost := ended.cost(last) + least[j]
			if j == n {
				// Nothing is gained by emptying earlier pages into the document's last.
				cost = min(cost, lastPageCost)
			}
			if !last {
				cost += bands[j].Break.cost()
			}
			// On a tie, the earlier page is the fuller one.
			if fits := j == i+1 || ended.height-ended.shrink <= Height; fits && cost <= least[i]+1e-9 {
				least[i], next[i] = cost, j
			}
			if last {
				break
			}
			if p.add(&bands[j]); p.height-p.shrink > Height {
				break
			}
		}
	}
	var pages [][]Band
	for i := 0; i < n; i = next[i] {
		pages = append(pages, fit(bands[i:next[i]]))
	}
	return pages
}

// fit stretches or shrinks the bands of one page.
func fit(bands []Band) []Band {
	p := begin(&bands[0])
	for i := 1; i < len(bands); i++ {
		p.add(&bands[i])
	}
	last := &bands[len(bands)-1]
	p = p.end(last)
	fitted := slices.Concat(bands[0].Repeat, bands, last.Foot)
	repeated := len(bands[0].Repeat)
	for i := range fitted[:repeated+1] {
		fitted[i].Space = 0
	}
	give := vg.Length(p.give())
	for i := repeated; i < len(fitted); i++ {
		b := &fitted[i]
		b.Height += max(give, 0)*b.Stretch + min(give, 0)*b.Shrink
	}
	return fitted
}
