package main

import (
	"fmt"
	"reflect"
	"strings"
	"unicode"
)

// show writes a value as the source language does.
func show[T any](v T) string {
	var out strings.Builder
	writeValue(&out, reflect.ValueOf(v), false)
	return out.String()
}

func writeValue(out *strings.Builder, v reflect.Value, isOperand bool) {
	v = concrete(v)
	switch field := firstField(v); {
	case v.Kind() == reflect.Func:
		out.WriteString("<fun>")
	case v.Kind() == reflect.Chan || isQueue(v):
		out.WriteString("<ref>")
	case v.Kind() == reflect.String:
		out.WriteString(quote(v.String()))
	case isOperand && (field == "Inl" || field == "Inr" || field == "Roll" || v.CanInt() && v.Int() < 0):
		out.WriteString("(")
		writeValue(out, v, false)
		out.WriteString(")")
	case field == "Inl" || field == "Inr" || field == "Roll":
		out.WriteString(strings.ToLower(field) + " ")
		writeValue(out, v.Field(0), true)
	case field == "Head" || !v.IsValid():
		out.WriteString("[")
		for comma := ""; v.IsValid(); v, comma = v.Field(1).Elem(), ", " {
			out.WriteString(comma)
			writeValue(out, v.Field(0), false)
		}
		out.WriteString("]")
	case v.Kind() == reflect.Struct:
		writeStruct(out, v)
	default:
		fmt.Fprint(out, v)
	}
}

// writeStruct writes (), a tuple, or a constructor with its fields.
func writeStruct(out *strings.Builder, v reflect.Value) {
	name, _, _ := strings.Cut(v.Type().Name(), "[")
	if written, ok := sourceNames[name]; ok {
		name = written
	}
	if firstField(v) != "First" {
		out.WriteString(name)
	}
	if v.NumField() == 0 && name != "" {
		return
	}
	out.WriteString("(")
	for i := 0; i < v.NumField(); i++ {
		field := concrete(v.Field(i))
		if i > 0 {
			out.WriteString(", ")
		}
		if i == v.NumField()-1 && firstField(field) == "First" {
			v, i = field, -1
		} else if v.NumField() > 1 || !field.IsValid() || field.Type() != reflect.TypeOf(struct{}{}) {
			writeValue(out, field, false)
		}
	}
	out.WriteString(")")
}

func concrete(v reflect.Value) reflect.Value {
	for v.Kind() == reflect.Interface || v.Kind() == reflect.Pointer {
		v = v.Elem()
	}
	return v
}

// sourceNames has the constructors that go by another name here.
var sourceNames = map[string]string{}

func quote(s string) string {
	var out strings.Builder
	for _, r := range s {
		if i := strings.IndexRune("\"\\\n\t", r); i >= 0 {
			out.WriteString(`\` + `"\nt`[i:i+1])
		} else if unicode.IsControl(r) {
			fmt.Fprintf(&out, `\u{%X}`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return `"` + out.String() + `"`
}

// firstField tells the built-in structs apart. The program's own have no exported field.
func firstField(v reflect.Value) string {
	if v.Kind() != reflect.Struct || v.NumField() == 0 {
		return ""
	}
	return v.Type().Field(0).Name
}
