package deliver

import (
	"context"
	"fmt"
	"net"
	"strconv"
	"time"
)

// dial connects to a server. Until release is called, the end of ctx closes the
// connection, which ends any call that waits on it.
func dial(ctx context.Context, host string, port int, timeout time.Duration) (conn net.Conn, release func() bool, err error) {
	const longest = 30 * time.Second
	dialer := net.Dialer{Timeout: min(timeout, longest)}
	if conn, err = dialer.DialContext(ctx, "tcp", hostPort(host, port)); err != nil {
		return nil, nil, fmt.Errorf("cannot reach the server (%w); check host and port", err)
	}
	return conn, context.AfterFunc(ctx, func() { _ = conn.Close() }), nil
}

func hostPort(host string, port int) string { return net.JoinHostPort(host, strconv.Itoa(port)) }

// watch runs work until it ends, ctx ends, or it has not called alive for the
// length of timeout. A call into a mounted drive that has gone away cannot be
// interrupted, so work has a goroutine of its own, which may be left behind.
func watch(ctx context.Context, timeout time.Duration, work func(ctx context.Context, alive func()) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	silence := time.NewTimer(timeout)
	defer silence.Stop()
	done := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				done <- fmt.Errorf("internal error: %v", cause)
			}
		}()
		done <- work(ctx, func() { silence.Reset(timeout) })
	}()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	case <-silence.C:
		return fmt.Errorf("the drive did not answer for %s; check the network, or raise its timeout", timeout)
	}
}
