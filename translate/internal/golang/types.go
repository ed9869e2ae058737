package golang

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/flow"
)

// A flowType is a type with the class of its values, which together decide a type of Go.
type flowType struct {
	*types.Type
	class   *flow.Class
	imposed *convention // of a function that a helper calls, whatever its class has; or nil
}

func withClass(t *types.Type, class *flow.Class) flowType { return flowType{Type: t, class: class} }

var (
	unitType   = flowType{Type: types.UnitType}
	intType    = flowType{Type: types.IntType}
	boolType   = flowType{Type: types.BoolType}
	stringType = flowType{Type: types.StringType}
)

func (w *writer) typeOf(n syntax.Node) flowType {
	return withClass(w.item.Facts().TypeOf(n), w.Flow.Of(n))
}

// arg returns s.Args[i], with its class.
func (w *writer) arg(s flowType, i int) flowType {
	var class *flow.Class
	switch {
	case s.Kind == types.Data && s.ID != types.Builtin:
		class = w.Flow.TypeParam(s.Name, i).Root()
	case s.Kind == types.Data:
		class = s.class.Part(flow.BuiltinParts[s.Name])
	case s.Kind == types.Mu:
		class = s.class
	default:
		class = s.class.Part(partsOfKind[s.Kind][i])
	}
	return withClass(s.Args[i], class)
}

// partsOfKind names the part of a value that each argument of its type describes.
var partsOfKind = map[types.Kind][]string{
	types.List:    {flow.PartItem},
	types.Chan:    {flow.PartCarried},
	types.Product: {flow.PartFirst, flow.PartSecond},
	types.Sum:     {"inl", "inr"},
	types.Func:    {flow.PartParam, flow.PartResult},
}

// payloadClass returns the class of what a constructor of the program's own holds.
func (w *writer) payloadClass(constructor string) *flow.Class {
	return w.Flow.TopLevel(constructor, false).Part(constructor)
}

func (w *writer) args(s flowType) []flowType {
	all := make([]flowType, len(s.Args))
	for i := range all {
		all[i] = w.arg(s, i)
	}
	return all
}

// itemCount returns how many items a product has. Any other type has one.
func itemCount(t *types.Type) int {
	count := 1
	for ; t.Kind == types.Product; t = t.Args[1] {
		count++
	}
	return count
}

// items takes a product apart into count items. The last is all the rest.
func (w *writer) items(s flowType, count int) (all []flowType) {
	for ; count > 1; count-- {
		all = append(all, w.arg(s, 0))
		s = w.arg(s, 1)
	}
	if count == 1 {
		all = append(all, s)
	}
	return all
}

func checkSize(t *types.Type) {
	if t.Size() > maxTypeSize {
		code.Refuse("a type is over the limit of %d parts, which Go must spell out", maxTypeSize)
	}
}

func (w *writer) goType(s flowType) text {
	if name := w.aliasFor(s); name != "" {
		return name
	}
	checkSize(s.Type)
	//exhaustive:enforce
	switch s.Kind {
	case types.Unit:
		return "struct{}"
	case types.Int:
		return "int"
	case types.Bool:
		return "bool"
	case types.String:
		return "string"
	case types.Var:
		if name, ok := w.typeParams[s.ID]; ok {
			return name
		}
		return "struct{}" // no caller can tell what it is
	case types.List:
		return fill("*§", indexed(helper("List"), w.args(s)))
	case types.Product:
		if w.isActorRef(s) && s.Args[1].Args[0].ID == types.Builtin && s.Args[1].Args[0].Name == "Ending" {
			return indexed(helper("ActorRef"), []flowType{w.carried(w.arg(s, 0)), w.arg(w.carried(w.arg(s, 1)), 0)})
		}
		return indexed(helper("Pair"), w.args(s))
	case types.Chan:
		return w.channelType(s)
	case types.Func:
		convention := w.convention(s)
		return fill("func(§)§", commas(w.items(w.arg(s, 0), convention.arity)), w.resultType(convention.returning, w.arg(s, 1)))
	case types.Sum, types.Data:
		if s.ID != types.Builtin && w.nativeTypes[s.Name] != nil {
			return w.nativeGoType(s)
		}
		d := w.dataType(s.Type)
		return indexed(d.name, w.typeArgs(d, s))
	case types.Mu:
		m, args := w.muType(s)
		return indexed(m.name, args)
	case types.Invalid, types.Actor, types.Bound:
	case types.End, types.Give, types.Take, types.Pick, types.Offer, types.Protocol, types.Dual, types.Label:
		// The translation plain-sessions has removed these.
	}
	panic(fmt.Sprintf("golang: no Go for a type of kind %d", s.Kind))
}

// isActorRef reports whether s has the form of a reference to an actor that can be waited for.
func (w *writer) isActorRef(s flowType) bool {
	return w.FromActors && s.Kind == types.Product && !slices.ContainsFunc(w.args(s), func(half flowType) bool {
		return half.Kind != types.Chan || !w.channelUse(half.class).isQueue()
	})
}

func (w *writer) channelType(s flowType) text {
	use := w.channelUse(s.class)
	switch {
	case use.isQueue():
		return fill("*§[§]", helper("Queue"), w.carried(s))
	case use.isReceiveOnly():
		return fill("<-chan §", w.carried(s))
	case w.carried(s).Kind == types.Chan && w.channelUse(w.carried(s).class).isReceiveOnly():
		return fill("chan (§)", w.carried(s)) // or the arrow would belong to the first
	}
	return fill("chan §", w.carried(s))
}

// eachSpeltVariable visits the type variables that the Go for s has in it.
func (w *writer) eachSpeltVariable(s flowType, visit func(*types.Type)) {
	switch {
	case s.Ground():
	case s.Kind == types.Var:
		visit(s.Type)
	case s.Kind == types.Chan:
		w.eachSpeltVariable(w.carried(s), visit)
	default:
		checkSize(s.Type)
		for _, arg := range w.args(s) {
			w.eachSpeltVariable(arg, visit)
		}
	}
}

func (w *writer) resultType(r returning, result flowType) text {
	switch {
	case r.results > 0:
		return fill(" (§)", commas(w.items(result, r.results)))
	case r.trampolined() && r.never:
		return fill(" §[struct{}]", helper("Step"))
	case r.trampolined():
		return fill(" §[§]", helper("Step"), result)
	case r.void:
		return nil
	}
	return fill(" §", result)
}

// aliasFor returns the Go alias that is sure to mean s, or "".
func (w *writer) aliasFor(s flowType) string {
	if s.Alias == nil {
		return ""
	}
	symbol, ok := w.Type(s.Alias.Name)
	if !ok || symbol.Item < 0 || symbol.Item == w.item.Index {
		return ""
	}
	a, ok := w.File.Items[symbol.Item].Decl.(*syntax.Alias)
	if ok && w.isGoAlias(symbol.Item, a, s.Type) && w.Flow.Of(a.Type) == s.class {
		return w.typeNames[a.Name.Name]
	}
	return ""
}

// isGoAlias leaves out what Go cannot say before 1.24, and the aliases whose names go to a [muType].
func (w *writer) isGoAlias(item int, a *syntax.Alias, meaning *types.Type) bool {
	return len(a.Params) == 0 && meaning.Kind != types.Mu && len(w.Group(item)) == 1
}

// nameTypeParams names the variables of the declaration at hand, and returns their list for Go.
func (w *writer) nameTypeParams(variables []*types.Type) []text {
	var names []text
	for i, v := range variables {
		base := string(rune('A' + i%26))
		if v.Name != "" {
			base = upperFirst(spell(v.Name))
		} else if len(variables) == 1 {
			base = "T"
		}
		w.typeParams[v.ID] = w.unique(base)
		names = append(names, w.typeParams[v.ID])
	}
	return names
}

// constrained returns a list of type parameters as it is declared.
func constrained(names []text) text {
	if len(names) == 0 {
		return nil
	}
	return fill("[§ any]", commas(names))
}
