package chars

// Common returns the lengths of the longest prefix and suffix that a and b share without overlap.
func Common(a, b string) (prefix, suffix int) {
	most := min(len(a), len(b))
	steps := [...]int{4096, 64, 1} // comparing long stretches is much quicker than comparing their bytes
	for _, step := range steps {
		for prefix+step <= most && a[prefix:prefix+step] == b[prefix:prefix+step] {
			prefix += step
		}
	}
	for _, step := range steps {
		for prefix+suffix+step <= most && a[len(a)-suffix-step:len(a)-suffix] == b[len(b)-suffix-step:len(b)-suffix] {
			suffix += step
		}
	}
	return prefix, suffix
}
