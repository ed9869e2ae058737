package check

// Kept reports whether an item was taken over from the previous result without being checked again.
func (r *Result) Kept(previous *Result, item int) bool {
	return r.entries[item] == previous.entries[item]
}
