package trace

import (
	"github.com/metaphor/metaphor/syntax"
)

// maxTable bounds the work of comparing two states. Past it, all between the first and last change is marked.
const maxTable = 1 << 22

// changes marks the bytes of after that are in tokens which before lacks, by a longest common
// subsequence. It also returns the offset of the first token that differs.
func changes(before, after string) (marked []bool, first int) {
	old, now := syntax.Tokens(before), syntax.Tokens(after)
	same := func(i, j int) bool { return before[old[i].Start:old[i].End] == after[now[j].Start:now[j].End] }
	for len(old) > 0 && len(now) > 0 && same(0, 0) {
		old, now = old[1:], now[1:]
	}
	if len(now) > 0 {
		first = now[0].Start
	}
	for len(old) > 0 && len(now) > 0 && same(len(old)-1, len(now)-1) {
		old, now = old[:len(old)-1], now[:len(now)-1]
	}
	if len(old)*len(now) > maxTable {
		old = nil
	}
	// common[i][j] is the length of the subsequence for old[:i] and now[:j].
	common := make([][]int32, len(old)+1)
	for i := range common {
		common[i] = make([]int32, len(now)+1)
		for j := 1; i > 0 && j <= len(now); j++ {
			if same(i-1, j-1) {
				common[i][j] = common[i-1][j-1] + 1
			} else {
				common[i][j] = max(common[i-1][j], common[i][j-1])
			}
		}
	}
	marked = make([]bool, len(after))
	for i, j := len(old), len(now); j > 0; {
		switch {
		case i > 0 && same(i-1, j-1):
			i, j = i-1, j-1
		case i > 0 && common[i-1][j] >= common[i][j-1]:
			i--
		default:
			j--
			end := now[j].End
			if end+1 < len(after) && after[end] == ' ' && marked[end+1] {
				end++ // join it to the next token
			}
			for k := now[j].Start; k < end; k++ {
				marked[k] = true
			}
		}
	}
	return marked, first
}
