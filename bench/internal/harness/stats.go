package harness

import (
	"fmt"
	"math"
	"slices"

	"github.com/cppbnc/cppbnc/bench/internal/solver"
)

// clockTick stands in for a time that a solver printed as 0.
const clockTick = 1e-4

func (row Row) solved() bool { return row.Status == solver.Optimal && row.Fault == "" }

// stopped reports whether the row's time is only a lower bound.
func (row Row) stopped() bool {
	return (row.Status == solver.Limit || row.Status == solver.Killed) && row.Fault == ""
}

func (row Row) timed() bool { return row.solved() || row.stopped() }

// mean is a geometric mean of terms, some of which are only bounds.
type mean struct {
	logs  float64
	count int
	// tooLow counts the terms that are lower bounds, and tooHigh the upper bounds.
	tooLow, tooHigh int
}

func (m *mean) addTime(row Row) {
	if row.timed() {
		m.logs += math.Log(max(row.Seconds, clockTick))
		m.count++
	}
	if row.stopped() {
		m.tooLow++
	}
}

// addRatio adds row's time over base's.
func (m *mean) addRatio(row, base Row) {
	if !row.timed() || !base.timed() {
		return
	}
	m.addTime(row)
	m.logs -= math.Log(max(base.Seconds, clockTick))
	if base.stopped() {
		m.tooHigh++
	}
}

// String marks a mean that is a lower bound with ≥, an upper bound with ≤, and neither with ~.
func (m *mean) String() string {
	if m.count == 0 {
		return none
	}
	value := figure(math.Exp(m.logs / float64(m.count)))
	switch {
	case m.tooLow > 0 && m.tooHigh > 0:
		return "~ " + value
	case m.tooLow > 0:
		return "≥ " + value
	case m.tooHigh > 0:
		return "≤ " + value
	default:
		return value
	}
}

// withLimits adds how many runs reached the limit.
func (m *mean) withLimits() string {
	if m.tooLow == 0 {
		return m.String()
	}
	return fmt.Sprintf("%s (%d/%d)", m, m.tooLow, m.count)
}

// fastest returns the best of several solvers' rows on one instance. It is a
// stopped row if that one's lower bound is less than every finished time.
func fastest(rows []Row) (best Row) {
	for _, row := range rows {
		if row.timed() && (!best.timed() || row.Seconds < best.Seconds) {
			best = row
		}
	}
	return best
}

// family is a group of instances, as indices of Results.Rows.
type family struct {
	name    string
	members []int
}

// families returns the families that were reached, in the order of their first instances.
func (r *Results) families() (families []family) {
	for i := range r.Rows {
		name := r.Instances[i].Family
		at := slices.IndexFunc(families, func(f family) bool { return f.name == name })
		if at < 0 {
			at, families = len(families), append(families, family{name: name})
		}
		families[at].members = append(families[at].members, i)
	}
	return families
}

func (r *Results) meanTime(f family, entrant int) *mean {
	m := new(mean)
	for _, i := range f.members {
		m.addTime(r.Rows[i][entrant])
	}
	return m
}
