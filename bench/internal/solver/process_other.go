//go:build !unix

package solver

import (
	"os"
	"os/exec"
)

// Without process groups and resource usage, only the solver's own process is
// ended, and memory is reported as 0.

func isolate(*exec.Cmd) {}

func killGroup(*os.Process) {}

func peakMB(*os.ProcessState) float64 { return 0 }

func ownPeakMB() float64 { return 0 }
