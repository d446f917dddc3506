// Package builtin is the first-order LP engine: proximal steps on x, each
// solved roughly by coordinate ascent on the multipliers.
package builtin

import (
	"context"
	"math"
	"slices"

	"github.com/cppbnc/cppbnc/internal/kernel"
	"github.com/cppbnc/cppbnc/internal/lp"
	"github.com/cppbnc/cppbnc/internal/problem"
	"github.com/cppbnc/cppbnc/internal/tune"
)

var (
	steps    = tune.I("OUT", 12)
	sweeps   = tune.I("SW", 1)
	all      = tune.F("DAMP", 0.1)
	free     = tune.F("NEWT", 0.85)
	limit    = tune.F("LIM", 0.5)
	momentum = tune.F("EXTRA", 0.3)
	full     = tune.I("FULL", 2)
	avgPow   = tune.F("AVGP", 1)
	balance  = tune.F("BAL", 1.7)
	adapt    = tune.F("ADAPT", 0.3)
)

// never is a z that no multiplier lifts to 0.
const never = -1e200

// Engine implements lp.Engine. The zero value is ready once Gamma is set.
type Engine struct {
	// Gamma is the length of a proximal step, per unit of weight.
	Gamma float64

	z, centre, xSum, moveSum []float64
	byLength, active         []int32
}

// Solve takes a few proximal steps. Each maximises w·x − |x − centre|²/2γ, whose
// solution for given multipliers is z = centre + γ·r clipped to [0, 1]. The
// iterates circle the optimum, so it ends at their average, the later ones
// weighing more, which gives a better bound than the last one does.
func (e *Engine) Solve(ctx context.Context, r *lp.Relaxation, cutoff float64) (work int64, err error) {
	e.start(r)
	target := (cutoff - float64(r.Matrix.Inside)) * e.Gamma
	step := kernel.Step{Free: free, All: all, Limit: limit}
	total := 0.0
	for k := range steps {
		if k%full == 0 {
			e.active = append(e.active[:0], e.byLength...)
		}
		for s := range sweeps {
			if step.Weight = 0; s == sweeps-1 {
				step.Weight = math.Pow(float64(k+1), avgPow)
			}
			work += int64(len(e.active)) * int64(5+3*len(r.Blocks)/max(1, len(r.Rows)))
			e.active = e.active[:kernel.Sweep(r.Rows, r.Blocks, e.z, e.active, &step)]
		}
		total += step.Weight
		bound := kernel.Recentre(e.z, e.centre, e.xSum, e.moveSum, step.Weight, momentum)
		work += int64(len(e.z) / 2)
		if k%4 != 3 {
			continue
		}
		for k := range r.Rows {
			bound += r.Rows[k].Sum * float64(r.Rows[k].RHS)
		}
		if bound < target*total || ctx.Err() != nil {
			break
		}
	}
	var dx, dy float64
	for c, before := range r.X {
		r.X[c] = e.xSum[c] / total
		dx += (r.X[c] - before) * (r.X[c] - before)
	}
	for k := range r.Rows {
		row := &r.Rows[k]
		if r.Info[k].Idle++; row.Y > 0 {
			r.Info[k].Idle = 0
		}
		row.Y = row.Sum / (total * e.Gamma)
		change := row.Y - float64(r.Dual.Multiplier[k])*r.Dual.Unit()
		dy += float64(row.Norm) * change * change
	}
	if dx > 0 && dy > 0 {
		e.Gamma *= min(max(math.Pow(balance*math.Sqrt(dx/dy)/e.Gamma, adapt), 0.7), 1.5)
	}
	return work, nil
}

// start sets z from the relaxation's reduced costs. While the engine runs the
// rows hold γ·y, which saves the kernel a multiplication.
func (e *Engine) start(r *lp.Relaxation) {
	for _, v := range []*[]float64{&e.z, &e.centre, &e.xSum, &e.moveSum} {
		n := kernel.Pad(len(r.X))
		*v = slices.Grow((*v)[:0], n)[:n]
		clear(*v)
	}
	copy(e.centre, r.X)
	scale := e.Gamma * r.Dual.Unit()
	for c, reduced := range r.Dual.Reduced {
		if e.z[c] = r.X[c] + scale*float64(reduced); r.Columns[c].W == problem.Apart {
			e.z[c] = never
		}
	}
	// Rows are swept in order of length, so that the kernel's loops are predictable.
	const longest = 32
	var next [longest + 2]int32
	for k := range r.Rows {
		row := &r.Rows[k]
		row.Y, row.Sum = row.Y*e.Gamma, 0
		next[min(row.To-row.From, longest)+1]++
	}
	for length := range longest {
		next[length+1] += next[length]
	}
	e.byLength = slices.Grow(e.byLength[:0], len(r.Rows))[:len(r.Rows)]
	for k := range r.Rows {
		length := min(r.Rows[k].To-r.Rows[k].From, longest)
		e.byLength[next[length]] = int32(k)
		next[length]++
	}
}
