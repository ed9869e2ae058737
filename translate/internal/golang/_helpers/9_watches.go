package main

import "sync"

// tryActor is try for the body of an actor. A panic in it counts until that actor is watched.
func tryActor[T any](pid any, f func() T) Ending[T] {
	ending := try(f)
	if _, failed := ending.(Failed[T]); failed {
		unwatched.Store(pid, true)
		faults.Add(1)
	}
	return ending
}

var unwatched sync.Map

func watched(pid any) {
	//#if calls
	if isOverlooked(pid) {
		return
	}
	//#end
	if _, failed := unwatched.LoadAndDelete(pid); failed {
		faults.Add(-1)
	}
}

// overlooked counts, for each actor, the watches that calls have started. Their news may come too late for anyone.
var overlooked = struct {
	sync.Mutex
	count map[any]int
}{count: map[any]int{}}

func overlook(pid any) {
	overlooked.Lock()
	defer overlooked.Unlock()
	overlooked.count[pid]++
}

func isOverlooked(pid any) bool {
	overlooked.Lock()
	defer overlooked.Unlock()
	if overlooked.count[pid] == 0 {
		delete(overlooked.count, pid)
		return false
	}
	overlooked.count[pid]--
	return true
}
