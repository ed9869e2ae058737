package ide

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// A Completion is something that could be typed at the cursor.
type Completion struct {
	Label   string
	Kind    Kind
	Detail  string
	Doc     Markup
	Snippet string       // the label and what follows it, with tab stops as in TextMate; may be empty
	Import  *syntax.Edit // adds the import that it needs; may be nil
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
// Those that need an import come after all others.
type grade struct {
	missing int // 1 if it needs an import
	loose   int // 0 if it starts with what is typed
	fit     int
	rank    int // from FuzzyRank
}

func (a grade) compare(b grade) int {
	return cmp.Or(a.missing-b.missing, a.loose-b.loose, a.fit-b.fit, a.rank-b.rank)
}

// A completer gathers the candidates.
type completer struct {
	draft
	ctx        context.Context
	workspace  Workspace
	tokens     scan.List
	prefix     string // before the dot, if the word has one
	typed      string
	missing    map[*check.Result]string // the paths of the modules that are offered, but not imported
	wanted     []*types.Type            // any of which would do; none is unknown
	labelsDue  []*types.Type            // those of protocols that have been offered
	candidates map[grade][]candidate
}

// Complete returns what could be typed at offset.
func Complete(ctx context.Context, w Workspace, r *check.Result, offset int) Completions {
	c := completer{
		ctx:        ctx,
		workspace:  w,
		draft:      draft{r: r},
		candidates: map[grade][]candidate{},
		missing:    map[*check.Result]string{},
	}
	if word, ok := pathAt(r.File, offset); ok {
		c.typed = r.File.Text[word.Start:offset]
		c.paths(word)
		answer := c.best(word, func(*Completion, candidate) {})
		answer.Incomplete = true // another folder has other files
		return answer
	}
	word, ok := wordAt(r.File, offset)
	if !ok {
		return Completions{Word: word}
	}
	prefix, word, whole := qualifiedAt(r.File, word, offset)
	c.typed = r.File.Text[word.Start:offset]
	if c.fieldsAfterDot(word) {
		return c.best(word, func(*Completion, candidate) {})
	}
	if word.End < whole.End && importAs(r.File, r.File.Text[word.Start:word.End]) == nil { // on a variable, before its field
		whole = word
	}
	c.prefix = prefix
	if line := listAt(r.File, whole.Start); line != nil {
		c.listable(line, word)
		return c.best(word, func(item *Completion, _ candidate) { item.Snippet = "" })
	}
	c.draft = draftAt(ctx, r, whole)
	c.tokens = c.tree.tokens()
	if word.End < whole.End { // on the prefix of a qualified name
		c.prefixes()
	} else {
		c.gather()
	}
	answer := c.best(word, func(item *Completion, from candidate) {
		item.Snippet = c.fitted(*item)
		if from.symbol != nil && c.missing[from.symbol.Module] != "" {
			path := c.missing[from.symbol.Module]
			item.Import = new(addImport(r.File, path))
			item.Detail = item.Detail + " (import " + path + ")"
		}
	})
	if prefix == "" && utf8.RuneCountInString(c.typed) == lettersToImport-1 {
		answer.Incomplete = true // one more letter brings in the modules that are not imported
	}
	return answer
}

// best describes the best candidates, and lets finish add to each.
func (c *completer) best(word syntax.Span, finish func(*Completion, candidate)) Completions {
	answer := Completions{Word: word}
	for _, g := range slices.SortedFunc(maps.Keys(c.candidates), grade.compare) {
		for _, next := range c.candidates[g] {
			if len(answer.Items) == maxCompletions {
				answer.Incomplete = true
				return answer
			}
			item := c.describe(next)
			finish(&item, next)
			answer.Items = append(answer.Items, item)
		}
	}
	return answer
}

// InvitesCompletion reports whether the character typed just before offset should bring up completions
// unasked: where a message, the head of an arm, a path, a module's name or a field comes next.
// So does a letter, which people add to the trigger characters in Neovim.
func InvitesCompletion(f *syntax.File, offset int) bool {
	c := cursorAt(f, offset)
	if _, inComment := c.comment(); inComment {
		return false
	}
	if _, inPath := pathAt(f, offset); inPath || scan.EndsWithWord(f.Text[:offset]) {
		return true
	}
	if !strings.HasSuffix(f.Text[:offset], " ") {
		word, ok := wordAt(f, offset)
		prefix, _, _ := qualifiedAt(f, word, offset)
		return ok && (prefix != "" || expectsField(f, offset))
	}
	l := c.tree.tokens()
	last := l.Index(c.at) - 1
	switch l.Text(l.At(last)) {
	case "send", "give", "|":
		return l.At(last).End == c.at-1
	case "{":
		return headsOf[l.Text(l.At(last-1))] != nil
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
		return (scan.IsName(t) || t.Kind == syntax.KeywordToken) && l.Is(t, l.Text(t))
	}
	before := l.Before(c.at)
	after := l.After(c.at)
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

// gather offers what belongs at the place of the placeholder.
func (c *completer) gather() {
	if c.prefix == "" && c.beginsDeclaration() {
		c.keywords(fitting, "def", "type", "alias", "config")
		if amongImports(c.r.File, c.Offset+c.at) {
			c.keywords(fitting, "import")
		}
		return
	}
	if _, inImports := c.Decl.(*syntax.Imports); inImports {
		if c.tokens.Is(c.tokens.At(c.tokens.Index(c.at)-2), "import") {
			c.keywords(fitting, "as")
		}
		return
	}
	if c.inBranchHead() {
		return
	}
	c.fieldsOfConstructor()
	if c.tree.fields[c.node()] {
		return
	}
	head := armHeadAt(c.tokens, c.at)
	defer c.armKeywords(head) // after the constructors
	if c.inArmHead(head) {
		return
	}
	_, inType := c.node().(*syntax.TypeVar)
	startsStep := inType && c.follows("?") // in a type, "?" is no hole
	if !startsStep && c.tokens.EndsAtom(c.tokens.Before(c.at)) {
		c.continuations()
		if c.inHead() || c.afterNonFunction() {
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

func (c *completer) follows(token string) bool { return c.tokens.Is(c.tokens.Before(c.at), token) }

// afterNonFunction reports whether the placeholder was read as an argument of something on its line that takes none.
func (c *completer) afterNonFunction() bool {
	call, ok := c.outer(1).(*syntax.Apply)
	if !ok || call.Arg != c.node() || scan.StartsLine(c.Text, c.at) {
		return false
	}
	t := c.r.Facts(c.index).TypeOf(call.Fn)
	return !isUnknown(t) && t.Kind != types.Func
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
func (c *completer) grade(label string, fit int, module *check.Result) (grade, bool) {
	rank, ok := FuzzyRank(c.typed, label)
	g := grade{loose: rank / 2, fit: fit, rank: max(rank, 1)}
	if c.missing[module] != "" {
		g.missing = 1
	}
	return g, ok && label != placeholder && label != "" && len(c.candidates[g]) <= maxCompletions
}

func (c *completer) offer(item Completion, fit int) {
	if g, ok := c.grade(item.Label, fit, nil); ok && c.prefix == "" {
		c.candidates[g] = append(c.candidates[g], candidate{Completion: item})
	}
}

func (c *completer) symbol(s check.Symbol, fit int) {
	if g, ok := c.grade(s.Name, fit, s.Module); ok {
		c.candidates[g] = append(c.candidates[g], candidate{Completion{Label: s.Name, Kind: kindOf(c.r, s)}, new(s)})
	}
}

func (c *completer) want(t *types.Type) {
	if !isUnknown(t) {
		c.wanted = append(c.wanted, t)
	}
}

func (c *completer) wants(t *types.Type) bool {
	return !isUnknown(t) && slices.ContainsFunc(c.wanted, func(w *types.Type) bool { return compatible(t, w) })
}

func (c *completer) fitOf(t *types.Type) int {
	switch result := finalResult(t); {
	case c.wants(t):
		return fitting
	case c.wants(result):
		return fittingCall
	case len(c.wanted)+len(c.labelsDue) == 0 || isUnknown(result):
		return possible
	}
	return unlikely
}

// globals calls visit on the file's symbols, the imported ones and the built-in ones; or on those after a prefix.
// Each has the Name that is to be written.
func (c *completer) globals(visit func(check.Symbol)) {
	if c.prefix != "" {
		c.members(visit)
		return
	}
	for i := range each(c.ctx, c.r.File.Items) {
		for _, s := range c.r.Declared(i) {
			visit(s)
		}
	}
	c.imported(visit)
	for _, s := range c.r.Builtins() {
		visit(s)
	}
}
