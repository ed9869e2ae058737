package graph_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/check/graph"
)

func edgesOf(edges [][]int32) func(int32, int) (int32, bool) {
	return func(from int32, i int) (int32, bool) {
		if i == len(edges[from]) {
			return 0, false
		}
		return edges[from][i], true
	}
}

func ExampleComponents() {
	edges := [][]int32{0: {1}, 1: {0, 2}, 2: {}}
	for component := range graph.Components(len(edges), edgesOf(edges)) {
		fmt.Println(component)
	}
	// Output:
	// [2]
	// [0 1]
}

func TestComponentsAreTheNodesThatReachEachOther(t *testing.T) {
	const nodes = 9
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		edges := make([][]int32, nodes)
		var reaches [nodes][nodes]bool
		for range random.IntN(2 * nodes) {
			from, to := random.IntN(nodes), random.Int32N(nodes)
			edges[from], reaches[from][to] = append(edges[from], to), true
		}
		for via := range nodes {
			reaches[via][via] = true
			for i := range nodes * nodes {
				from, to := i/nodes, i%nodes
				reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
			}
		}
		numbers, count := make([]int, nodes), 0
		for component := range graph.Components(nodes, edgesOf(edges)) {
			count++
			for _, node := range component {
				numbers[node] += count
			}
		}
		for i := range nodes * nodes {
			a, b := i/nodes, i%nodes
			if slices.Contains(numbers, 0) || (numbers[a] == numbers[b]) != (reaches[a][b] && reaches[b][a]) || reaches[a][b] && numbers[a] < numbers[b] {
				t.Fatalf("%v has the components %v", edges, numbers)
			}
		}
	}
}

func TestAPathMayBeLong(t *testing.T) {
	const nodes = 1_000_000
	var sizes []int
	for component := range graph.Components(nodes, func(from int32, i int) (int32, bool) { return (from + 1) % nodes, i == 0 }) {
		sizes = append(sizes, len(component))
	}
	if !slices.Equal(sizes, []int{nodes}) {
		t.Errorf("a ring has components of sizes %v", sizes)
	}
}
