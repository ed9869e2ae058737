//go:build js && wasm

// Server is the language server for a browser's worker. Its host defines metaphorSend, which takes each message of
// the server as JSON. The server defines metaphorReceive, which takes each message of the client.
package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"runtime/debug"
	"syscall/js"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/lsp"
)

func main() {
	// WebAssembly has 4 GiB at most, and never gives any back. So collect harder as a search nears its budget.
	debug.SetMemoryLimit(machine.DefaultMemory * 5 / 4)

	input, fromClient := io.Pipe()
	toClient, output := io.Pipe()
	js.Global().Set("metaphorReceive", js.FuncOf(func(_ js.Value, arguments []js.Value) any {
		message := arguments[0].String()
		_, _ = fmt.Fprintf(fromClient, "Content-Length: %d\r\n\r\n%s", len(message), message) // the pipe is never closed
		return nil
	}))
	go func() { log.Fatal(send(bufio.NewReader(toClient))) }()
	if err := lsp.Serve(context.Background(), input, output, os.Stderr); err != nil {
		log.Fatal(err)
	}
}

// send hands the host each message without its header, since a worker's messages are already kept apart.
func send(frames *bufio.Reader) error {
	for {
		var length int
		if _, err := fmt.Fscanf(frames, "Content-Length: %d\n\n", &length); err != nil {
			return err
		}
		message := make([]byte, length)
		if _, err := io.ReadFull(frames, message); err != nil {
			return err
		}
		js.Global().Call("metaphorSend", string(message))
	}
}
