// Unmarshals each case, marshals the value again, and prints what happened as a line of JSON.
// The types and the list of cases are generated into a second file.
package main

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"reflect"
)

type testCase struct {
	value any
	input string
}

// Each field is null if its step failed.
type outcome struct {
	Value    any
	Compact  *string
	Indented *string
}

// describe turns structs into lists of their fields, as Twin::describe does.
func describe(value reflect.Value) any {
	parts := []any{}
	switch value.Kind() {
	case reflect.Pointer:
		if value.IsNil() {
			return nil
		}
		return describe(value.Elem())
	case reflect.Struct:
		for index := 0; index < value.NumField(); index++ {
			parts = append(parts, describe(value.Field(index)))
		}
	case reflect.Slice:
		for index := 0; index < value.Len(); index++ {
			parts = append(parts, describe(value.Index(index)))
		}
	default:
		return value.Interface()
	}
	return parts
}

func written(markup []byte, err error) *string {
	if err != nil {
		return nil
	}
	text := string(markup)
	return &text
}

func main() {
	printer := json.NewEncoder(os.Stdout)
	for _, each := range cases {
		var result outcome
		if xml.Unmarshal([]byte(each.input), each.value) == nil {
			result.Value = describe(reflect.ValueOf(each.value))
			result.Compact = written(xml.Marshal(each.value))
			result.Indented = written(xml.MarshalIndent(each.value, " ", "\t"))
		}
		if err := printer.Encode(result); err != nil {
			panic(err)
		}
	}
}
