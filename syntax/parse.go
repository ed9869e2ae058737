package syntax

import (
	"context"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/metaphor/metaphor/syntax/internal/cst"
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
	next := &File{Calculus: f.Calculus, Text: text}
	if len(text) > maxFileSize {
		next.Items = []Item{{Chunk: &Chunk{Text: text, Errors: []Diagnostic{tooLarge(Span{})}}}}
		return next, nil
	}
	if len(f.Text) > maxFileSize {
		f = &File{Calculus: f.Calculus}
	}
	prefix, suffix := cst.Common(f.Text, text)
	growth := len(text) - len(f.Text)

	// Whether a chunk begins depends on its first two tokens, so an edit can move two boundaries.
	first := max(f.ItemAt(prefix)-2, 0)
	at := 0
	if first < len(f.Items) {
		at = f.Items[first].Offset
	}
	next.Items = append(make([]Item, 0, len(f.Items)+1), f.Items[:first]...)
	resume := len(f.Items)
	for at < len(text) && ctx.Err() == nil {
		if at >= len(text)-suffix {
			if i := f.ItemAt(at - growth); f.Items[i].Offset == at-growth {
				resume = i
				break
			}
		}
		end, known := f.sameChunkEnd(text, at, Span{prefix, len(text) - suffix})
		if !known {
			end = chunkEnd(text, at)
		}
		next.Items = append(next.Items, Item{at, &Chunk{Text: text[at:end]}})
		at = end
	}

	fresh := reuseChunks(next.Items[first:], f.Items[first:resume])
	if len(f.Items) > 0 {
		for _, chunk := range fresh {
			chunk.Text = strings.Clone(chunk.Text) // or each would keep a whole version of the file alive
		}
	}
	if parseChunks(ctx, fresh, f.Calculus, len(f.Items) > 0); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	for _, item := range f.Items[resume:] {
		next.Items = append(next.Items, Item{item.Offset + growth, item.Chunk})
	}
	return next, nil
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

// typingParsers keep their buffers from one keystroke to the next.
var typingParsers = sync.Pool{New: func() any { return new(chunkParser) }}

func parseChunks(ctx context.Context, chunks []*Chunk, calculus Calculus, edited bool) {
	var taken atomic.Int64
	work := func(p *chunkParser) {
		p.calculus = calculus
		for i := taken.Add(1) - 1; i < int64(len(chunks)) && ctx.Err() == nil; i = taken.Add(1) - 1 {
			p.fill(chunks[i])
		}
	}
	const few = 64
	if len(chunks) <= few {
		p := typingParsers.Get().(*chunkParser)
		defer typingParsers.Put(p)
		p.typing = edited && len(chunks) == 1
		work(p)
		return
	}
	onEveryCore(func() { work(new(chunkParser)) })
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
