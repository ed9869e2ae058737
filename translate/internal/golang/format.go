package golang

import (
	"bytes"
	"context"
	"fmt"
	"go/format"
	"go/scanner"
	"go/token"
	"runtime/debug"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// formatted runs gofmt, and moves the mappings along with the tokens that they cover.
func (w *writer) formatted(raw []byte, mappings []syntax.Mapping) (string, []syntax.Mapping, error) {
	neat, err := abandonable(w.Context, func() ([]byte, error) { return gofmt(w.Context, raw) })
	if err != nil {
		return "", nil, err
	}
	before, after := w.align(raw, neat)
	moved := mappings[:0]
	for _, m := range mappings {
		w.Tick(1)
		first, _ := slices.BinarySearchFunc(before, m.Output.Start, compareStart)
		end, _ := slices.BinarySearchFunc(before, m.Output.End, compareStart)
		if first < end {
			moved = append(moved, syntax.Mapping{
				Output: syntax.Span{Start: after[first].Start, End: after[end-1].End},
				Source: m.Source,
			})
		}
	}
	return string(neat), moved, nil
}

// gofmt formats until the text settles, since gofmt rewrites doc comments and may not be content with its first try.
func gofmt(ctx context.Context, source []byte) ([]byte, error) {
	const maxRounds = 4
	for range maxRounds {
		neat, err := format.Source(source)
		if err != nil {
			return nil, fmt.Errorf("the Go does not parse, which is a bug in Metaphor: %w", err)
		}
		if bytes.Equal(neat, source) || ctx.Err() != nil {
			break
		}
		source = neat
	}
	return source, ctx.Err()
}

// abandonable runs work that cannot be interrupted, and leaves it to finish alone if ctx ends.
// A panic is raised again in the caller's goroutine, where a server can recover from it.
func abandonable(ctx context.Context, work func() ([]byte, error)) ([]byte, error) {
	type outcome struct {
		result []byte
		err    error
		crash  string
	}
	finished := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() {
			if reason := recover(); reason != nil {
				o.crash = fmt.Sprintf("%v\n\n%s", reason, debug.Stack())
			}
			finished <- o
		}()
		o.result, o.err = work()
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case o := <-finished:
		if o.crash != "" {
			panic(o.crash)
		}
		return o.result, o.err
	}
}

// align returns where each token is before and after formatting, which may drop some but adds none.
func (w *writer) align(raw, neat []byte) (before, after []syntax.Span) {
	nextRaw, nextNeat := tokens(raw), tokens(neat)
	for kind, to := nextNeat(); kind != token.EOF; kind, to = nextNeat() {
		w.Tick(1)
		rawKind, from := nextRaw()
		for rawKind != kind && rawKind != token.EOF {
			rawKind, from = nextRaw()
		}
		before = append(before, from)
		after = append(after, to)
	}
	return before, after
}

// tokens returns a function that gives the next token, but no comment, comma or semicolon.
func tokens(source []byte) func() (token.Token, syntax.Span) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(source))
	s.Init(file, source, nil, 0)
	return func() (token.Token, syntax.Span) {
		for {
			at, kind, literal := s.Scan()
			if literal == "" {
				literal = kind.String()
			}
			if start := file.Offset(at); kind != token.SEMICOLON && kind != token.COMMA {
				return kind, syntax.Span{Start: start, End: start + len(literal)}
			}
		}
	}
}

func compareStart(s syntax.Span, offset int) int { return s.Start - offset }
