package pass

import (
	"cmp"
	"slices"
)

// Bookkeeping names the helpers whose data would keep the states of a search apart to no purpose.
// The fields of translate.Output with the same names say what a search may assume of them.
type Bookkeeping struct {
	Lots  []string
	Entry string
}

// with adds those among a pass's helpers, which are given by their names in the library.
func (b Bookkeeping) with(helpers map[string]string) Bookkeeping {
	b.Entry = cmp.Or(helpers["Entry"], b.Entry)
	b.Lots = slices.Clone(b.Lots)
	for _, name := range []string{"advance", "nextLot", "nextNumber"} {
		if helpers[name] != "" {
			b.Lots = append(b.Lots, helpers[name])
		}
	}
	return b
}
