package report

import (
	"encoding/json"
	"reflect"
	"strings"
)

// columns are the rows of a long table. As JSON they are one list for each
// field, which gzip makes a third smaller. web/js/lib/embedded.js turns them back.
type columns[Row any] []Row

// MarshalJSON writes null for the zero value of a field that is tagged omitempty.
func (c columns[Row]) MarshalJSON() ([]byte, error) {
	rows, lists := reflect.ValueOf(c), map[string][]any{}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Row]()) {
		if field.Anonymous {
			continue
		}
		name, option, _ := strings.Cut(field.Tag.Get("json"), ",")
		list := make([]any, len(c))
		for i := range list {
			if value := rows.Index(i).FieldByIndex(field.Index); option != "omitempty" || !value.IsZero() {
				list[i] = value.Interface()
			}
		}
		lists[name] = list
	}
	return json.Marshal(lists)
}
