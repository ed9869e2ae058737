package compat

import "testing"

func TestAProgramThatFollowsTheExamplesCompiles(t *testing.T) {
	dependOnTheSource(t)
	_, err := goCommand("build", "./internal/testing/compat/testdata/client")
	must(t, err)
}
