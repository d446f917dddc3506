package main

import (
	"errors"

	"github.com/pkg/profile"
)

// profileKind is the value of -profile. It is empty for none.
type profileKind string

// profiles holds each kind's mode, and the name that package profile gives its file.
var profiles = map[profileKind]struct {
	mode func(*profile.Profile)
	file string
}{
	"cpu":   {profile.CPUProfile, "cpu.pprof"},
	"mem":   {profile.MemProfile, "mem.pprof"},
	"trace": {profile.TraceProfile, "trace.out"},
}

func (k *profileKind) String() string { return string(*k) }

func (k *profileKind) Set(name string) error {
	if _, ok := profiles[profileKind(name)]; !ok {
		return errors.New("choose cpu, mem or trace")
	}
	*k = profileKind(name)
	return nil
}

// start begins profiling, and returns the function that ends it.
func (k *profileKind) start(c *console, quiet bool) (stop func()) {
	kind, ok := profiles[*k]
	if !ok {
		return func() {}
	}
	// The shutdown hook would exit on Ctrl-C, before the result is written.
	running := profile.Start(kind.mode, profile.ProfilePath("."), profile.NoShutdownHook, profile.Quiet)
	return func() {
		running.Stop()
		if !quiet {
			c.warn("wrote " + kind.file)
		}
	}
}
