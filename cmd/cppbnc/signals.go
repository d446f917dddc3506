package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echoTime is how long further signals count as the first one. timeout(1) and
// job schedulers signal both the process and its group, so one stop arrives twice.
const echoTime = 100 * time.Millisecond

// interruptible returns a context that Ctrl-C or SIGTERM cancels. A second
// signal kills the process, as does the first in a command that never calls this.
func interruptible() (context.Context, context.CancelFunc) {
	signalled, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The handler outlives the command, so that an echo cannot change the exit code.
	ctx, cancel := context.WithCancel(signalled)
	context.AfterFunc(ctx, func() { time.AfterFunc(echoTime, release) })
	return ctx, cancel
}
