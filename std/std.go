// Package std holds the source of the standard library, which is written in λch and λact.
package std

import (
	"embed"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

//go:embed *.lch *.lact
var sources embed.FS

type module struct {
	file    string
	calculi []syntax.Calculus
}

var both = []syntax.Calculus{syntax.Channels, syntax.Actors}

// A module that uses no primitive is the same text in both calculi.
var modules = []module{
	{"actor.lact", []syntax.Calculus{syntax.Actors}},
	{"context.lch", []syntax.Calculus{syntax.Channels}},
	{"dict.lch", both},
	{"list.lch", both},
	{"option.lch", both},
	{"pick.lact", []syntax.Calculus{syntax.Actors}},
	{"pick.lch", []syntax.Calculus{syntax.Channels}},
	{"sync.lch", []syntax.Calculus{syntax.Channels}},
	{"time.lch", []syntax.Calculus{syntax.Channels}},
}

func (m module) name() string {
	base, _, _ := strings.Cut(m.file, ".")
	return "std/" + base
}

// Source returns the text of a module, such as "std/list", if the calculus has it.
func Source(name string, c syntax.Calculus) (text string, ok bool) {
	for _, m := range modules {
		if m.name() == name && slices.Contains(m.calculi, c) {
			data, err := sources.ReadFile(m.file)
			return string(data), err == nil
		}
	}
	return "", false
}

// Names returns the modules that a calculus has, such as "std/list", in alphabetical order.
func Names(c syntax.Calculus) []string {
	var names []string
	for _, m := range modules {
		if slices.Contains(m.calculi, c) {
			names = append(names, m.name())
		}
	}
	return names
}
