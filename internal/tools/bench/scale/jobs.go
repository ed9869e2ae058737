//go:build unix

package main

import (
	"slices"
	"strings"
)

// A job is a command, and an input to measure it on at one size and at ten times that.
type job struct {
	command string
	input   input
	size    int
}

// arguments puts the input's path after the command's first word, since derive takes a name after it.
func (j job) arguments() []string {
	return slices.Insert(strings.Fields(j.command), 1, j.input.path)
}

// longPrograms has the commands that work on all of a program.
func longPrograms(lines int) []job {
	commands := []string{"check", "fmt", "run", "translate", "translate --tidy", "translate --to go", "translate --to erlang"}
	var jobs []job
	for _, program := range []input{actorDefinitions, channelDefinitions, actorForms, channelForms, chain} {
		for _, command := range commands {
			jobs = append(jobs, job{command, program, lines})
		}
	}
	return append(jobs, job{"explore", chain, lines}, job{"verify", chain, lines})
}

// otherJobs has the commands whose work depends on more than the length of a program.
func otherJobs(lines int) []job {
	return []job{
		{"test", testFiles, 200},
		{"test --format junit", testFiles, 200},
		{"test", passingTests, 300},
		{"test", failingTests, 300},
		{"test", importingTests, 300},
		{"test", recordTests, 300},
		{"test", longTest, 2_000},
		{"test", longRun, 20_000},
		{"test", listedOutcomes, 100},
		{"test", leaks, 1_000},
		{"run --entry testIt", longTest, 2_000},
		{"run --leaks", longRun, 100_000},
		{"run --leaks", leaks, 1_000},
		{"explore --first", longRun, 20_000},
		{"explore --first", faults, 300},
		{"explore --first --leaks", leaks, 300},
		{"derive counter1", channelDefinitions, lines},
		{"derive testIt", longTest, 50},
		{"derive testIt --format latex", longTest, 50},
		{"derive testIt --format json", longTest, 50},
		{"derive main", longList, 400},
		{"derive main", manyArms, 100},
		{"step --to actors", longRun, 20},
		{"step --to actors --format latex", longRun, 20},
		{"step --to channels", longActorRun, 20},
		{"step --to actors", unusedDefinitions, lines / 10},
		{"verify --steps", longRun, 20},
		{"verify --steps", longActorRun, 20},
		{"verify --steps", unusedDefinitions, lines / 10},
		{"check", recordTypes, 1_000},
		{"run", recordTypes, 1_000},
		{"translate", recordTypes, 1_000},
	}
}
