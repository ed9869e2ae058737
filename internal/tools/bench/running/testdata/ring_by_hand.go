package main

import "fmt"

func relay(from <-chan int, to chan<- int) {
	for token := range from {
		to <- token + 1
	}
}

func main() {
	last := make(chan int)
	first := last
	for range 1000 {
		from := make(chan int)
		go relay(from, first)
		first = from
	}
	token := 0
	for range 2000 {
		first <- token
		token = <-last
	}
	fmt.Println(token)
}
