package setup

import "strings"

// IsNamed reports whether the reader gets more than the key's own words.
func IsNamed(key string) bool { return place(key) >= 0 || strings.Contains(key, ".levels.") }
