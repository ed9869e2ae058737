package cases

import "slices"

// Runnable returns those of some programs that list an outcome.
func Runnable(all []Case) []Case {
	return slices.DeleteFunc(all, func(c Case) bool { return len(c.Outcomes()) == 0 })
}

// Outcomes returns the outcomes that a program lists, sorted.
func (c Case) Outcomes() []string {
	var outcomes []string
	for _, mark := range c.Marks("outcome") {
		outcomes = append(outcomes, mark.Answer)
	}
	slices.Sort(outcomes)
	return outcomes
}
