package explore

// Eager makes a search sprint wherever it can, for a few steps at a time.
func Eager(options Options) Options {
	options.eager = true
	return options
}
