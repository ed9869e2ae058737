// Package graph finds the cycles of a directed graph.
package graph

import (
	"iter"
	"math"
)

// Components returns the strongly connected components of a graph, each after those that it has
// edges to. The nodes are numbered from 0, and edge returns where the ith edge of one leads, or
// false if it has no more. The caller may reorder a component, but must copy it to keep it.
//
// This is Tarjan's algorithm, with a stack of its own, since a path may be millions of nodes long.
func Components(nodes int, edge func(from int32, i int) (to int32, ok bool)) iter.Seq[[]int32] {
	const placed = math.MaxInt32
	type visit struct{ node, edges, low int32 }
	return func(yield func([]int32) bool) {
		heights := make([]int32, nodes) // 0 until visited, then its place in unplaced from 1, then placed
		var unplaced []int32
		var path []visit
		enter := func(node int32) {
			unplaced = append(unplaced, node)
			heights[node] = int32(len(unplaced))
			path = append(path, visit{node: node, low: heights[node]})
		}
		for root := range int32(nodes) {
			if heights[root] == 0 {
				enter(root)
			}
			for len(path) > 0 {
				top := &path[len(path)-1]
				if to, ok := edge(top.node, int(top.edges)); ok {
					top.edges++
					if heights[to] == 0 {
						enter(to)
					} else {
						top.low = min(top.low, heights[to])
					}
					continue
				}
				path = path[:len(path)-1]
				if top.low < heights[top.node] {
					parent := &path[len(path)-1]
					parent.low = min(parent.low, top.low)
					continue
				}
				component := unplaced[top.low-1:]
				unplaced = unplaced[:top.low-1]
				for _, node := range component {
					heights[node] = placed
				}
				if !yield(component) {
					return
				}
			}
		}
	}
}
