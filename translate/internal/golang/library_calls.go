package golang

import (
	"regexp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
)

// nativeCallee returns the callee for a def of the library, where it is used with type s.
func (w *writer) nativeCallee(d *definition, s flowType) callee {
	template := d.native.call
	declared := d.typ.Type
	if w.isAllUnit(d, s) {
		template = d.native.unitCall
		declared = s.Type
	}
	// A callback has the convention that its declared type gives, whatever its class has.
	params := w.items(withClass(declared.Args[0], s.class), d.arities()[0])
	conventions := make([]*convention, len(params))
	for i, param := range params {
		if param.Kind == types.Func {
			conventions[i] = declaredConvention(param.Type)
		}
	}
	call := func(b *block, args []value) result {
		args = w.spread(b, args, d.arities())
		args = w.inOrder(b, len(args), func(i int, b *block) []value {
			return []value{w.adapted(b, args[i], conventions[i])}
		})
		r := result{value: w.nativeValue(d, template, s, args)}
		r.void = declared.Args[1].Kind == types.Unit
		return r
	}
	return callee{parameters: 1, call: call, conventions: conventions}
}

func (w *writer) isAllUnit(d *definition, s flowType) bool {
	return d.native.unitCall != "" && !slices.ContainsFunc(w.instance(d, s), func(arg flowType) bool { return arg.Kind != types.Unit })
}

var templatePart = regexp.MustCompile(`§\.?|‹›|@|\w+(\.\w+)?|\.\w+|.`)

// nativeValue fills in the template of a def that is used with type s.
func (w *writer) nativeValue(d *definition, template string, s flowType, args []value) value {
	made := w.resultAfter(s, len(d.params))
	var whole []text
	left := args
	isMethod := false
	for _, part := range templatePart.FindAllString(template, -1) {
		switch {
		case part == "§.":
			whole = append(whole, left[0].at(precPrimary), ".")
			left = left[1:]
		case part == "§":
			whole = append(whole, left[0].text)
			left = left[1:]
		case part == "‹›":
			if !w.canInfer(d, args) {
				whole = append(whole, indexed(nil, w.instance(d, s)))
			}
		case part == "@":
			whole = append(whole, w.nativeTypeName(made))
		case isMethod:
			whole = append(whole, method(part))
		default:
			whole = append(whole, qualified(part))
		}
		isMethod = part == "§."
	}
	v := compound(made, whole, args...)
	switch {
	case d.native.traits&selects != 0:
		v.stable = args[0].stable && !args[0].changes()
	case strings.HasSuffix(template, "}"):
		v.prec = precComposite
	default:
		v = v.withEffect()
		v.statement = strings.HasSuffix(template, ")")
	}
	return v
}

// qualified returns a helper's name, a package's with one of its own, or punctuation.
func qualified(part string) text {
	name, selector, found := strings.Cut(part, ".")
	if !found {
		return helper(name)
	}
	return []text{helper(name), "." + selector}
}

func (t *libraryType) spelling() string {
	if t.isChecked {
		return t.checked
	}
	return t.plain
}

// nativeTypeName returns the Go for a type of the library, without its *.
func (w *writer) nativeTypeName(s flowType) text {
	return indexed(qualified(strings.TrimPrefix(w.nativeTypes[s.Name].spelling(), "*")), w.args(s))
}

func (w *writer) nativeGoType(s flowType) text {
	if strings.HasPrefix(w.nativeTypes[s.Name].spelling(), "*") {
		return fill("*§", w.nativeTypeName(s))
	}
	return w.nativeTypeName(s)
}
