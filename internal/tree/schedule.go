package tree

import "github.com/cppbnc/cppbnc/internal/tune"

// Work is counted in units of about a nanosecond, never read from a clock, so
// that a search with one worker repeats exactly.
const (
	// slice is the work after which an unfinished node goes back to the pool, so
	// that a long root shows in the bound and in checkpoints, and others get a turn.
	slice = 150e6
	// smallBlock is the size below which a block is over too soon to share.
	smallBlock = 20
)

// task is a block to start (no core), a run of its heuristics (no node), or a node.
type task struct {
	block *block
	core  *core
	node  *node
	// open holds the nodes of a block to start.
	open []*node
}

// schedule picks the next task. The started block that has had least work goes
// first, unless even that one has had a slice and another block has had none.
// With no node to hand out, a worker helps the heuristics.
func (p *pool) schedule() (task, bool) {
	var neediest, lonely *block
	for _, b := range p.started {
		switch {
		case b.queue.waiting() > 0:
			if neediest == nil || b.treeWork < neediest.treeWork {
				neediest = b
			}
		case b.core.matrix.N >= smallBlock && b.core.population != nil && b.core.population.Confirmed() < settled:
			lonely = b
		}
	}
	if last := len(p.unstarted) - 1; last >= 0 && (neediest == nil || neediest.treeWork >= slice) {
		b := p.unstarted[last]
		p.unstarted = p.unstarted[:last]
		return task{block: b, open: b.queue.heap}, true
	}
	switch {
	case neediest != nil && !p.heuristicsDue(neediest):
		return task{block: neediest, core: neediest.core, node: neediest.queue.take()}, true
	case neediest != nil:
		return task{block: neediest, core: neediest.core}, true
	case lonely != nil:
		return task{block: lonely, core: lonely.core}, true
	}
	return task{}, false
}

// settled is how many runs must confirm the incumbent for the heuristics to rest.
const settled = 4

var baseShare = tune.F("SHARE", 0.05)

// heuristicsDue reports whether the heuristics have had less than their share
// of a block's work. The share grows with the gap that the tree leaves, since a
// proof is then out of reach, and shrinks as runs confirm the incumbent.
func (p *pool) heuristicsDue(b *block) bool {
	if b.core.population == nil {
		return false
	}
	share := baseShare
	if value := float64(b.value.Load()); b.treeWork > 2*slice {
		gap := (float64(b.bound) - value) / max(value, -value, 1)
		share = min(max(share, 6*(gap-0.1)), 2)
	}
	confirmed := float64(b.core.population.Confirmed()) / settled
	return float64(b.heuristicWork)*(1+confirmed*confirmed) < share*float64(b.treeWork)
}
