package cases

import "slices"

// Outcomes returns the outcomes that a program lists, sorted.
func (c Case) Outcomes() []string {
	var outcomes []string
	for _, mark := range c.Marks("outcome") {
		outcomes = append(outcomes, mark.Answer)
	}
	slices.Sort(outcomes)
	return outcomes
}
