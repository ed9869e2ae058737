package main

func pong(pings <-chan int, pongs chan<- int) {
	for n := range pings {
		pongs <- n
	}
}

func main() {
	pings, pongs := make(chan int), make(chan int)
	go pong(pings, pongs)
	for n := 1000000; n > 0; n-- {
		pings <- n
		<-pongs
	}
	close(pings)
}
