package trace

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// maxTable bounds the work of comparing two states. Past it, all between the first and last change is marked.
const maxTable = 1 << 22

// changes marks the bytes of after that are in tokens which before lacks. It also returns the offset of the first token that differs.
func changes(before, after string) (marked []bool, first int) {
	tokens := syntax.Tokens(after)
	old := wordsOf(before, syntax.Tokens(before))
	now := wordsOf(after, tokens)
	start := 0
	for start < min(len(old), len(now)) && old[start] == now[start] {
		start++
	}
	if start < len(tokens) {
		first = tokens[start].Start
	}

	marked = make([]bool, len(after))
	for i, isNew := range slices.Backward(newWords(old[start:], now[start:])) {
		if !isNew {
			continue
		}
		token := tokens[start+i]
		end := token.End
		if end+1 < len(after) && after[end] == ' ' && marked[end+1] {
			end++ // join it to the next token
		}
		for offset := token.Start; offset < end; offset++ {
			marked[offset] = true
		}
	}
	return marked, first
}

func wordsOf(text string, tokens []syntax.Token) (words []string) {
	for _, token := range tokens {
		words = append(words, text[token.Start:token.End])
	}
	return words
}

// newWords says of each word of now whether it is outside a longest subsequence that old has too.
func newWords(old, now []string) []bool {
	isNew := make([]bool, len(now))
	for len(old) > 0 && len(now) > 0 && old[len(old)-1] == now[len(now)-1] {
		old = old[:len(old)-1]
		now = now[:len(now)-1]
	}
	if len(old)*len(now) > maxTable {
		old = nil
	}
	common := commonLengths(old, now)
	i := len(old)
	j := len(now)
	for j > 0 {
		switch {
		case i > 0 && old[i-1] == now[j-1]:
			i--
			j--
		case i > 0 && common[i-1][j] >= common[i][j-1]:
			i--
		default:
			j--
			isNew[j] = true
		}
	}
	return isNew
}

// commonLengths returns, at [i][j], the length of a longest common subsequence of a[:i] and b[:j].
func commonLengths(a, b []string) [][]int32 {
	common := make([][]int32, len(a)+1)
	for i := range common {
		common[i] = make([]int32, len(b)+1)
	}
	for i := range a {
		for j := range b {
			if a[i] == b[j] {
				common[i+1][j+1] = common[i][j] + 1
			} else {
				common[i+1][j+1] = max(common[i][j+1], common[i+1][j])
			}
		}
	}
	return common
}
