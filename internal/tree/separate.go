package tree

import (
	"context"
	"math/rand/v2"
	"sync"

	"github.com/cppbnc/cppbnc/internal/cuts"
	"github.com/cppbnc/cppbnc/internal/tune"
)

// The families of cuts, cheapest first.
const (
	transitivity = iota
	twoPartition
	families
)

var familyNames = [families]string{"transitivity", "2-partition"}

var (
	idleRounds = int32(tune.I("AGE", 2))
	rowCap     = tune.F("CAP", 20)
	rowCap2    = tune.F("CAP2", 10)
	dry        = tune.F("DRY", 10)
	violation  = tune.F("MINV", 0.02)
	violation2 = tune.F("MINV2", 0.02)
)

// parallelSize is the number of vertices from which a round of separation is
// worth sharing with idle cores.
const parallelSize = 64

// separators is a worker's means of separation, with a team member for each
// goroutine that has taken part.
type separators struct {
	point cuts.Point
	team  []*member
}

type member struct {
	family [families]cuts.Separator
	found  cuts.Candidates
	random *rand.PCG
	work   int64
}

// separate drops idle rows and adds violated ones. The costly family is tried
// only when the cheap one runs dry.
func (w *worker) separate(ctx context.Context) {
	r, n := &w.relaxation, float64(w.matrix.N)
	r.Purge(idleRounds)
	w.separators.point.Set(r)
	limit, limit2 := max(rowCap*n, capC*float64(len(r.Columns))), rowCap2*n
	if w.config.Engine == HiGHS {
		limit, limit2 = hCap*n, hCap2*n
	}
	added := w.separateFamily(ctx, transitivity, violation, int(limit))
	if !w.config.TransitivityOnly && float64(added) < min(limit/2, dry*n) {
		w.separateFamily(ctx, twoPartition, violation2, int(limit2))
	}
}

var capC = tune.F("CAPC", 0)
var hCap, hCap2 = tune.F("HCAP", 5), tune.F("HCAP2", 3)

func (w *worker) separateFamily(ctx context.Context, family int, violation float64, limit int) (added int) {
	s, parts := &w.separators, 1
	if w.matrix.N >= parallelSize {
		parts += int(w.search.pool.idle.Load())
	}
	for len(s.team) < parts {
		s.team = append(s.team, &member{
			family: [families]cuts.Separator{&cuts.Transitivity{Filter: w.config.Filter}, &cuts.TwoPartition{}},
			random: rand.NewPCG(w.random.Uint64(), 0),
		})
	}
	run := func(part int) {
		m := s.team[part]
		job := cuts.Job{Point: &s.point, Part: part, Parts: parts, Violation: violation, Wanted: limit, Random: m.random}
		m.work = m.family[family].Separate(ctx, job, &m.found)
	}
	var helpers sync.WaitGroup
	for part := 1; part < parts; part++ {
		helpers.Go(func() { run(part) })
	}
	run(0)
	helpers.Wait()
	for _, m := range s.team[:parts] {
		added += m.found.AddBest(&w.relaxation, limit/parts+1)
		w.work += m.work
		tune.Work[2].Add(m.work)
	}
	w.search.cuts[family].Add(int64(added))
	return added
}
