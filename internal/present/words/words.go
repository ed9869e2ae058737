// Package words writes numbers, and the things that they count.
package words

import "strconv"

// Count returns, say, "1 state" or "12,000 states".
func Count(n int, noun string) string { return Grouped(n) + " " + Plural(n, noun) }

// Plural returns a regular noun as it is written after the number n.
func Plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

// Grouped writes a number that is not negative, with commas between its thousands.
func Grouped(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
