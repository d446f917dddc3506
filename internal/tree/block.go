package tree

import (
	"slices"
	"sync/atomic"

	"github.com/cppbnc/cppbnc/internal/problem"
	"github.com/cppbnc/cppbnc/internal/state"
)

// block is the search of one positive component. The pool's lock guards it.
type block struct {
	problem.Component
	// incumbent is a cluster number for each item. It is replaced, never modified.
	incumbent []int32
	// value is the incumbent's weight. Workers read it without the lock.
	value atomic.Int64
	// bound is what the pool last counted for this block.
	bound int64
	// elsewhere bounds the nodes that other parts of a split search hold.
	elsewhere int64
	queue     queue
	// core is set while the block is being searched.
	core *core
	// treeWork and heuristicWork decide whose turn it is.
	treeWork, heuristicWork int64
	spectralTried           bool
}

// begin starts from the must-link groups, with the root open.
func (b *block) begin(p *problem.Problem, c problem.Component) {
	b.Component, b.incumbent, b.elsewhere = c, c.Group, state.NoBound
	if len(c.Items) == 1 {
		return
	}
	if len(p.Together) > 0 {
		b.value.Store(b.weigh(p, c.Group))
	}
	b.queue.push(&node{Node: state.Node{Bound: c.Ceiling, Group: slices.Clone(c.Group)}}, true)
}

func (b *block) resume(c problem.Component, saved *state.Block) {
	b.Component, b.incumbent, b.elsewhere = c, saved.Cluster, saved.Elsewhere
	b.value.Store(saved.Value)
	for k := range saved.Open {
		n := &node{}
		n.copyFrom(&node{Node: saved.Open[k]})
		b.queue.push(n, true)
	}
}

// adopt takes the block's share of a partition of all items, if that is better.
func (b *block) adopt(p *problem.Problem, start []int32) {
	if len(b.Items) == 1 {
		return
	}
	cluster, _ := renumber(len(b.Items), func(at int) int64 { return int64(start[b.Items[at]]) })
	if value := b.weigh(p, cluster); value > b.value.Load() {
		b.incumbent = cluster
		b.value.Store(value)
	}
}

// weigh values a partition of the block's items without a dense matrix.
func (b *block) weigh(p *problem.Problem, cluster []int32) (value int64) {
	members := make([][]int32, len(cluster))
	for at, c := range cluster {
		members[c] = append(members[c], b.Items[at])
	}
	for _, items := range members {
		p.EachPair(items, func(_, _ int, w int64) { value = problem.Add(value, w) })
	}
	return value
}

// currentBound returns a value that no partition of the block exceeds. The
// component's Ceiling holds for all open nodes; the spectral bound lowers it.
func (b *block) currentBound() int64 {
	return max(b.value.Load(), b.elsewhere, min(b.Ceiling, b.queue.bound()))
}

func (b *block) snapshot() state.Block {
	saved := state.Block{Items: b.Items, Cluster: b.incumbent, Value: b.value.Load(), Elsewhere: b.elsewhere}
	for n := range b.queue.all() {
		var own node // the pool's nodes are recycled
		own.copyFrom(n)
		own.Bound = min(own.Bound, b.Ceiling)
		saved.Open = append(saved.Open, own.Node)
	}
	return saved
}

// renumber numbers the distinct keys of 0..n-1 in the order of their first use.
func renumber(n int, key func(at int) int64) (number []int32, count int) {
	seen := map[int64]int32{}
	number = make([]int32, n)
	for at := range number {
		k := key(at)
		if _, ok := seen[k]; !ok {
			seen[k] = int32(len(seen))
		}
		number[at] = seen[k]
	}
	return number, len(seen)
}
