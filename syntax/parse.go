package syntax

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/parser"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// Parse returns the tree of any text. Each chunk holds its own syntax errors.
func Parse(text string, calculus Calculus) *File {
	return (&File{Calculus: calculus}).Reparse(text)
}

// Reparse returns what [Parse] would for text, sharing with f the chunks that have not changed.
func (f *File) Reparse(text string) *File {
	next, _ := f.ReparseContext(context.Background(), text)
	return next
}

// ReparseContext is like [File.Reparse], but fails soon after ctx ends.
func (f *File) ReparseContext(ctx context.Context, text string) (*File, error) {
	next := &File{Calculus: f.Calculus, Text: text, reparser: cmp.Or(f.reparser, new(parser.Reparser))}
	if len(text) > parser.MaxFileSize {
		next.Items = []Item{{Chunk: &Chunk{Text: text, Errors: []Diagnostic{parser.TooLarge()}}}}
		return next, nil
	}
	if len(f.Text) > parser.MaxFileSize { // it was not split, so it has nothing to share
		f = &File{Calculus: f.Calculus}
	}
	first, last, changed := f.changedItems(ctx, text)
	fresh := reuseChunks(changed, f.Items[first:last])
	var reparser *parser.Reparser
	if len(f.Items) > 0 {
		for _, chunk := range fresh {
			chunk.Text = strings.Clone(chunk.Text) // or each would keep a whole version of the file alive
		}
		if len(fresh) == 1 { // someone is typing in it, so it is likely to change again
			reparser = next.reparser
		}
	}
	next.Items = slices.Concat(f.Items[:first], changed, f.Items[last:])
	for i := first + len(changed); i < len(next.Items); i++ {
		next.Items[i].Offset += len(text) - len(f.Text)
	}
	if len(fresh) > 0 && fresh[0] == next.Items[0].Chunk && strings.Contains(fresh[0].Text, "import") {
		parseChunks(ctx, fresh[:1], next, reparser) // the others are read in its light
		fresh = fresh[1:]
	}
	fresh = append(fresh, next.forgetMisread(f.prefixes())...)
	parseChunks(ctx, fresh, next, reparser)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return next, nil
}

// prefixes returns those of the file's imports. They decide whether "a.b" is a module's name or a field.
func (f *File) prefixes() map[string]bool {
	prefixes := map[string]bool{}
	for _, line := range f.Imports() {
		prefixes[line.Prefix()] = true
	}
	return prefixes
}

// forgetMisread replaces the chunks that read otherwise now that the prefixes are no longer the old ones.
// It returns the new chunks, which are yet to be parsed.
func (f *File) forgetMisread(old map[string]bool) (fresh []*Chunk) {
	now := f.prefixes()
	var changed []string
	for _, prefix := range slices.Concat(slices.Collect(maps.Keys(old)), slices.Collect(maps.Keys(now))) {
		if old[prefix] != now[prefix] {
			changed = append(changed, prefix+".")
		}
	}
	if changed == nil {
		return nil
	}
	for i, item := range f.Items {
		mentions := func(prefix string) bool { return strings.Contains(item.Text, prefix) }
		if item.Decl != nil && !ast.Is[*Imports](item.Decl) && slices.ContainsFunc(changed, mentions) {
			f.Items[i].Chunk = &Chunk{Text: item.Text}
			fresh = append(fresh, f.Items[i].Chunk)
		}
	}
	return fresh
}

// changedItems splits the part of text that differs from f's. The new items, which are not yet parsed,
// take the place of f.Items[first:last]. It stops early if ctx ends.
func (f *File) changedItems(ctx context.Context, text string) (first, last int, changed []Item) {
	prefix, suffix := chars.Common(f.Text, text)
	growth := len(text) - len(f.Text)

	// Whether a chunk begins depends on its first two tokens, so an edit can move two boundaries.
	first = max(f.ItemAt(prefix)-2, 0)
	at := 0
	if first < len(f.Items) {
		at = f.Items[first].Offset
	}
	for at < len(text) && ctx.Err() == nil {
		if at >= len(text)-suffix {
			old := f.ItemAt(at - growth)
			if f.Items[old].Offset == at-growth { // the rest would be split as it was
				return first, old, changed
			}
		}
		end := scan.ChunkEnd(text, at)
		changed = append(changed, Item{Offset: at, Chunk: &Chunk{Text: text[at:end]}})
		at = end
	}
	return first, len(f.Items), changed
}

// reuseChunks gives items the old chunks that have their text, and returns the chunks left to parse.
func reuseChunks(items, old []Item) (fresh []*Chunk) {
	byText := make(map[string]*Chunk, len(old))
	for _, item := range old {
		byText[item.Text] = item.Chunk
	}
	for i, item := range items {
		if chunk := byText[item.Text]; chunk != nil {
			items[i].Chunk = chunk
			delete(byText, item.Text) // a chunk stands only once in a file
		} else {
			fresh = append(fresh, item.Chunk)
		}
	}
	return fresh
}

// parseChunks completes some chunks of a file from their Text, unless ctx ends first. The reparser may be nil.
func parseChunks(ctx context.Context, chunks []*Chunk, file *File, reparser *parser.Reparser) {
	prefixes := file.prefixes()
	if reparser != nil && len(chunks) == 1 && ctx.Err() == nil {
		reparser.Parse(chunks[0], file.Calculus, prefixes)
		return
	}
	var taken atomic.Int64
	work := func() {
		p := parser.New(file.Calculus, prefixes)
		for {
			i := int(taken.Add(1)) - 1
			if i >= len(chunks) || ctx.Err() != nil {
				return
			}
			p.Parse(chunks[i])
		}
	}
	const fewestToShare = 65
	if len(chunks) < fewestToShare {
		work()
	} else {
		onEveryCore(work)
	}
}

// onEveryCore runs copies of work, and waits for them. A panic in one goes on in the caller, who can recover from it.
func onEveryCore(work func()) {
	cores := runtime.GOMAXPROCS(0)
	panics := make(chan any, cores)
	var workers sync.WaitGroup
	for range cores {
		workers.Go(func() {
			defer func() {
				cause := recover()
				if cause != nil {
					panics <- cause
				}
			}()
			work()
		})
	}
	workers.Wait()
	if len(panics) > 0 {
		panic(<-panics)
	}
}
