package parallel

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestEachCallsEveryIndexOnce(t *testing.T) {
	calls := make([]int, 1000)
	Each(len(calls), func(i int) { calls[i]++ })
	for i, n := range calls {
		if n != 1 {
			t.Fatalf("index %d was called %d times", i, n)
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.Contains(cause, "boom") {
			t.Errorf("recovered %q", cause)
		}
	}()
	Each(4, func(int) { panic("boom") })
}

func TestTryReturnsTheFailure(t *testing.T) {
	want := errors.New("seven")
	got := Try(20, func(i int) error {
		if i == 7 {
			return want
		}
		return nil
	})
	if !errors.Is(got, want) {
		t.Errorf("got %v", got)
	}
}
