package parser

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// This file rewrites other languages' ways to send and take, such as "c ! v", "give(v, c)" and "<-c".

// bang rewrites Erlang's "destination ! message".
func (p *Parser) bang(i int) (ast.Diagnostic, repair, bool) {
	if p.tokens[i].Word() != "!" || p.wantsOperand(p.before[i]) || !p.acceptsOperator(p.before[i]) {
		return ast.Diagnostic{}, repair{}, false
	}
	destination := phrase{p.destinationStart(i), i}
	message := phrase{i + 1, p.operandEnd(i + 1)}
	if destination.from < 0 || p.tokens[message.to].Word() == "!" {
		return ast.Diagnostic{}, repair{}, false
	}
	if !p.accepts(p.before[destination.from], "send") { // the line above took it as an argument
		fix := repair{at: destination.from, insert: []string{";"}}
		d, _ := p.missingSeparator(destination.from, fix)
		return d, fix, d.Fixes != nil
	}
	keyword := p.sendKeyword()
	text := keyword + " " + p.asOperand(message) + " " + p.asOperand(destination)
	if !p.isOneWord(destination) && !p.isOneWord(message) {
		// Operands run from left to right, and the destination has to stay first.
		name := p.unusedName("to")
		text = "(let " + name + " = " + p.source(destination) + " in " + keyword + " " + p.asOperand(message) + " " + name + ")"
	}
	whole := phrase{destination.from, message.to}
	return p.rewritten(p.noBang(i), whole, text, keyword, destination, message)
}

func (p *Parser) noBang(i int) ast.Diagnostic {
	return ast.SyntaxError(p.tokens[i].Span, "there is no `!`: write `%s`", operandForms[p.sendKeyword()]).
		WithHelp("what is sent comes first, then where it goes")
}

func (p *Parser) sendKeyword() string {
	if p.calculus == ast.Channels {
		return "give"
	}
	return "send"
}

// destinationStart returns where the expression before the "!" at tokens[i] starts, or -1.
func (p *Parser) destinationStart(i int) int {
	for at := i - 1; at > max(i-lookBack, 0); at-- {
		if p.openerAt(at) != p.openerAt(i) {
			continue
		}
		previous := p.tokens[at-1].Word()
		startsStep := p.startsLine(at) && !p.wantsOperand(p.before[at])
		if startsStep || p.accepts(p.before[at], "let") || previous == "spawn" || previous == "fork" {
			return at
		}
	}
	return -1
}

// commaBetweenOperands rewrites "give(v, c)" and "give v, c", and the same with "send" and "choose".
func (p *Parser) commaBetweenOperands(i int) (ast.Diagnostic, repair, bool) {
	found, ok := p.nearest(p.before[i], "give", "send", "choose")
	if !ok || found.token < 0 || !p.wantsOperand(p.before[i]) {
		return ast.Diagnostic{}, repair{}, false
	}
	at := int(found.token)
	keyword := scan.Words[found.symbol]
	var first, second, whole phrase
	if p.tokens[i].Word() == "," {
		first = phrase{at + 1, i}
		second = phrase{i + 1, p.operandEnd(i + 1)}
		whole = phrase{at, second.to}
	}
	if p.tokens[at+1].Word() == "(" && p.groupEnd(at+1) == i {
		comma := p.operandEnd(at + 2)
		if p.tokens[comma].Word() == "," && p.operandEnd(comma+1) == i-1 {
			first = phrase{at + 2, comma}
			second = phrase{comma + 1, i - 1}
			whole = phrase{at, i}
		}
	}
	if whole.to == 0 || p.isData(second) && (keyword == "choose" || p.isData(first) || !p.isOneWord(first)) {
		return ast.Diagnostic{}, repair{}, false // it may be one message, whose destination is missing
	}
	text := keyword + " " + p.asOperand(first) + " " + p.asOperand(second)
	if p.isData(second) {
		text = keyword + " " + p.asOperand(second) + " " + p.asOperand(first)
	}
	d := ast.SyntaxError(p.span(phrase{at, i}), "expected two operands after `%s`", keyword).
		WithHelp("write `" + operandForms[keyword] + "`, with a space between the two and no comma")
	return p.rewritten(d, whole, text, keyword, first, second)
}

// preposition rewrites "send v to c" and "give v on c".
func (p *Parser) preposition(i int) (ast.Diagnostic, repair, bool) {
	found, ok := p.nearest(p.before[i], "give", "send")
	word := p.text(p.tokens[i-1])
	if !ok || found.token < 0 || word != "to" && word != "on" || p.startsLine(i) || p.wantsOperand(p.before[i]) {
		return ast.Diagnostic{}, repair{}, false
	}
	at := int(found.token)
	keyword := scan.Words[found.symbol]
	message := phrase{at + 1, i - 1}
	destination := phrase{i, p.operandEnd(i)}
	d := ast.SyntaxError(p.tokens[i-1].Span, "there is no `%s`: write `%s`", word, operandForms[keyword])
	text := keyword + " " + p.asOperand(message) + " " + p.asOperand(destination)
	return p.rewritten(d, phrase{at, destination.to}, text, keyword, message, destination)
}

// takingArrow rewrites Go's "<-c".
func (p *Parser) takingArrow(i int) (ast.Diagnostic, repair, bool) {
	if p.calculus != ast.Channels || !p.arrowWithin(i, i+1) || !p.wantsOperand(p.before[i]) || p.tokens[i+1].Word() != "-" {
		return ast.Diagnostic{}, repair{}, false
	}
	channel := phrase{i + 2, p.atomEnd(i + 2)}
	whole := phrase{i, channel.to}
	if !p.accepts(p.before[i], "take") { // it is an operand of "give" or "choose"
		return p.rewritten(p.noArrow(i), whole, "(take "+p.source(channel)+")", "", channel)
	}
	return p.rewritten(p.noArrow(i), whole, "take "+p.source(channel), "take", channel)
}

func (p *Parser) noArrow(i int) ast.Diagnostic {
	start := p.tokens[i].Start
	return ast.SyntaxError(ast.Span{Start: start, End: start + len("<-")}, "there is no `<-`: write `take` before the channel").
		WithHelp("Go's `<-c` is `take c`, and `c <- v` is `give v c`")
}

// rewritten gives d the fix that writes text in place of whole, if that parses and drops no comment.
// The repair has the keyword, if any, and then the operands. They stay in the order of the source, as a tree's leaves must.
func (p *Parser) rewritten(d ast.Diagnostic, whole phrase, text, keyword string, operands ...phrase) (ast.Diagnostic, repair, bool) {
	fix := repair{at: whole.from, drop: whole.to - whole.from}
	if keyword != "" {
		fix.tokens = append(fix.tokens, blank(keyword, p.tokens[whole.from].Start))
	}
	comments := p.commentsIn(whole)
	for _, operand := range operands {
		if operand.from >= operand.to {
			return ast.Diagnostic{}, repair{}, false
		}
		fix.tokens = append(fix.tokens, blank("(", p.span(operand).Start))
		fix.tokens = append(fix.tokens, p.tokens[operand.from:operand.to]...)
		fix.tokens = append(fix.tokens, blank(")", p.span(operand).End))
		comments -= p.commentsIn(operand)
	}
	if operands[len(operands)-1].to < whole.to { // the source has this last ")"
		fix.tokens[len(fix.tokens)-1] = p.tokens[whole.to-1]
	}
	accepted := whole.to
	if isCloser(p.tokens[whole.to].Word()) { // if that is stray, the mistake is a missing opener
		accepted++
	}
	if comments > 0 || p.reach(fix, accepted) < accepted {
		return ast.Diagnostic{}, repair{}, false
	}
	title := "Write it with `" + cmp.Or(keyword, "take") + "`"
	return d.WithFix(title, p.span(whole), p.apart(p.span(whole), text)), fix, true
}

// unusedName returns a name like stem that the declaration does not have.
func (p *Parser) unusedName(stem string) string {
	for slices.ContainsFunc(p.tokens, func(t scan.Terminal) bool { return p.text(t) == stem }) {
		stem += "'"
	}
	return stem
}
