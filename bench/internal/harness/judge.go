package harness

import (
	"fmt"
	"math"

	"github.com/cppbnc/cppbnc/bench/internal/solver"
	"github.com/cppbnc/cppbnc/bench/internal/suite"
)

// Verdict says what is wrong with an outcome, given what is known of the
// instance. It is empty if nothing is.
func Verdict(in suite.Instance, o solver.Outcome) string {
	switch {
	case o.Status == solver.Wrong || o.Status == solver.Failed:
		return o.Message
	case o.Objective != nil && o.Bound != nil && gain(in, *o.Objective, *o.Bound) > o.Slack():
		return fmt.Sprintf("the bound %v excludes its own objective %v", *o.Bound, *o.Objective)
	case o.Status == solver.Optimal && o.Objective != nil && o.Bound != nil && gain(in, *o.Bound, *o.Objective) > 2*o.Slack():
		return fmt.Sprintf("it claims that %v is optimal with the bound %v", *o.Objective, *o.Bound)
	case in.Known == nil:
		return ""
	}
	known, slack := in.Known.Objective, in.Known.Rounding+o.Slack()
	switch {
	case o.Bound != nil && gain(in, known, *o.Bound) > slack:
		return fmt.Sprintf("the bound %v excludes the known value %v", *o.Bound, known)
	case o.Objective != nil && in.Status == suite.Optimal && gain(in, *o.Objective, known) > slack:
		return fmt.Sprintf("the objective %v beats the proved optimum %v", *o.Objective, known)
	default:
		return ""
	}
}

// judge sets the faults of one instance's rows. Solvers also check each other,
// which is the only check on an instance without a known value.
func judge(in suite.Instance, entrants []Entrant, rows []Row) {
	for k := range rows {
		rows[k].Fault = Verdict(in, rows[k].Outcome)
	}
	for k, row := range rows {
		for other, rival := range rows {
			if rows[k].Fault == "" && row.Bound != nil && rival.Objective != nil && Verdict(in, rival.Outcome) == "" &&
				gain(in, *rival.Objective, *row.Bound) > row.Slack()+rival.Slack() {
				rows[k].Fault = fmt.Sprintf("the bound %v excludes the value %v that %s found", *row.Bound, *rival.Objective, entrants[other].Name)
			}
		}
	}
}

// gain returns how much better the objective a is than b.
func gain(in suite.Instance, a, b float64) float64 {
	if in.Minimizes() {
		return b - a
	}
	return a - b
}

func differ(a, b solver.Outcome) bool {
	return a.Objective != nil && b.Objective != nil && math.Abs(*a.Objective-*b.Objective) > a.Slack()+b.Slack()
}

// shortfall returns how far the row's objective is from the known value, as a
// fraction of it. It is negative for a new record.
func shortfall(in suite.Instance, row Row) (fraction float64, ok bool) {
	if in.Known == nil || row.Objective == nil {
		return 0, false
	}
	short := gain(in, in.Known.Objective, *row.Objective)
	if math.Abs(short) <= in.Known.Rounding+row.Slack() {
		return 0, true
	}
	return short / math.Abs(in.Known.Objective), in.Known.Objective != 0
}
