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
	// firstOrder is the work of the first-order engine, and wasted that of
	// HiGHS on relaxations that it did not close.
	firstOrder, wasted int64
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
	before := w.work
	err := w.solveWith(ctx, engine)
	w.engines.firstOrder += w.work - before
	w.current.gamma = min(max(engine.Gamma, gammaMin/w.core.scale), 20/float64(w.core.grain))
	return err
}

var (
	finishRows  = tune.I("FROWS", 3000)
	finishAfter = tune.I("FAFTER", 6)
	finishShare = tune.F("FSHARE", 0.25)
	finishRate  = tune.F("FRATE", 0.5)
)

// justShort reports whether the first-order engine is creeping towards a bound
// that would close the node: its point is worth less than the cutoff, yet the
// last rounds have not halved the gap. HiGHS is worth asking when the relaxation
// is small and its earlier failures have cost only a little of the work.
func (w *worker) justShort() bool {
	r, history := &w.relaxation, w.current.history
	last, cutoff := len(history)-1, float64(w.cutoff())
	if w.config.Engine != Auto || last < finishAfter || len(r.Rows) > finishRows || history[last]-cutoff < finishRate*(history[last-3]-cutoff) ||
		float64(w.engines.wasted+startUp) > finishShare*float64(w.engines.firstOrder) {
		return false
	}
	if r.Objective() >= cutoff {
		return false
	}
	_, err := highs.Load()
	return err == nil
}

// startUp is the work of loading HiGHS and passing it a model.
const startUp = 3e6

func (w *worker) finishWithHiGHS(ctx context.Context) error {
	before := w.work
	err := w.solveWithHiGHS(ctx, int64(finishShare*float64(w.engines.firstOrder))-w.engines.wasted)
	if verbose > 0 {
		fmt.Fprintln(os.Stderr, "HIGHS", len(w.relaxation.Rows), w.slack() < 0, w.engines.simplex.Optimal(), (w.work-before)/1e6)
	}
	if w.slack() >= 0 {
		w.engines.wasted += 4 * (w.work - before)
	}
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
	tune.Work[1].Add(int64(6 * len(w.relaxation.Blocks)))
	return err
}
