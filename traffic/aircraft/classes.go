package aircraft

import (
	"slices"
	"strings"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// unknownType stands in where nothing is known: it is the commonest type in Europe.
const unknownType = "A320"

// standInFor returns the built-in type for a flight whose own is unknown. An
// airliner is slow only for the last minutes of its approach, so a flight that is
// slow for longer, or slower than any approach, is of a light aircraft. The
// speeds, over the ground, are assumptions.
func standInFor(f traffic.Flight) string {
	if len(f.Points) < 2 {
		return unknownType
	}
	duration := f.Period().Duration()
	switch speed := unit.Knots(float64(f.Length()) / float64(duration/unit.Hour)); {
	case speed >= 190 || speed >= 110 && duration < 10*unit.Minute:
		return unknownType
	case slices.ContainsFunc(f.Points, func(p traffic.Point) bool { return p.Alt > 15_000 }):
		return unknownType
	}
	return "C172"
}

// variants leads from a designator to the built-in type of the same family
// that is nearest in mass and engines.
var variants = byDesignator(map[string]string{
	"A20N": "A19N",
	"A332": "A338",
	"A333": "A339",
	"A343": "A342",
	"A359": "A35K",
	"BCS3": "BCS1",
	"B737": "B733 B734 B735 B736",
	"B38M": "B37M B39M B3XM",
	"B744": "B741 B742 B743 B748",
	"B752": "B753",
	"B763": "B762 B764",
	"B772": "B773",
	"B77W": "B77L",
	"B789": "B78X",
	"CRJ9": "CRJ7 CRJX",
	"E145": "E135 E35L E45X",
	"E75S": "E170 E175 E75L",
	"E190": "E195",
	"RJ85": "B461 B462 B463 RJ1H RJ70",
	"CL35": "CL30",
	"FA7X": "FA8X",
	"AT76": "AT72 AT73 AT75",
	"BE20": "B350 BE30",
})

// classes leads from a designator to the built-in type that stands in for its
// class. The grouping, by kind of engine and mass, is an assumption.
var classes = byDesignator(map[string]string{
	// Very large and large wide-bodies.
	"B744": "A124 A225 B74S C5M",
	"B77W": "A345 A346 B778 B779",
	"A343": "C17 DC10 IL96 L101 MD11",
	"B763": "A306 A30B A310 A337 A3ST A400 IL62 IL76 K35R",
	// Narrow-bodies and regional jets.
	"B752": "T154 T204",
	"A320": "B721 B722 B732 C919 E390 MD81 MD82 MD83 MD87 MD88 MD90",
	"BCS3": "E290 E295",
	"E190": "A148 A158 AJ27 B712 DC93 F100 F70 SU95",
	"E145": "CRJ1 CRJ2 J328",
	// Large, medium and light business jets.
	"FA7X": "C750 FA6X GA5C GA6C GA7C GA8C GL5T GL7T GLEX GLF4 GLF5 GLF6",
	"CL35": "C680 C68A C700 CL60 E545 E550 F2TH F900 FA50 G280 GALX H25B H25C HA4T",
	"C56X": "ASTR BE40 C25A C25B C25C C25M C501 C510 C525 C550 C551 C55B C560 C650 E50P E55P EA50 FA10 FA20 G150 HDJT " +
		"LJ31 LJ35 LJ40 LJ45 LJ55 LJ60 LJ70 LJ75 PC24 PRM1 SF50",
	// Fast, regional and light turboprops.
	"DH8D": "AN12 C130 C160 C27J C30J SB20",
	"AT76": "AN24 AN26 AT43 AT44 AT45 AT46 ATP C295 CN35 D328 DH8A DH8B DH8C E120 F27 F50 JS41 SF34",
	"BE20": "B190 BE10 BE99 BE9L C208 C425 C441 D228 DHC6 F406 JS31 JS32 L410 P180 P46T PAY2 PAY3 PC12 PC6T SW3 SW4 TBM7 TBM8 TBM9 " +
		"AC90 BE9T C10T DHC7 E110 EPIC KODI M600 M700 MU2 PAY1 PAY4 PC21 PC7 PC9 TEX2 TUCA " +
		// Turbine helicopters, which have engines of that size.
		"A109 A119 A139 A169 A189 AS32 AS3B AS50 AS55 AS65 B06 B105 B212 B407 B412 B429 B505 BK17 EC20 EC25 EC30 EC35 EC45 EC55 EC75 " +
		"EXPL GAZL H160 H500 H60 NH90 PUMA S76 S92 TIGR",
	// Light piston aircraft, piston helicopters, microlights and gliders.
	"C172": "BE33 BE35 BE36 C150 C152 C182 C206 C210 DA20 DA40 DA42 DR40 DV20 M20P P28A P28R PA28 PA32 SR20 SR22 TB20 TOBA " +
		"AA5 AT3 BE55 BE58 BE76 C162 C177 C180 C185 C207 C310 C340 C42 C421 C72R C77R C82R CP10 CRUZ DA50 DA62 DIMO DR22 DR30 E300 EV97 FDCT G115 G120 " +
		"HR20 M20T MCR1 P06T P208 P210 P28B P28T P32R P32T P68 PA18 PA24 PA27 PA31 PA34 PA38 PA44 PA46 PIVI RALL RV10 RV6 RV7 RV8 S22T SF25 SIRA T206 T210 " +
		"TAMP TB21 TRIN VL3 WT9 G2CA H269 R22 R44 R66 GLID GYRO ULAC",
})

func byDesignator(groups map[string]string) map[string]string {
	to := map[string]string{}
	for builtin, list := range groups {
		for designator := range strings.FieldsSeq(list) {
			to[designator] = builtin
		}
	}
	return to
}
