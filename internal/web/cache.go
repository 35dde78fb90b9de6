package web

import (
	"slices"
	"sync"
)

// cache keeps the values that were used last. Readers who ask for one at the
// same time share its loading, and a failure is not kept.
type cache[K comparable, V any] struct {
	size int
	// loading bounds the loads under way, and so the memory that they take.
	loading chan struct{}

	mu sync.Mutex
	// entries has the last used last.
	entries []*entry[K, V]
}

type entry[K comparable, V any] struct {
	key   K
	value func() (V, error)
}

func newCache[K comparable, V any](size int) *cache[K, V] {
	const atOnce = 2
	return &cache[K, V]{size: size, loading: make(chan struct{}, atOnce)}
}

func (c *cache[K, V]) get(key K, load func() (V, error)) (V, error) {
	e := &entry[K, V]{key, sync.OnceValues(func() (V, error) {
		c.loading <- struct{}{}
		defer func() { <-c.loading }()
		return load()
	})}
	c.mu.Lock()
	if i := slices.IndexFunc(c.entries, func(old *entry[K, V]) bool { return old.key == key }); i >= 0 {
		e = c.entries[i]
		c.entries = slices.Delete(c.entries, i, i+1)
	} else if len(c.entries) == c.size {
		c.entries = slices.Delete(c.entries, 0, 1)
	}
	c.entries = append(c.entries, e)
	c.mu.Unlock()

	value, err := e.value()
	if err != nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.entries = slices.DeleteFunc(c.entries, func(old *entry[K, V]) bool { return old == e })
	}
	return value, err
}
