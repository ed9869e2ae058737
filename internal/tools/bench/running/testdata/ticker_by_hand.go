package main

import "time"

func serve(jobs <-chan int, ticks <-chan time.Time) {
	for {
		select {
		case _, ok := <-jobs:
			if !ok {
				return
			}
		case <-ticks:
		}
	}
}

func main() {
	ticker := time.NewTicker(time.Millisecond)
	defer ticker.Stop()
	jobs := make(chan int, 64)
	go func() {
		for i := range 1000000 {
			jobs <- i
		}
		close(jobs)
	}()
	serve(jobs, ticker.C)
	for range 200 {
		<-ticker.C
	}
}
