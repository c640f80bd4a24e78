// Package words says figures, times and terms in the one way that every page
// and the terminal use. web/js/lib/format.js rounds alike for the scripts.
package words

import (
	"math"
	"strconv"
	"strings"

	"atmsim/traffic/unit"
)

// Fixed formats a number with that many decimals, and commas between thousands.
// A half rounds away from zero, as it does in a browser.
func Fixed(value float64, decimals int) string {
	scale := math.Pow10(decimals)
	text := strconv.FormatFloat(math.Round(math.Abs(value)*scale)/scale, 'f', decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	if value < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

// Brief formats about three digits, and all those before the point.
func Brief(value float64) string {
	if size := math.Abs(value); size > 0 && size < 100 {
		decimals := min(6, 2-int(math.Floor(math.Log10(size))))
		return strings.TrimSuffix(strings.TrimRight(Fixed(value, decimals), "0"), ".")
	}
	return Fixed(value, 0)
}

// Amount formats a total, such as miles or sector-hours: whole from 100 up,
// and to a tenth below that.
func Amount[Number ~float64](value Number) string {
	if math.Abs(float64(value)) >= 100 {
		return Fixed(float64(value), 0)
	}
	return strings.TrimSuffix(Fixed(float64(value), 1), ".0")
}

// Plus puts a plus before a formatted number that is over zero.
func Plus(number string) string {
	if strings.HasPrefix(number, "−") || !strings.ContainsAny(number, "123456789") {
		return number
	}
	return "+" + number
}

// Count formats a whole number.
func Count(n int) string { return Fixed(float64(n), 0) }

// Exact formats a setting with all its digits.
func Exact[Number ~float64](value Number) string {
	return strconv.FormatFloat(float64(value), 'f', -1, 64)
}

// Percent formats part as a share of whole, which is not zero.
func Percent(part, whole int) string { return Fixed(100*float64(part)/float64(whole), 1) + "%" }

// NM formats a total distance.
func NM(distance unit.NM) string { return Amount(distance) + " NM" }

// Minutes formats a total time.
func Minutes(time unit.Seconds) string { return Amount(time/unit.Minute) + " min" }

// Fuel formats a mass given in kilograms, to the kilogram.
func Fuel[Kilograms ~float64](mass Kilograms) string { return Fixed(float64(mass), 0) + " kg" }

// Level formats an altitude as a flight level.
func Level(altitude unit.Feet) string { return "FL" + Exact(altitude/unit.FL) }

// WithUnit puts a unit, if there is one, after a number. The euro's sign goes before the digits.
func WithUnit(number, unit string) string {
	if i := strings.IndexAny(number, "0123456789"); unit == "€" && i >= 0 {
		return number[:i] + unit + number[i:]
	}
	if unit == "" || unit == "%" || unit == "°" {
		return number + unit
	}
	return number + " " + unit
}
