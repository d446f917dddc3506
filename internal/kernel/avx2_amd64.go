package kernel

import "golang.org/x/sys/cpu"

var vector = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func sweepAVX2(rows *Row, blocks *Block, z *float64, order *int32, n int, weight float64) int

//go:noescape
func bestMoveAVX2(h, x, up, down *int16, n int, sign int16) int

//go:noescape
func maxDifferenceAVX2(a, b *int16, n int) int16

//go:noescape
func transferAVX2(from, to, w *int32, n int)

// Sweep takes one step of coordinate ascent on the multiplier of each row in
// order, where x is z clipped to [0, 1], and moves z to match. The step divides
// the row's excess by Damping plus weight times the curvature along the entries
// that are not clipped. Sweep moves the rows that had or got a multiplier to
// the front of order and returns their number.
func Sweep(rows []Row, blocks []Block, z []float64, order []int32, weight float64) int {
	if vector && len(order) > 0 {
		return sweepAVX2(&rows[0], &blocks[0], &z[0], &order[0], len(order), weight)
	}
	return sweepGo(rows, blocks, z, order, weight)
}

// BestMove adds sign·x to h, and returns the first u with the largest
// max(up[u] − h[u], down[u] + h[u]), in saturating arithmetic.
func BestMove(h, x, up, down []int16, sign int16) int {
	if vector {
		return bestMoveAVX2(&h[0], &x[0], &up[0], &down[0], len(h), sign)
	}
	return bestMoveGo(h, x, up, down, sign)
}

// MaxDifference returns the largest a[k] − b[k].
func MaxDifference(a, b []int16) int16 {
	if vector {
		return maxDifferenceAVX2(&a[0], &b[0], len(a))
	}
	return maxDifferenceGo(a, b)
}

// Transfer subtracts w from one vector and adds it to another.
func Transfer(from, to, w []int32) {
	if vector {
		transferAVX2(&from[0], &to[0], &w[0], len(w))
		return
	}
	transferGo(from, to, w)
}
