package ide

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A Completion is something that could be typed at the cursor.
type Completion struct {
	Label   string
	Kind    Kind
	Detail  string
	Doc     Markup
	Snippet string // the label and what follows it, with tab stops as in TextMate; may be empty
}

// Completions are the choices for one word, best first.
type Completions struct {
	Word       syntax.Span // the word that the cursor is in or touches; may be empty
	Items      []Completion
	Incomplete bool // there are more, which a longer word would bring up
}

const maxCompletions = 200

// How well a candidate suits its place, best first.
const (
	fitting     = iota // has the type that is wanted
	fittingCall        // gives it when called
	possible
	unlikely
)

type candidate struct {
	Completion
	symbol *check.Symbol // described only if the candidate is among the best
}

// A grade orders candidates: by whether they start with what is typed, then by fit, then by how well they match it.
type grade struct{ loose, fit, rank int }

// A completer gathers the candidates.
type completer struct {
	draft
	ctx        context.Context
	tokens     tokenList
	typed      string
	wanted     []*types.Type // any of which would do; none is vague
	candidates map[grade][]candidate
}

// Complete returns what could be typed at offset.
func Complete(ctx context.Context, r *check.Result, offset int) Completions {
	word, ok := wordAt(r.File, offset)
	answer := Completions{Word: word}
	if !ok {
		return answer
	}
	c := completer{ctx: ctx, draft: draftAt(ctx, r, word), typed: r.File.Text[word.Start:offset], candidates: map[grade][]candidate{}}
	c.tokens = c.tree.tokens()
	c.gather()
	for _, g := range slices.SortedFunc(maps.Keys(c.candidates), func(a, b grade) int {
		return cmp.Or(a.loose-b.loose, a.fit-b.fit, a.rank-b.rank)
	}) {
		for _, next := range c.candidates[g] {
			if answer.Incomplete = len(answer.Items) == maxCompletions; answer.Incomplete {
				return answer
			}
			item := c.describe(next)
			item.Snippet = c.fitted(item)
			answer.Items = append(answer.Items, item)
		}
	}
	return answer
}

// InvitesCompletion reports whether a space typed just before offset should bring up completions
// unasked: where a message or the head of an arm comes next.
func InvitesCompletion(f *syntax.File, offset int) bool {
	c := cursorAt(f, offset)
	if _, inComment := c.comment(); inComment {
		return false
	}
	l := c.tree.tokens()
	last := l.index(c.at) - 1
	switch l.text(l.at(last)) {
	case "send", "give", "|":
		return l.at(last).End == c.at-1
	case "{":
		return headsOf[l.text(l.at(last-1))] != nil
	}
	return false
}

// wordAt returns the word, perhaps empty, that the cursor is in or touches.
// There is none in a comment, a string or a number.
func wordAt(f *syntax.File, offset int) (word syntax.Span, ok bool) {
	c := cursorAt(f, offset)
	if _, inComment := c.comment(); inComment {
		return point(offset), false
	}
	l := c.tree.tokens()
	isWord := func(t syntax.Token) bool { // not "λ", which a name may follow at once
		return (t.Kind == syntax.LowerToken || t.Kind == syntax.UpperToken || t.Kind == syntax.KeywordToken) && l.is(t, l.text(t))
	}
	before, after := l.before(c.at), l.after(c.at)
	switch touching := before.End >= c.at && before.End > 0; {
	case touching && isWord(before):
		return c.Place(before), true
	case touching && (before.End > c.at || before.Kind != syntax.SymbolToken && before.Kind != syntax.KeywordToken):
		return point(offset), false
	case after.Start == c.at && isWord(after):
		return c.Place(after), true
	}
	return point(offset), true
}

func (c *completer) gather() {
	if c.beginsDeclaration() {
		c.keywords(fitting, "def", "type", "alias", "config")
		return
	}
	head := armHeadAt(c.tokens, c.at)
	defer c.armKeywords(head) // after the constructors
	if c.inArmHead(head) {
		return
	}
	if c.tokens.endsAtom(c.tokens.before(c.at)) {
		if c.continuations(); c.inHead() || c.afterNonFunction() {
			return
		}
	}
	if c.beginsProcess() {
		c.processKeywords()
		return
	}
	if _, declaresType := c.Decl.(*syntax.TypeDecl); c.follows("⟨") && !declaresType {
		c.labels()
		return
	}
	switch n := c.node().(type) {
	case *syntax.Var:
		c.expression(n)
	case *syntax.PatVar:
		c.pattern(n)
	case *syntax.TypeVar:
		c.types()
	case *syntax.Ident:
		c.processName()
	default:
		c.skipped()
	}
}

func (c *completer) follows(token string) bool { return c.tokens.is(c.tokens.before(c.at), token) }

// afterNonFunction reports whether the placeholder was read as an argument of something on its line that takes none.
func (c *completer) afterNonFunction() bool {
	call, ok := c.outer(1).(*syntax.Apply)
	if !ok || call.Arg != c.node() || startsLine(c.Text, c.at) {
		return false
	}
	t := c.r.Facts(c.index).TypeOf(call.Fn)
	return !vague(t) && t.Kind != types.Func
}

// skipped completes where the parser could make nothing of the placeholder.
func (c *completer) skipped() {
	switch c.Decl.(type) {
	case *syntax.Def, *syntax.Config:
		if c.inHead() {
			return
		}
		for n := range c.around() {
			if e, ok := n.(syntax.Expr); ok {
				c.locals(e)
				break
			}
		}
		c.globals(c.value)
		c.expressionKeywords(false)
	}
}

// grade reports whether a label matches what is typed, and could still be among the best.
func (c *completer) grade(label string, fit int) (grade, bool) {
	rank, ok := FuzzyRank(c.typed, label)
	g := grade{rank / 2, fit, max(rank, 1)}
	return g, ok && label != placeholder && label != "" && len(c.candidates[g]) <= maxCompletions
}

func (c *completer) offer(item Completion, fit int) {
	if g, ok := c.grade(item.Label, fit); ok {
		c.candidates[g] = append(c.candidates[g], candidate{Completion: item})
	}
}

func (c *completer) symbol(s check.Symbol, fit int) {
	if g, ok := c.grade(s.Name, fit); ok {
		c.candidates[g] = append(c.candidates[g], candidate{Completion{Label: s.Name, Kind: kindOf(c.r, s)}, new(s)})
	}
}

func (c *completer) want(t *types.Type) {
	if !vague(t) {
		c.wanted = append(c.wanted, t)
	}
}

func (c *completer) wants(t *types.Type) bool {
	return !vague(t) && slices.ContainsFunc(c.wanted, func(w *types.Type) bool { return compatible(t, w) })
}

func (c *completer) fitOf(t *types.Type) int {
	switch result := finalResult(t); {
	case c.wants(t):
		return fitting
	case c.wants(result):
		return fittingCall
	case len(c.wanted) == 0 || vague(result):
		return possible
	}
	return unlikely
}

// globals calls visit on the file's symbols, then on the built-in ones.
func (c *completer) globals(visit func(check.Symbol)) {
	for i := range each(c.ctx, c.r.File.Items) {
		for _, s := range c.r.Declared(i) {
			visit(s)
		}
	}
	for _, s := range c.r.Builtins() {
		visit(s)
	}
}
