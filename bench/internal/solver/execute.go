package solver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// exit describes a solver's process that has ended.
type exit struct {
	stdout, stderr  string
	seconds, peakMB float64
	killed          bool
	// failure is set when the exit code is not 0.
	failure error
}

// execute runs a solver's process, and kills it once the limit and the grace are over.
func execute(ctx context.Context, job Job, environment, args []string) (exit, error) {
	ctx, cancel := context.WithTimeout(ctx, job.Limit+job.Grace)
	defer cancel()
	var stdout, stderr strings.Builder
	process := exec.CommandContext(ctx, args[0], args[1:]...)
	process.Env, process.Stdout, process.Stderr = append(os.Environ(), environment...), &stdout, &stderr
	process.WaitDelay = 100 * time.Millisecond // a descendant may keep the pipes open
	began := time.Now()
	if err := process.Start(); err != nil {
		return exit{}, err
	}
	err := process.Wait()
	ended := exit{
		stdout: stdout.String(), stderr: stderr.String(),
		seconds: time.Since(began).Seconds(), peakMB: peakMB(process.ProcessState),
	}
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		ended.killed, ended.failure = ctx.Err() != nil, fmt.Errorf("%s: %w: %s", args[0], err, excerpt(ended.stderr))
	}
	return ended, nil
}

func (job Job) limitText() string { return strconv.FormatFloat(job.Limit.Seconds(), 'f', -1, 64) }
