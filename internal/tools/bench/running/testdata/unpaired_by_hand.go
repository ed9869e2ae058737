package main

import "sync"

func begin(mutex *sync.Mutex) { mutex.Lock() }

func finish(mutex *sync.Mutex) { mutex.Unlock() }

func main() {
	var mutex sync.Mutex
	for range 20000000 {
		begin(&mutex)
		finish(&mutex)
	}
}
