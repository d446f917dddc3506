package tree

import (
	"math"

	"github.com/cppbnc/cppbnc/internal/problem"
	"github.com/cppbnc/cppbnc/internal/proof"
	"github.com/cppbnc/cppbnc/internal/tune"
)

var (
	tail       = tune.F("TAIL", 0.12)
	rootTail   = tune.F("RTAIL", 0.03)
	window     = tune.I("K", 2)
	rootWindow = tune.I("RK", 8)
	brSize     = tune.F("BRS", 0.5)
	brMass     = tune.F("BRM", 1)
	brVertex   = tune.F("BRV", 1)
	brX        = tune.F("BRX", 1.5)
)

// stalled reports whether the last rounds closed too little of the node's gap
// for more of them to beat branching. The root, whose rows all nodes inherit,
// gets more patience.
func (w *worker) stalled() bool {
	rounds, share := window, tail
	if w.current.Path == "" {
		rounds, share = rootWindow, rootTail
	}
	history := w.current.history
	last := len(history) - 1
	return last >= rounds && history[last-rounds]-history[last] <= share*max(history[last]-float64(w.cutoff()), 0)
}

// choosePair picks the pair to branch on: a fractional one that carries much
// multiplier mass and joins large groups. There is none when all are fixed.
func (w *worker) choosePair() (pair [2]int32, ok bool) {
	r := &w.relaxation
	w.mass = append(w.mass[:0], make([]float64, len(r.Columns))...)
	for _, row := range r.Rows {
		if row.Y == 0 {
			continue
		}
		for b := row.From; b < row.To; b++ {
			block := &r.Blocks[b]
			for k, c := range &block.Column {
				w.mass[c] += row.Y * math.Abs(float64(block.Coef[k]))
			}
		}
	}
	vertex := make([]float64, w.matrix.N)
	for c, column := range r.Columns {
		x := r.X[c]
		vertex[column.I] += x * (1 - x) * w.mass[c]
		vertex[column.J] += x * (1 - x) * w.mass[c]
	}
	best := -1.0
	for c, column := range r.Columns {
		if column.W == problem.Apart {
			continue
		}
		x := r.X[c]
		score := (1e-6 + math.Pow(x, brX)*(1-x)) * math.Pow(1e-6*w.core.scale+w.mass[c], brMass) * math.Pow(float64(r.Size[column.I]*r.Size[column.J]), brSize) *
			math.Pow(1e-9+vertex[column.I]*vertex[column.J], brVertex)
		if score > best {
			best, pair, ok = score, [2]int32{int32(column.I), int32(column.J)}, true
		}
	}
	return pair, ok
}

// branch replaces the node with one that keeps the pair apart and one that
// merges it, which is taken first.
func (w *worker) branch(pair [2]int32) error {
	w.record(proof.Step{Kind: proof.Branch, Pair: pair})
	w.save()
	w.current.history = w.current.history[:0]
	apart, merged := w.search.pool.newNode(), w.search.pool.newNode()
	apart.copyFrom(&w.current)
	apart.Path += "0"
	apart.Apart = append(apart.Apart, pair)
	merged.copyFrom(&w.current)
	merged.Path += "1"
	merged.contract(mergeMap(w.matrix.N, pair))
	return w.finish(apart, merged)
}
