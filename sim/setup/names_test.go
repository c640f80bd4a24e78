package setup_test

import (
	"encoding"
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"atmsim/sim/job"
	"atmsim/sim/setup"
	"atmsim/traffic"
)

func TestEverySettingOfAJobHasAName(t *testing.T) {
	var walk func(key string, kind reflect.Type)
	walk = func(key string, kind reflect.Type) {
		whole := kind == reflect.TypeFor[traffic.Source]() || kind.Implements(reflect.TypeFor[encoding.TextMarshaler]()) || kind.Implements(reflect.TypeFor[json.Marshaler]())
		if kind.Kind() != reflect.Struct || whole {
			if kind.Kind() != reflect.Map && !setup.IsNamed(key) {
				t.Errorf("%s has no name for the reader: add one to names.go", key)
			}
			return
		}
		for field := range kind.Fields() {
			if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); field.IsExported() && name != "-" && name != "output" {
				walk(strings.Trim(key+"."+name, "."), field.Type)
			}
		}
	}
	walk("", reflect.TypeFor[job.Spec]())
}
