package syntax

import (
	"context"
	"slices"
	"strings"
)

// ItemsAfter returns the items that [File.ReparseContext] would find in f's text after an edit.
// It reads only f.Items, and copies only the text near the edit, so it is quicker in a large file.
func (f *File) ItemsAfter(ctx context.Context, edit Edit) ([]Item, error) {
	size := 0
	if count := len(f.Items); count > 0 {
		size = f.Items[count-1].Offset + len(f.Items[count-1].Text)
	}
	start := min(max(edit.Start, 0), size)
	end := min(max(edit.End, start), size)
	growth := len(edit.Text) - (end - start)

	// An edit can move the two boundaries before it, and those after it up to the first that stays.
	first, reach := max(f.ItemAt(start)-2, 0), 3
	if size+growth > maxFileSize {
		first, reach = 0, len(f.Items)+1
	}
	for ; ; reach *= 16 {
		last := min(f.ItemAt(end)+reach, len(f.Items))
		old, offset := f.excerpt(first, last)
		next, err := old.ReparseContext(ctx, old.Text[:start-offset]+edit.Text+old.Text[end-offset:])
		if err != nil {
			return nil, err
		}
		if last == len(f.Items) || endAlike(old.Items, next.Items) {
			items := slices.Concat(f.Items[:first], next.Items, f.Items[last:])
			shiftItems(items[first:first+len(next.Items)], offset)
			shiftItems(items[first+len(next.Items):], growth)
			return items, nil
		}
	}
}

// excerpt returns some of the items as a file of their own, and where that starts in f.
func (f *File) excerpt(first, last int) (part *File, offset int) {
	part = &File{Calculus: f.Calculus, Items: slices.Clone(f.Items[first:last])}
	texts := make([]string, len(part.Items))
	for i, item := range part.Items {
		texts[i] = item.Text
	}
	if part.Text = strings.Join(texts, ""); first < last {
		offset = f.Items[first].Offset
	}
	shiftItems(part.Items, -offset)
	return part, offset
}

// endAlike compares two chunks, since whether the first of them begins may depend on the second.
func endAlike(a, b []Item) bool {
	return len(b) >= 2 && slices.EqualFunc(a[len(a)-2:], b[len(b)-2:], func(x, y Item) bool { return x.Text == y.Text })
}

func shiftItems(items []Item, by int) {
	for i := range items {
		items[i].Offset += by
	}
}
