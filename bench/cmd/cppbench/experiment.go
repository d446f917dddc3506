package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/cppbnc/cppbnc/bench/internal/harness"
)

// newExperiment returns an experiment with the flags that both commands share.
func newExperiment(name string, log io.Writer) (*harness.Experiment, *flag.FlagSet) {
	e := &harness.Experiment{Log: log, Reuse: harness.SameBuild}
	fs := flag.NewFlagSet(name, flag.ContinueOnError)
	fs.StringVar(&e.Folder, "out", "bench-results/"+name, "`folder` for the journal, table.md, results.csv and solved.svg")
	fs.IntVar(&e.Repeat, "repeat", 5, "run a short solve up to this `many` times, and take the median")
	fs.DurationVar(&e.RepeatFor, "repeat-for", 300*time.Millisecond, "stop repeating once a solve's runs have taken this long together")
	fs.DurationVar(&e.Grace, "grace", 10*time.Second, "kill a solver that overruns its limit by this much")
	fs.Func("reuse", "`which` rows of the journal stand: build (the default; those of this very program), any, none", func(text string) error {
		if e.Reuse = harness.Reuse(text); !slices.Contains([]harness.Reuse{harness.SameBuild, harness.AnyBuild, harness.Nothing}, e.Reuse) {
			return errors.New("choose build, any or none")
		}
		return nil
	})
	return e, fs
}

// parse reads the flags, and refuses a negative count or time.
func parse(fs *flag.FlagSet, args []string, intro string, stdout io.Writer) error {
	fs.SetOutput(io.Discard)
	err := fs.Parse(args)
	if errors.Is(err, flag.ErrHelp) {
		_, _ = io.WriteString(stdout, intro+"\nFlags:\n")
		fs.SetOutput(stdout)
		fs.PrintDefaults()
		return err
	}
	if err == nil && fs.NArg() > 0 {
		err = fmt.Errorf("unexpected argument %q", fs.Arg(0))
	}
	fs.Visit(func(f *flag.Flag) {
		if err == nil && strings.HasPrefix(f.Value.String(), "-") {
			err = fmt.Errorf("-%s cannot be %s", f.Name, f.Value)
		}
	})
	if err != nil {
		return usageError{err}
	}
	return nil
}

// conduct runs the experiment and reports what it reached, even if it was interrupted.
func conduct(ctx context.Context, e *harness.Experiment, stdout io.Writer, summarise func(*harness.Results) (string, error)) error {
	results, stopped := e.Run(ctx)
	if ctx.Err() != nil {
		stopped = errors.New("interrupted: the same command resumes")
	}
	if len(results.Rows) == 0 {
		return stopped
	}
	summary, err := summarise(results)
	if err != nil {
		return errors.Join(stopped, err)
	}
	saved := results.Save(summary)
	_, printed := io.WriteString(stdout, summary)
	var failed error
	if faults := results.Faults(); faults != nil {
		failed = fmt.Errorf("%d of the runs failed:\n%s", len(faults), strings.Join(faults, "\n"))
	}
	return errors.Join(stopped, saved, printed, failed)
}

func splitList(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' })
}
