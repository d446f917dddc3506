package bnc

import (
	"os"
	"syscall"
	"testing"
	"time"
)

// withFullDisk runs f while no file can grow past size. The limit is the
// process's, so its tests must not be parallel.
func withFullDisk(t *testing.T, size int, f func()) {
	t.Helper()
	var old syscall.Rlimit
	noError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &old))
	noError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: uint64(size), Max: old.Max}))
	defer func() { noError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &old)) }()
	f()
}

func TestAFullDiskSparesTheLastCheckpoint(t *testing.T) {
	p, dir := signs(1, 80), t.TempDir()
	opts := stored(dir+"/s.ckpt", "")
	opts.CheckpointEvery = 5 * time.Millisecond
	solveFor(t, p, opts, 0)
	before := folderState(t, dir)
	var err error
	withFullDisk(t, 100, func() { _, err = Solve(t.Context(), instanceOf(p), opts) })
	if wantError(t, err, opts.Checkpoint, "too large"); folderState(t, dir) != before {
		t.Error("the folder was changed")
	}
}

func TestACertificateSurvivesAFullDisk(t *testing.T) {
	p, optimum := pieces(1, 4, 13)
	dir := t.TempDir()
	opts := stored(dir+"/s.ckpt", dir+"/s.cert")
	var err error
	withFullDisk(t, 1000, func() { _, err = Solve(t.Context(), instanceOf(p), opts) })
	wantError(t, err, opts.Certificate, "too large")
	wantOptimal(t, solveFor(t, p, opts, toTheEnd), optimum)
	wantProved(t, p, optimum, opts.Certificate)

	_, err = Solve(t.Context(), instanceOf(p), stored("", "/dev/full"))
	wantError(t, err, "/dev/full", "no space")
}

func TestASplitThatFailsLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	var err error
	withFullDisk(t, 200, func() { _, err = Split(t.Context(), instanceOf(signs(1, 24)), dir, 2, stored("", dir+"/trunk.cert")) })
	wantError(t, err, "too large")
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}
