package golang

import (
	"bytes"
	"fmt"
	"go/format"
	"go/scanner"
	"go/token"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// formatted runs gofmt, and moves the mappings along with the tokens that they cover.
func (w *writer) formatted(raw []byte, mappings []syntax.Mapping) (string, []syntax.Mapping, error) {
	neat, err := w.gofmt(raw)
	if err != nil {
		return "", nil, err
	}
	before, after := w.align(raw, neat)
	moved := mappings[:0]
	for _, m := range mappings {
		w.Tick()
		first, _ := slices.BinarySearchFunc(before, m.Output.Start, func(s syntax.Span, at int) int {
			return s.Start - at
		})
		end, _ := slices.BinarySearchFunc(before, m.Output.End, func(s syntax.Span, at int) int { return s.Start - at })
		if first < end {
			moved = append(moved, syntax.Mapping{
				Output: syntax.Span{Start: after[first].Start, End: after[end-1].End},
				Source: m.Source,
			})
		}
	}
	return string(neat), moved, nil
}

// gofmt cannot be interrupted, so it is left to finish alone if the context ends.
func (w *writer) gofmt(source []byte) ([]byte, error) {
	const rounds = 4 // it rewrites doc comments, and may not be content with its first try
	var err error
	finished := make(chan []byte, 1)
	go func() {
		for i, settled := 0, false; i < rounds && !settled && err == nil && w.Context.Err() == nil; i++ {
			earlier := source
			source, err = format.Source(earlier)
			settled = bytes.Equal(source, earlier)
		}
		finished <- source
	}()
	select {
	case <-w.Context.Done():
		return nil, w.Context.Err()
	case neat := <-finished:
		if err != nil {
			return nil, fmt.Errorf("the Go does not parse, which is a bug in Metaphor: %w", err)
		}
		return neat, w.Context.Err()
	}
}

// align returns where each token is before and after formatting, which may drop some but adds none.
func (w *writer) align(raw, neat []byte) (before, after []syntax.Span) {
	nextRaw, nextNeat := tokens(raw), tokens(neat)
	for kind, to := nextNeat(); kind != token.EOF; kind, to = nextNeat() {
		w.Tick()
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
