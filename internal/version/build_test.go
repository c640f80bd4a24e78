package version

import (
	"strings"
	"testing"

	"atmsim/internal/testenv"
)

func TestProgramsAreToldApart(t *testing.T) {
	id := func(last string) string {
		return "Go\x00\x00" + strings.Repeat(strings.Repeat("a", 20)+"/", 3) + strings.Repeat(last, 20)
	}
	body := strings.Repeat("x", 64<<10)
	digest := func(content string) string {
		path := testenv.File(t, "program", content)
		digest, err := digestProgram(path)
		testenv.Check(t, err)
		return digest
	}
	for name, c := range map[string]struct {
		a, b string
		same bool
	}{
		"another build ID":          {id("b") + body, id("c") + body, false},
		"another size":              {id("b") + body, id("b") + body + "1", false},
		"a build ID stands for all": {id("b") + body + "1", id("b") + body + "2", true},
		"no build ID":               {body + "1", body + "2", false},
		"a build ID that is a name": {"Go\x00\x00redacted" + body + "1", "Go\x00\x00redacted" + body + "2", false},
	} {
		if same := digest(c.a) == digest(c.b); same != c.same {
			t.Errorf("%s: the digests are the same: %v, want %v", name, same, c.same)
		}
	}
}
