package ide

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

const (
	choiceDoes     = "Evaluates the operands of its arms, waits until an arm is ready, and takes any one that is."
	guardDoes      = "An arm that is taken only if its pattern matches and its guard is true. It does not count towards coverage."
	alternativesDo = "Matches if any of its alternatives does. They bind the same names, and the first that matches gives them their values."
)

func selectDoes(n *syntax.Select) string {
	const removes = "Removes the oldest message that matches an arm and passes its guard"
	const others = "Other messages stay in the mailbox."
	if n.After != nil {
		return removes + ". If none has come in time, it takes the `after` arm. " + others
	}
	return removes + ", waiting until there is one. " + others
}

// offerDoes explains the arm that starts with op.
func offerDoes(op syntax.Op) string {
	switch op {
	case syntax.Take:
		return "An arm that is ready when a channel has a value, which it takes. `as` names the value."
	case syntax.Give:
		return "An arm that is ready when a channel has room for a value, which it gives. A closed channel is ready too, and then it faults."
	}
	return op.Primitive().Help
}

// processDoes explains a config or one of its parts.
func processDoes(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Config:
		return "A configuration: a program given as the processes that are running. It takes the place of `main`."
	case *syntax.New:
		return "Makes a name, for exactly one buffer or actor. The paper writes it `ν`."
	case *syntax.Par:
		return "Runs two configurations side by side."
	case *syntax.Buffer:
		does := "The messages that wait in a channel, oldest first."
		if n.Capacity != nil {
			does += " The number says how many it has room for."
		}
		if n.Closed {
			does += " It is closed, so no more can be given."
		}
		return does
	case *syntax.Thread:
		return "A running thread. The one called `main` gives the program its value."
	case *syntax.Actor:
		return "A running actor, then the messages in its mailbox, oldest first. The one called `main` gives the program its value."
	case *syntax.Group:
		return ""
	}
	panic(fmt.Sprintf("no explanation of a %T", n))
}

// builtinDocs are for the names that are not in the table of primitives.
var builtinDocs = map[string]string{
	"Unit":     "The type whose only value is `()`. The paper writes it `1`.",
	"Int":      "Integers of 64 bits. Overflow and division by zero stop the process.",
	"Bool":     "`true` or `false`.",
	"String":   "Text. `^` joins two strings.",
	"List":     "A list: `[]`, `[1, 2]` or `x :: rest`. `++` joins two lists.",
	"ChanRef":  "A channel. `ChanRef(a)` carries messages of type `a`.",
	"ActorRef": "An actor's address. `ActorRef(a)` accepts messages of type `a`; `ActorRef(a, r)` also says what the actor ends with, for `wait`.",
	"Dual":     "The other end's protocol. `Dual(S)` takes what `S` gives, and offers the labels that `S` picks from.",
	"Option":   "A value that may be missing: `Some(a)` or `None`.",
	"Some":     "An `Option` that holds a value.",
	"None":     "The `Option` that holds nothing.",
	"Ending":   "How a computation ended, as `recover` or `watch` tells it: `Returned(a)` or `Failed(String)`. It is Metaphor's, not the paper's.",
	"Returned": "The `Ending` of a computation that gave a value.",
	"Failed":   "The `Ending` of a computation that faulted, with the reason.",
}

// documentation returns what is written about s.
func documentation(r *check.Result, s check.Symbol) Markup {
	var m Markup
	switch {
	case isLocal(s):
		return nil
	case s.Item < 0:
		if op, ok := resolved.BuiltinOf(s); ok {
			return m.with(prose, op.Primitive().Help)
		}
		return m.with(prose, builtinDocs[s.Name])
	}
	chunk := declaringFile(r, s).File.Items[s.Item].Chunk
	if v := variantOf(r, s); v != nil {
		if own := variantComment(chunk, v); own != "" {
			return m.with(comment, own)
		}
	}
	return m.with(comment, chunk.Doc())
}

// variantComment returns the comments above a constructor that starts its line, or else the one after it.
func variantComment(chunk *syntax.Chunk, v *syntax.Variant) string {
	text, comments := chunk.Text, chunk.Comments
	words := func(c syntax.Span) string { return strings.TrimSpace(text[c.Start+len("//") : c.End]) }
	next := sort.Search(len(comments), func(i int) bool { return comments[i].Start >= v.Start })
	var above []string
	for i, below := next-1, v.Start; i >= 0 && scan.StartsLine(text, comments[i].Start); i-- {
		if strings.Trim(text[comments[i].End:below], " \t\r\n|,⟨") != "" {
			break
		}
		above = append(above, words(comments[i]))
		below = comments[i].Start
	}
	if len(above) == 0 && next < len(comments) && comments[next].Start >= v.End &&
		strings.Trim(text[v.End:comments[next].Start], " \t|,⟩") == "" {
		return words(comments[next])
	}
	slices.Reverse(above)
	return strings.Join(above, "\n")
}
