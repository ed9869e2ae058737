package main

import "reflect"

//#if deep

// equal compares from left to right, up to the first difference. Channels are equal only to themselves.
func equal[T any](a, b T) bool { return equalValues(reflect.ValueOf(a), reflect.ValueOf(b)) }

//#else
//| // equal is ==, which suits every type that this program compares.
//| func equal[T any](a, b T) bool { return any(a) == any(b) }
//#end

func equalValues(a, b reflect.Value) bool {
	for a.Type() == b.Type() {
		switch a.Kind() {
		case reflect.Func:
			panic("comparison of functions")
		case reflect.Pointer, reflect.Interface:
			if a.IsNil() || b.IsNil() || isQueue(a.Elem()) {
				return a.Equal(b)
			}
			a, b = a.Elem(), b.Elem()
		case reflect.Struct:
			last := a.NumField() - 1
			if last < 0 {
				return true
			}
			for i := 0; i < last; i++ {
				if !equalValues(a.Field(i), b.Field(i)) {
					return false
				}
			}
			a, b = a.Field(last), b.Field(last)
		default:
			return a.Equal(b)
		}
	}
	return false
}

func isQueue(v reflect.Value) bool {
	return v.Kind() == reflect.Struct && v.NumField() > 1 && v.Type().Field(0).Name == "C" && v.Type().Field(1).Name == "bounded"
}
