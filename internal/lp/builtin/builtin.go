// Package builtin is the first-order LP engine: proximal steps on x, each
// solved roughly by coordinate ascent on the multipliers.
package builtin

import (
	"context"

	"github.com/cppbnc/cppbnc/internal/kernel"
	"github.com/cppbnc/cppbnc/internal/lp"
	"github.com/cppbnc/cppbnc/internal/problem"
	"github.com/cppbnc/cppbnc/internal/tune"
)

var (
	steps   = tune.I("OUT", 8)
	sweeps  = tune.I("SW", 5)
	damping = tune.F("DAMP", 0.67)
	newton  = tune.F("NEWT", 0)
	extra   = tune.F("EXTRA", 0)
	shrink  = tune.I("SHRINK", 1)
	decay   = tune.F("DECAY", 1)
)

// never is a z that no multiplier lifts to 0.
const never = -1e200

// Engine implements lp.Engine. The zero value is ready once Gamma is set.
type Engine struct {
	// Gamma is the length of a proximal step, per unit of weight.
	Gamma float64

	z     []float64
	order []int32
}

// Solve takes a few proximal steps. Each maximises w·x − |x − centre|²/2γ, whose
// solution for given multipliers is z = centre + γ·r clipped to [0, 1].
func (e *Engine) Solve(ctx context.Context, r *lp.Relaxation, cutoff float64) (work int64, err error) {
	gamma := e.Gamma
	z, centre := e.z[:0], r.X
	scale := gamma * r.Dual.Unit()
	for c, reduced := range r.Dual.Reduced {
		if r.Columns[c].W == problem.Apart {
			z = append(z, never)
		} else {
			z = append(z, centre[c]+scale*float64(r.Columns[c].Step)*float64(reduced))
		}
	}
	e.z = z
	// The kernel works on γ·y, which saves it a multiplication.
	for k := range r.Rows {
		r.Rows[k].Y *= gamma
		r.Rows[k].Damping = damping * float64(r.Info[k].Norm)
	}
	for step := range steps {
		order := e.order[:0]
		for k := range r.Rows {
			order = append(order, int32(k))
		}
		e.order = order
		for range sweeps {
			if ctx.Err() != nil {
				break
			}
			work += int64(len(order)) * int64(5+4*len(r.Blocks)/max(1, len(r.Rows)))
			order = order[:kernel.Sweep(r.Rows, r.Blocks, z, order, newton)]
			if shrink == 0 {
				order = e.order
				for k := range order {
					order[k] = int32(k)
				}
			}
		}
		bound := 0.0
		for k := range r.Rows {
			bound += r.Rows[k].Y * r.Rows[k].RHS
		}
		beta := extra
		if step == steps-1 {
			beta = 0
		}
		for c, v := range z {
			move := v - centre[c]
			bound += max(move, 0) / float64(r.Columns[c].Step)
			x := min(max(v, 0), 1)
			x += beta * (x - centre[c])
			centre[c], z[c] = x, x+move
		}
		work += 2 * int64(len(z))
		if float64(r.Matrix.Inside)+bound/gamma < cutoff {
			break
		}
	}
	for c, x := range centre {
		centre[c] = min(max(x, 0), 1)
	}
	for k := range r.Rows {
		r.Rows[k].Y /= gamma
		if r.Info[k].Idle++; r.Rows[k].Y > 0 {
			r.Info[k].Idle = 0
		}
	}
	return work, nil
}
