package heuristics

import (
	"context"
	"slices"
	"sync"

	"github.com/cppbnc/cppbnc/internal/problem"
	"github.com/cppbnc/cppbnc/internal/tune"
)

var (
	eliteSize   = tune.I("ELITE", 10)
	firstSweeps = tune.I("SW0", 40)
	mostSweeps  = tune.I("SWMAX", 2000)
	reheat      = tune.F("REHEAT", 0.6)
)

type member struct {
	cluster []int32
	score   int64
}

// Population is a memetic search that any number of walkers advance at once.
type Population struct {
	weights *Weights

	mu    sync.Mutex
	elite []member // with distinct scores, best first
	runs  int
	// confirmed counts the runs from scratch that met the best score again.
	confirmed int
}

// NewPopulation returns an empty population.
func NewPopulation(w *Weights) *Population { return &Population{weights: w} }

// Confirmed returns how many independent runs have found the best score again.
// A few of them suggest that more searching is in vain.
func (p *Population) Confirmed() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.confirmed
}

// Advance makes one run, and leaves its result in the walker. Runs grow longer,
// and once there is an elite, two in three recombine two of its members.
func (p *Population) Advance(ctx context.Context, k *Walker) {
	p.mu.Lock()
	run := p.runs
	p.runs++
	var mother, father []int32
	if n := len(p.elite); n >= 4 && run%3 != 0 {
		i := k.random.IntN(n)
		mother, father = p.elite[i].cluster, p.elite[(i+1+k.random.IntN(n-1))%n].cluster
	}
	p.mu.Unlock()

	sweeps := min(firstSweeps*(1+run*run/4), mostSweeps, 20*p.weights.n)
	if mother == nil {
		k.Construct(p.weights)
		k.anneal(ctx, sweeps, 1)
	} else {
		k.recombine(ctx, p.weights, mother, father, sweeps)
	}
	cluster, score := k.Partition()
	p.admit(member{slices.Clone(cluster), score}, mother == nil)
}

func (p *Population) admit(m member, fresh bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	at := 0
	for at < len(p.elite) && p.elite[at].score > m.score {
		at++
	}
	if at < len(p.elite) && p.elite[at].score == m.score {
		p.elite[at] = m
		if at == 0 && fresh {
			p.confirmed++
		}
		return
	}
	if at == 0 {
		p.confirmed = 0
	}
	p.elite = slices.Insert(p.elite, at, m)
	p.elite = p.elite[:min(len(p.elite), eliteSize)]
}

// recombine contracts what both parents keep together and anneals the small
// problem that remains, where a move shifts a whole group. It then anneals the
// result on the full problem, from a temperature that keeps its outline.
func (k *Walker) recombine(ctx context.Context, w *Weights, mother, father []int32, sweeps int) {
	number := map[[2]int32]int32{}
	to := make([]int32, w.n)
	var start []int32
	for v := range to {
		parents := [2]int32{mother[v], father[v]}
		group, ok := number[parents]
		if !ok {
			group = int32(len(start))
			number[parents] = group
			start = append(start, mother[v])
		}
		to[v] = group
	}
	var small problem.Matrix
	small.Contract(w.matrix, to, len(start))
	k.Work += int64(len(w.matrix.W) + 6*len(small.W))
	k.Set(NewWeights(&small), start)
	k.anneal(ctx, sweeps/2+1, 1)
	cluster, _ := k.Partition()
	for v, group := range to {
		to[v] = cluster[group]
	}
	k.Set(w, to)
	k.anneal(ctx, sweeps/2+1, reheat)
}
