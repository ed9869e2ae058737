package ide

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A rule is a typing rule, with one place's terms and types in it.
type rule struct {
	name       string
	ours       bool // the paper does not have it
	premises   []judgement
	conclusion judgement
}

// A judgement is "Γ | actor ⊢ term : typ". Values, and all of λch, have no actor.
type judgement struct {
	bound []check.Symbol // added to Γ
	actor []*types.Type  // the mailbox, and in the Sync- rules R
	pure  bool           // a guard
	term  string
	typ   *types.Type
	ends  string // how the term moves an end along its protocol, if it does
}

// termBytes is the longest operand that a rule quotes. Others get the paper's letters.
const termBytes = 24

func premise(facts *check.Facts, text string, e syntax.Node, letter string) judgement {
	if short, ok := shortText(text, e, termBytes); ok {
		letter = short
	}
	return judgement{term: letter, typ: facts.TypeOf(e)}
}

func actorOf(facts *check.Facts, e syntax.Expr, withResult bool) []*types.Type {
	switch mailbox, result := facts.Actor(e); {
	case mailbox == nil:
		return nil
	case withResult:
		return []*types.Type{mailbox, result}
	default:
		return []*types.Type{mailbox}
	}
}

func primitiveRule(facts *check.Facts, text string, prim *syntax.Prim) rule {
	r := rule{name: prim.Op.Primitive().Rule, conclusion: judgement{term: prim.Op.String(), typ: facts.TypeOf(prim)}}
	// Plain λact is the part where every R is Unit; beyond it the rules of section 7.1 apply.
	_, result := r.conclusion.typ.Effects()
	ends := !invalid(result) && result.Kind != types.Unit
	sync := prim.Op == syntax.Wait || prim.Op == syntax.Spawn && ends || prim.Op == syntax.Self && ends && !vague(result)
	if sync {
		r.name = "Sync-" + r.name
	}
	if prim.Op.Does(syntax.Computes) || prim.Op == syntax.Return {
		r.conclusion.actor = actorOf(facts, prim, sync)
	}
	if prim.Op == syntax.Return && r.conclusion.actor != nil {
		r.name = "EffReturn"
	}
	for i, arg := range prim.Args {
		j := premise(facts, text, arg, string(rune('V'+i)))
		if prim.Op.Does(syntax.Starts) {
			j = premise(facts, text, arg, "M")
			j.actor = actorOf(facts, arg, sync)
		} else if _, quoted := shortText(text, arg, termBytes); quoted && needsActor(arg) {
			j.actor = actorOf(facts, arg, sync)
			r.conclusion.actor = j.actor
		}
		r.premises = append(r.premises, j)
		r.conclusion.term += " " + j.term
	}
	r.ours = prim.Op == syntax.NewChOf
	if r.ours {
		r.conclusion.term = "newCh(" + r.premises[0].term + ")"
	}
	return r
}

// needsActor reports whether an operand communicates or calls. The paper would bind it with
// EffLet first; in its place it is typed as a computation, in an actor.
func needsActor(e syntax.Expr) (found bool) {
	syntax.Inspect(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Fun, *syntax.Rec:
			return false
		case *syntax.Apply:
			_, constructs := n.Fn.(*syntax.Ctor)
			found = found || !constructs
		}
		found = found || communicates(n)
		return !found
	})
	return found
}

// mostArms is how many arms or alternatives a rule shows.
const mostArms = 4

// subscript numbers the letters of the arm at an index.
func subscript(index int) string { return string(rune('₁' + index)) }

// selectRule is Sel-Recv, for the first few arms.
func selectRule(facts *check.Facts, text string, e *syntax.Select) rule {
	actor := actorOf(facts, e, false)
	r := rule{name: "Sel-Recv", conclusion: judgement{actor: actor, term: "receive { … }", typ: facts.TypeOf(e)}}
	for i, arm := range e.Arms[:min(len(e.Arms), mostArms)] {
		r.premises = append(r.premises, armPremises(facts, text, arm, subscript(i))...)
	}
	if len(e.Arms) > mostArms {
		r.premises = append(r.premises, judgement{term: "…"})
	}
	r.ours = e.After != nil
	if r.ours {
		r.name = "Sel-Recv-After"
		r.premises = append(r.premises, offerRule(facts, text, e.After).premises...)
	}
	return r
}

func armPremises(facts *check.Facts, text string, arm *syntax.Arm, index string) (premises []judgement) {
	bound := boundBy(facts, syntax.Alternatives(arm.Pattern)[0])
	if arm.Guard != nil {
		guard := premise(facts, text, arm.Guard, "M"+index)
		guard.pure, guard.bound = true, bound
		premises = append(premises, guard)
	}
	body := premise(facts, text, arm.Body, "N"+index)
	body.actor = actorOf(facts, arm.Body, false)
	body.bound = bound
	return append(premises, body)
}

func boundBy(facts *check.Facts, p syntax.Pattern) (bound []check.Symbol) {
	check.Resolve(p, func(name check.Name) {
		if name.Declares && !name.IsType {
			bound = append(bound, check.Symbol{Name: name.Text, Type: facts.TypeOf(name.Node)})
		}
	})
	return bound
}

// types returns what a printer must know to spell the rule with one name for each variable.
func (r rule) types() []*types.Type {
	all := []*types.Type{r.conclusion.typ}
	for _, j := range r.premises {
		all = append(all, j.typ)
	}
	return all
}

func (j judgement) spell(p *types.Printer) string {
	if j.typ == nil {
		return j.term
	}
	line := "Γ"
	for _, s := range j.bound {
		if s.Type != nil {
			line += ", " + s.Name + " : " + p.String(s.Type)
		}
	}
	for i, t := range j.actor {
		if i == 0 {
			line += " | " + p.String(t)
		} else {
			line += ", " + p.String(t)
		}
	}
	line += " ⊢"
	if j.pure {
		line += "ₚ"
	}
	return line + " " + j.term + " : " + p.String(j.typ) + j.ends
}

// after returns m followed by the rule.
func (r rule) after(m Markup, p *types.Printer) Markup {
	m = m.with(figure, r.draw(p))
	if r.ours {
		return m.with(prose, "This rule is Metaphor's, not the paper's.")
	}
	return m
}

// hoverWidth is how many columns VS Code's hover has when its editor shares a small screen with another.
const hoverWidth = 52

// draw puts the premises side by side if they fit in a hover, and else one above another.
func (r rule) draw(p *types.Printer) string {
	var premises []string
	for _, j := range r.premises {
		premises = append(premises, j.spell(p))
	}
	longestBar := hoverWidth - len(" "+r.name)
	if together := strings.Join(premises, "    "); len(premises) > 1 && runewidth.StringWidth(together) <= longestBar {
		premises = []string{together}
	}
	var above []string
	for _, line := range premises {
		above = append(above, broken(line)...)
	}
	below := broken(r.conclusion.spell(p))
	width := 0
	for _, line := range slices.Concat(above, below) {
		width = max(width, runewidth.StringWidth(line))
	}
	bar := strings.Repeat("─", min(width, longestBar)) + " " + r.name
	return strings.Join(slices.Concat(above, []string{bar}, below), "\n")
}

// broken cuts a judgement into lines that fit in a hover, which would otherwise wrap it to look like two.
func broken(line string) (lines []string) {
	const indent = "    "
	for runewidth.StringWidth(line) > hoverWidth {
		fits := runewidth.Truncate(line, hoverWidth+1, "")
		cut := -1
		for _, seam := range []string{" ⊢", " | ", " ▷ ", " : ", " "} { // the loosest first
			if at := strings.LastIndex(fits, seam); at > hoverWidth/4 {
				cut = at
				break
			}
		}
		if cut < 0 {
			break
		}
		lines = append(lines, line[:cut])
		line = indent + line[cut+1:]
	}
	return append(lines, line)
}
