package main

import (
	"strings"

	"github.com/metaphor/metaphor/internal/testing/workload"
	"github.com/metaphor/metaphor/syntax"
)

// A subject is a server, with the texts that mean the same in its language.
// In a line, %d stands for a number that is never used twice.
type subject struct {
	command          []string
	file, languageID string
	program, long    func(lines int) string
	workspace        func(files int) map[string]string
	modulePath       func(module string) string
	exported         func(line string) string // spells scale as other modules see it

	body, bodyMistyped, bodyUnclosed string // versions of the line in a step function that adds to the total
	scale, scaleRetyped              string
	longLine, longLineMistyped       string // versions of the line that binds x2500
}

func metaphorSubject(binary string) subject {
	return subject{
		command: []string{binary, "lsp"}, file: "main.lact", languageID: "lact",
		program: func(lines int) string { return workload.Program(lines, syntax.Actors) },
		long:    workload.LongDefinition,

		workspace:  workload.Workspace,
		modulePath: func(module string) string { return module + ".lact" },
		exported:   func(line string) string { return line },

		body:             `  let next = total + scaled + %d in`,
		bodyMistyped:     `  let next = total + scaled + "%d" in`,
		bodyUnclosed:     `  let next = total + (scaled + %d in`,
		scale:            `def scale(n) = n * %d`,
		scaleRetyped:     `def scale(n: Int) = if n > 0 then "%d" else ""`,
		longLine:         `  let x2500 = x2499 + %d in`,
		longLineMistyped: `  let x2500 = x2499 + "%d" in`,
	}
}

func goplsSubject(binary string) subject {
	return subject{
		command: []string{binary}, file: "main.go", languageID: "go",
		program: workload.Go,
		long:    workload.LongFunc,

		workspace:  workload.GoWorkspace,
		modulePath: func(module string) string { return module + "/" + module + ".go" },
		exported:   strings.NewReplacer(" scale(", " Scale(").Replace,

		body:             "\tnext := total + scaled + %d",
		bodyMistyped:     "\tnext := total + scaled + \"%d\"",
		bodyUnclosed:     "\tnext := total + (scaled + %d",
		scale:            `func scale(n int) int { return n * %d }`,
		scaleRetyped:     `func scale(n int) string { if n > 0 { return "%d" }; return "" }`,
		longLine:         "\tx2500 := x2499 + %d",
		longLineMistyped: "\tx2500 := x2499 + \"%d\"",
	}
}
