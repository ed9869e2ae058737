package ide

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/types"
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

const (
	maxCompletions = 200
	// placeholder stands in for the word being typed, so that the parser and the checker can say
	// what belongs there. It is one letter, which no real name is near enough to be confused with.
	placeholder = "ꙮ"
)

// How well a candidate suits its place, best first.
const (
	fitting     = iota // has the type that is wanted
	fittingCall        // gives it when called
	possible
	unlikely
)

type candidate struct {
	Completion
	symbol    *check.Symbol // described only if the candidate is among the best
	fit, rank int
}

// A completer gathers the candidates. Its result and cursor are those of the file with the placeholder.
type completer struct {
	cursor
	r          *check.Result
	tokens     tokenList
	typed      string
	wanted     []*types.Type // any of which would do; none is vague
	candidates []candidate
}

// Complete returns what could be typed at offset.
func Complete(r *check.Result, offset int) Completions {
	word, ok := wordAt(r.File, offset)
	answer := Completions{Word: word}
	if !ok {
		return answer
	}
	c := completer{typed: r.File.Text[word.Start:offset], r: edited(r, syntax.Edit{Span: word, Text: placeholder})}
	c.cursor = cursorAt(c.r.File, word.Start)
	c.tokens = c.tree.tokens()
	c.gather()
	slices.SortStableFunc(c.candidates, func(a, b candidate) int { return cmp.Or(a.rank/2-b.rank/2, a.fit-b.fit, a.rank-b.rank) })
	answer.Incomplete = len(c.candidates) > maxCompletions
	for _, best := range c.candidates[:min(len(c.candidates), maxCompletions)] {
		answer.Items = append(answer.Items, c.describe(best))
	}
	return answer
}

// InvitesCompletion reports whether a space typed just before offset should bring up completions
// unasked: where a message or an arm's pattern comes next.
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
		return l.text(l.at(last-1)) == "receive"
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
		return before.Shift(c.Offset), true
	case touching && (before.End > c.at || before.Kind != syntax.SymbolToken && before.Kind != syntax.KeywordToken):
		return point(offset), false
	case after.Start == c.at && isWord(after):
		return after.Shift(c.Offset), true
	}
	return point(offset), true
}

func (c *completer) gather() {
	if c.beginsDeclaration() {
		c.keywords(fitting, "def", "type", "alias", "config")
		return
	}
	if endsAtom(c.tokens, c.tokens.before(c.at)) {
		if c.continuations(); c.inHead() || c.afterClausePattern() || c.afterNonFunction() {
			return
		}
	}
	if c.beginsProcess() {
		c.processKeywords()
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

func (c *completer) offer(item Completion, s *check.Symbol, fit int) {
	if rank, ok := FuzzyRank(c.typed, item.Label); ok && item.Label != placeholder && item.Label != "" {
		c.candidates = append(c.candidates, candidate{item, s, fit, max(rank, 1)})
	}
}

func (c *completer) symbol(s check.Symbol, fit int) {
	c.offer(Completion{Label: s.Name, Kind: kindOf(c.r, s)}, &s, fit)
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
	for i := range c.r.File.Items {
		for _, s := range c.r.Declared(i) {
			visit(s)
		}
	}
	for _, s := range c.r.Builtins() {
		visit(s)
	}
}

// describe fills in what costs too much to work out for every candidate.
func (c *completer) describe(best candidate) Completion {
	item, s := best.Completion, best.symbol
	if s == nil || s.Type == nil {
		return item
	}
	item.Doc, s.Type = documentation(c.r, *s), typeOf(c.r, *s)
	switch {
	case s.Kind == check.TypeVariable:
	case isType(*s):
		item.Detail = spell(s.Type.WithAlias(nil))
		item.Snippet = c.callSnippet(s.Name, [][]string{typeParameters(c.r, *s)})
	case s.Kind == check.Local:
		item.Detail = printerIn(c.r, c.index, s.Type).String(s.Type)
	default:
		item.Detail = spell(s.Type)
		if s.Type.Kind == types.Func && (!c.wants(s.Type) || s.Kind == check.Constructor && c.wants(s.Type.Args[1])) {
			item.Snippet = c.callSnippet(s.Name, parameterGroups(c.r, *s))
		}
	}
	return item
}

// typeParameters returns the arguments that a use of a type must have, or nil.
func typeParameters(r *check.Result, s check.Symbol) (names []string) {
	var params []*syntax.Ident
	switch decl := declarationOf(r, s).(type) {
	case *syntax.TypeDecl:
		params = decl.Params
	case *syntax.Alias:
		params = decl.Params
	default:
		if len(s.Type.Args) > 0 {
			return []string{""}
		}
	}
	for _, param := range params {
		names = append(names, param.Name)
	}
	return names
}

func parameterGroups(r *check.Result, s check.Symbol) (groups [][]string) {
	count := 1
	if def, ok := declarationOf(r, s).(*syntax.Def); ok {
		count = max(len(def.Params), 1)
	}
	for t := s.Type; len(groups) < count && t.Kind == types.Func; t = t.Args[1] {
		groups = append(groups, append([]string{}, parameterNames(r, s, len(groups), t.Args[0])...))
	}
	return groups
}

// callSnippet writes a call, unless its bracket is there already. A nil group has no brackets.
func (c *completer) callSnippet(name string, groups [][]string) string {
	if groups[0] == nil || strings.HasPrefix(c.Text[min(c.at+len(placeholder), len(c.Text)):], "(") {
		return ""
	}
	stop := 0
	for _, group := range groups {
		stops := make([]string, len(group))
		for i, parameter := range group {
			stop++
			if stops[i] = fmt.Sprintf("$%d", stop); parameter != "" {
				stops[i] = fmt.Sprintf("${%d:%s}", stop, parameter)
			}
		}
		name += "(" + strings.Join(stops, ", ") + ")"
	}
	return name
}
