package main

import (
	"context"
	"fmt"
	"time"
)

func handle(server context.Context) {
	request, cancelRequest := context.WithTimeout(server, time.Minute)
	step, cancelStep := context.WithCancel(request)
	select {
	case <-step.Done():
		fmt.Println("too soon")
	default:
	}
	cancelRequest()
	<-step.Done()
	cancelStep()
}

func main() {
	server, cancel := context.WithCancel(context.Background())
	defer cancel()
	for range 300000 {
		handle(server)
	}
}
