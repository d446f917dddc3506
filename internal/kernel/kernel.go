// Package kernel holds the loops that top the profile. Each has a plain Go
// form, here, and an AVX2 twin that is chosen at run time.
package kernel

import "math"

// Lanes is what the length of every int16 and int32 vector is a multiple of.
const Lanes = 16

// Pad rounds a length up to a multiple of Lanes.
func Pad(n int) int { return (n + Lanes - 1) / Lanes * Lanes }

// Block is four entries of a sparse row. Unused ones have the coefficient 0.
type Block struct {
	Column [4]int32
	Coef   [4]float32
	Step   [4]float32
}

// Row is the inequality a·x ≤ RHS whose entries are the blocks From to To,
// of which there is at least one and at most MaxBlocks.
type Row struct {
	From, To int32
	RHS      float64
	// Y is the multiplier.
	Y float64
	// Damping is the least curvature that a step on Y assumes.
	Damping float64
}

// MaxBlocks is the longest row that Sweep takes.
const MaxBlocks = 512

func clip(z float64) float64 {
	if z < 0 {
		return 0
	}
	if z > 1 {
		return 1
	}
	return z
}

func sweepGo(rows []Row, blocks []Block, z []float64, order []int32, weight float64) int {
	kept := 0
	for _, r := range order {
		row := &rows[r]
		entries := blocks[row.From:row.To]
		excess, curvature := -row.RHS, 0.0
		for b := range entries {
			block := &entries[b]
			for k, column := range &block.Column {
				x := clip(z[column])
				excess += float64(block.Coef[k]) * x
				if x == z[column] {
					curvature += float64(block.Coef[k] * block.Step[k])
				}
			}
		}
		delta := excess / (row.Damping + weight*curvature)
		if delta < -row.Y {
			delta = -row.Y
		}
		if delta == 0 && row.Y == 0 {
			continue
		}
		row.Y += delta
		order[kept] = r
		kept++
		for b := range entries {
			block := &entries[b]
			for k, column := range &block.Column {
				z[column] -= delta * float64(block.Step[k])
			}
		}
	}
	return kept
}

func saturate(v int32) int32 { return max(math.MinInt16, min(math.MaxInt16, v)) }

func bestMoveGo(h, x, up, down []int16, sign int16) int {
	best, at := int32(math.MinInt16), 0
	for u := range h {
		h[u] += sign * x[u]
		gain := max(saturate(int32(up[u])-int32(h[u])), saturate(int32(down[u])+int32(h[u])))
		if gain > best {
			best, at = gain, u
		}
	}
	return at
}

func maxDifferenceGo(a, b []int16) int16 {
	best := int16(math.MinInt16)
	for k, v := range a {
		best = max(best, v-b[k])
	}
	return best
}

func transferGo(from, to, w []int32) {
	for k, v := range w {
		from[k] -= v
		to[k] += v
	}
}
