//go:build release

package main

import (
	"bufio"
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-dap"
)

func TestTheDebuggerStopsInAModule(t *testing.T) {
	onEveryMachine(t, func(t *testing.T, m *machine) {
		adapter := m.command(t, "dap")
		to, from := must(adapter.StdinPipe()), bufio.NewReader(must(adapter.StdoutPipe()))
		must(0, adapter.Start())
		sent := 0
		// ask returns the first message that has the awaited text.
		ask := func(command string, arguments object, awaited string) string {
			t.Helper()
			sent++
			must(0, dap.WriteBaseMessage(to, must(json.Marshal(object{"seq": sent, "type": "request", "command": command, "arguments": arguments}))))
			for {
				message, err := dap.ReadBaseMessage(from)
				if text := string(message); err != nil || strings.Contains(text, `"success":false`) {
					t.Fatalf("%s: %v %s", command, err, text)
				} else if strings.Contains(text, awaited) {
					return text
				}
			}
		}
		module := strings.Replace(m.path("lib/shapes.lch"), "C:", "c:", 1) // as VS Code spells a drive
		ask("initialize", object{}, `"initialize"`)
		ask("launch", object{"program": m.path("app/main.lch")}, `"initialized"`)
		placed := ask("setBreakpoints", object{"source": object{"path": module}, "breakpoints": []object{{"line": 3}}}, `"setBreakpoints"`)
		wantAll(t, "the breakpoint", placed, `"verified":true`)
		var stop dap.StoppedEvent
		must(0, json.Unmarshal([]byte(ask("configurationDone", object{}, `"stopped"`)), &stop))
		thread := object{"threadId": stop.Body.ThreadId}
		var trace dap.StackTraceResponse
		must(0, json.Unmarshal([]byte(ask("stackTrace", thread, `"stackTrace"`)), &trace))
		if top := trace.Body.StackFrames[0]; top.Source.Path != module || top.Source.Name != "shapes.lch" || top.Line != 3 {
			t.Errorf("it stopped at line %d of %+v", top.Line, top.Source)
		}
		ask("setBreakpoints", object{"source": object{"path": module}}, `"setBreakpoints"`)
		wantAll(t, "the end", ask("continue", thread, `"exited"`), `"exitCode":0`)
		ask("disconnect", object{}, `"disconnect"`)
		must(0, adapter.Wait())
	})
}
