package tree

import (
	"context"
	"fmt"
	"os"

	"github.com/cppbnc/cppbnc/internal/highs"
	"github.com/cppbnc/cppbnc/internal/lp"
	"github.com/cppbnc/cppbnc/internal/lp/builtin"
	"github.com/cppbnc/cppbnc/internal/lp/simplex"
	"github.com/cppbnc/cppbnc/internal/tune"
)

// engines is a worker's LP engines. HiGHS is started on first use.
type engines struct {
	builtin builtin.Engine
	simplex *simplex.Engine
}

func (e *engines) close() {
	if e.simplex != nil {
		e.simplex.Close()
	}
}

var gammaMin = tune.F("GMIN", 0.02)
var gamma0 = tune.F("GAM0", 1)
var verbose = tune.I("V", 0)

// solve improves the relaxation's point and multipliers, and evaluates its bound.
func (w *worker) solve(ctx context.Context) error {
	if w.slack() < 0 {
		return nil // the inherited multipliers close the node as they are
	}
	if verbose > 0 {
		defer func() {
			if len(w.current.Path) < verbose {
				r := &w.relaxation
				p, act := float64(w.matrix.Inside), 0
				for c, x := range r.X {
					if x > 0 {
						p += x * float64(r.Columns[c].W)
					}
				}
				for _, row := range r.Rows {
					if row.Y > 0 {
						act++
					}
				}
				fmt.Fprintf(os.Stderr, "%q r%d n=%d cols=%d rows=%d act=%d blocks=%d bound=%.3f primal=%.3f inc=%d work=%d g=%.2f\n", w.current.Path, len(w.current.history), w.matrix.N, len(r.Columns), len(r.Rows), act, len(r.Blocks), r.Dual.Float(), p, w.block.value.Load(), (w.block.treeWork+w.work)/1e6, w.current.gamma*w.core.scale)
			}
		}()
	}
	if w.config.Engine == HiGHS {
		return w.solveWithHiGHS(ctx, 0)
	}
	engine := &w.engines.builtin
	if engine.Gamma = w.current.gamma; engine.Gamma == 0 {
		engine.Gamma = gamma0 / w.core.scale
	}
	w.search.builtinSolves.Add(1)
	err := w.solveWith(ctx, engine)
	w.current.gamma = min(max(engine.Gamma, gammaMin/w.core.scale), 20/float64(w.core.grain))
	return err
}

func (w *worker) solveWithHiGHS(ctx context.Context, workLimit int64) error {
	if w.engines.simplex == nil {
		library, err := highs.Load()
		if err != nil {
			return err
		}
		if w.engines.simplex, err = simplex.New(library); err != nil {
			return err
		}
	}
	engine := w.engines.simplex
	engine.Scale, engine.WorkLimit = w.core.scale, workLimit
	w.search.highsSolves.Add(1)
	return w.solveWith(ctx, engine)
}

func (w *worker) solveWith(ctx context.Context, engine lp.Engine) error {
	// The engine aims a little lower, to leave room for rounding the multipliers.
	work, err := engine.Solve(ctx, &w.relaxation, float64(w.cutoff())-0.01*float64(w.core.grain))
	w.relaxation.Evaluate(w.core.total)
	w.work += work + int64(6*len(w.relaxation.Blocks))
	tune.Work[0].Add(work)
	tune.Work[1].Add(int64(6*len(w.relaxation.Blocks)))
	return err
}
