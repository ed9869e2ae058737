package main

import "sync"

func write(rw *sync.RWMutex) {
	rw.Lock()
	defer rw.Unlock()
}

func main() {
	var mutex sync.Mutex
	var rw sync.RWMutex
	for range 5000000 {
		mutex.Lock()
		mutex.Unlock()
		rw.RLock()
		rw.RUnlock()
		write(&rw)
	}
}
