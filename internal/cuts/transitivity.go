package cuts

import (
	"context"

	"github.com/cppbnc/cppbnc/internal/kernel"
	"github.com/cppbnc/cppbnc/internal/state"
	"github.com/cppbnc/cppbnc/separation"
)

// Transitivity separates x(i,j) + x(j,k) − x(i,k) ≤ 1, exactly, among the rows
// that its filter admits. It looks only at the support of x, and for each apex
// j and end i offers one row, the most violated, which spreads a round's rows
// over the whole graph.
type Transitivity struct{ Filter separation.Filter }

// scanWidth caps the ends that are paired with one end of an apex once a
// violated row is known, so that a round on a dense point is not cubic.
const scanWidth = 48

// Separate implements Separator.
func (t Transitivity) Separate(ctx context.Context, job Job, found *Candidates) (work int64) {
	p, threshold := job.Point, job.threshold()
	matrix := p.relaxation.Matrix
	for apex := job.Part; apex < p.n && ctx.Err() == nil; apex += job.Parts {
		j := int16(apex)
		ends, xj, wj := p.support[j], p.row(j), matrix.Row(apex)
		for _, i := range ends {
			// The row is violated when x(j,k) − x(i,k) exceeds need.
			xi, need := p.row(i), one-xj[i]+threshold
			if need >= one {
				continue
			}
			if 8*len(ends) > p.stride/4 {
				work += int64(4 + p.stride/32)
				if kernel.MaxDifference(xj, xi) <= need {
					continue
				}
			}
			best, wi := int16(-1), matrix.Row(int(i))
			at, seen := job.below(len(ends)), 0
			for ; seen < len(ends) && (best < 0 || seen < scanWidth); seen++ {
				if at++; at == len(ends) {
					at = 0
				}
				k := ends[at]
				if excess := xj[k] - xi[k]; excess > need && t.Filter.Admits(wj[min(i, k)], wj[max(i, k)], wi[k]) {
					best, need = k, excess
				}
			}
			work += int64(10 + 2*seen)
			if best >= 0 {
				b := transitivityRow(min(i, best), j, max(i, best))
				found.offer(p, b[:], float64(need+xj[i]-one))
			}
		}
	}
	return work
}

func transitivityRow(i, apex, k int16) [3]state.Term {
	low, middle, high := state.Term{Vertex: i, B: 1}, state.Term{Vertex: apex, B: -1}, state.Term{Vertex: k, B: 1}
	switch {
	case apex < i:
		return [3]state.Term{middle, low, high}
	case apex > k:
		return [3]state.Term{low, high, middle}
	default:
		return [3]state.Term{low, middle, high}
	}
}
