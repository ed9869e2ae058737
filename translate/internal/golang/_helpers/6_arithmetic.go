package main

import "math"

// plus is x + y, but it panics where that would wrap round.
func plus(x, y int) int {
	sum := x + y
	if (sum > x) != (y > 0) {
		panic("overflow")
	}
	return sum
}

// minus is x - y, but it panics where that would wrap round.
func minus(x, y int) int {
	difference := x - y
	if (difference < x) != (y > 0) {
		panic("overflow")
	}
	return difference
}

// times is x * y, but it panics where that would wrap round.
func times(x, y int) int {
	product := x * y
	if x != 0 && product/x != y || x == -1 && y == math.MinInt64 {
		panic("overflow")
	}
	return product
}

// quotient is x / y, but it panics where that would wrap round.
func quotient(x, y int) int {
	if x == math.MinInt64 && y == -1 {
		panic("overflow")
	}
	return x / y
}
