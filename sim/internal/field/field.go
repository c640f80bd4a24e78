// Package field finds the fields of settings by their paths in a job's JSON.
package field

import (
	"iter"
	"reflect"
	"strings"

	"atmsim/sim/setting"
)

// At returns the field of a struct that a path such as "what_if.growth" names.
// It panics if there is none, which is a fault in the table of settings.
func At(v reflect.Value, path string) reflect.Value {
next:
	for name := range strings.SplitSeq(path, ".") {
		for f := range v.Type().Fields() {
			if tag, _, _ := strings.Cut(f.Tag.Get("json"), ","); tag == name {
				v = v.Field(f.Index[0])
				continue next
			}
		}
		panic("no field has the JSON path " + path)
	}
	return v
}

// Number returns the value of a field that is a quantity or a count.
func Number(v reflect.Value) (float64, bool) {
	switch {
	case v.CanFloat():
		return v.Float(), true
	case v.CanInt():
		return float64(v.Int()), true
	}
	return 0, false
}

// OutOfLimits yields the name of each setting that is out of its limits in a
// struct, with the reason. The struct holds the keys that start with prefix.
func OutOfLimits(v reflect.Value, prefix string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for _, s := range setting.All() {
			path, inside := strings.CutPrefix(s.Key, prefix)
			if !inside || path == "" {
				continue
			}
			if value, ok := Number(At(v, path)); ok {
				if err := s.Check(value); err != nil && !yield(s.Name, err) {
					return
				}
			}
		}
	}
}
