package sim

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"atmsim/internal/words"
)

// OutsideControl is what the caller of a Running day did. It keeps such a run from
// passing for one of the built-in controller, which has the same settings.
type OutsideControl struct {
	// Positions are those that it took at some time.
	Positions []string `json:"positions"`
	// Clearances counts those that were not refused.
	Clearances int `json:"clearances"`
	// SHA256 is a digest of all that it took and said, and when.
	SHA256 string `json:"sha256"`
}

// String says it in a few words, which differ if the control did. Nil is "none".
func (o *OutsideControl) String() string {
	if o == nil {
		return "none"
	}
	text := words.Plural(o.Clearances, "clearance")
	if len(o.Positions) > 0 {
		text += " at " + strings.Join(o.Positions, ", ")
	}
	return fmt.Sprintf("%s (digest %.8s)", text, o.SHA256)
}

func (r *Running) noteTaken(positions []string) {
	if r.outside != nil || len(positions) > 0 {
		o := r.note(fmt.Sprintf("take %q", positions))
		o.Positions = slices.Compact(slices.Sorted(slices.Values(append(o.Positions, positions...))))
	}
}

func (r *Running) note(deed string) *OutsideControl {
	if r.outside == nil {
		r.outside = &OutsideControl{Positions: []string{}}
	}
	r.outside.SHA256 = fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%s %v %s", r.outside.SHA256, r.picture.Time, deed)))
	return r.outside
}
