//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cppbnc/cppbnc/bnc"
)

// startSearch starts the command with -v, and returns once the search is under way.
func startSearch(t *testing.T, args ...string) (*exec.Cmd, *strings.Builder) {
	t.Helper()
	cmd, stdout := process(t, append(args, "-v", "-json", endlessFile(t))...), new(strings.Builder)
	cmd.Stdout = stdout
	log, err := cmd.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if strings.Contains(lines.Text(), "incumbent") {
			break
		}
	}
	return cmd, stdout
}

func TestSignalsGiveAResult(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		cmd, stdout := startSearch(t)
		if err := cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Wait(); err != nil {
			t.Fatalf("%v: %v", signal, err)
		}
		if res := decodeResult(t, stdout.String()); res.Status != bnc.Interrupted || res.Bound <= res.Objective {
			t.Errorf("%v: %+v", signal, res)
		}
	}
}

func TestSecondSignalKills(t *testing.T) {
	// Nobody reads this pipe, so the command hangs when it comes to write its result.
	pipe := filepath.Join(t.TempDir(), "pipe.csv")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	cmd, _ := startSearch(t, "-o", pipe)
	go func() {
		for cmd.Process.Signal(syscall.SIGTERM) == nil {
			time.Sleep(echoTime)
		}
	}()
	if err := cmd.Wait(); err == nil || cmd.ProcessState.Exited() {
		t.Errorf("the command was not killed: %v", err)
	}
}

func TestTimeLimitEndsABlockedRead(t *testing.T) {
	blocked, feed := io.Pipe()
	var stdout, stderr strings.Builder
	code := run(&console{blocked, &stdout, &stderr, time.Now()}, []string{"-time", "1ms", "-"})
	if code != exitFailed || stdout.Len() > 0 || !strings.Contains(stderr.String(), "-time ran out") {
		t.Errorf("exit %d: %s%s", code, &stdout, &stderr)
	}
	if err := feed.Close(); err != nil {
		t.Fatal(err)
	}
}
