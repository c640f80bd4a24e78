package grib

import (
	"fmt"
	"math"
)

// On a projected or rotated grid, u and v may run along the grid's own axes
// instead of east and north. Remapping moves the points and does not turn the
// wind, so the command that we advise for such a grid turns it first.

// alongAxes is the flag, of table 3.3, that says so.
const alongAxes = 0x08

// bearing is a formula of cdo for the true bearing of a grid's y axis at each
// point, in radians. It is empty where u and v run east and north.
type bearing string

// onCone is the bearing on a conformal conic projection with two standard
// parallels. The polar stereographic projection has both at its pole.
func onCone(meridian, parallel1, parallel2 float64) bearing {
	a, b := parallel1*math.Pi/180, parallel2*math.Pi/180
	cone := math.Sin(a)
	if math.Abs(a-b) > 1e-6 {
		cone = math.Log(math.Cos(a)/math.Cos(b)) / math.Log(math.Tan(math.Pi/4+b/2)/math.Tan(math.Pi/4+a/2))
	}
	return bearing(fmt.Sprintf("rad(%.5g*(mod(clon(u)+%.6g,360)-180))", cone, 900-meridian))
}

// onPolarPlane is the bearing on a polar stereographic projection, whose centre
// flag (table 3.5) names its pole.
func onPolarPlane(meridian float64, centre int64) bearing {
	if centre&0x80 != 0 {
		return onCone(meridian, -90, -90)
	}
	return onCone(meridian, 90, 90)
}

// onRotatedGrid is the bearing of the great circle away from the grid's southern pole.
func onRotatedGrid(poleLon, poleLat float64) bearing {
	return bearing(fmt.Sprintf("atan2(sin(%[1]s),%.5[3]f*cos(%[2]s)+sin(%[2]s)*cos(%[1]s))",
		fmt.Sprintf("rad(clon(u)+%.6g)", 720-poleLon), "rad(clat(u))", -math.Tan(poleLat*math.Pi/180)))
}

func bearing1(g octets) bearing {
	if g.uint(17, 1)&alongAxes == 0 {
		return ""
	}
	degrees := func(first int) float64 { return float64(g.int(first, 3)) / 1e3 }
	switch g.uint(6, 1) {
	case 3:
		return onCone(degrees(18), degrees(29), degrees(32))
	case 5:
		return onPolarPlane(degrees(18), g.uint(27, 1))
	case 10, 14:
		return onRotatedGrid(degrees(36), degrees(33))
	}
	return ""
}

func bearing2(g octets) bearing {
	degrees := func(first int) float64 { return float64(g.int(first, 4)) / 1e6 }
	switch template := g.uint(13, 2); {
	case template == 30 && g.uint(47, 1)&alongAxes != 0:
		return onCone(degrees(52), degrees(66), degrees(70))
	case template == 20 && g.uint(47, 1)&alongAxes != 0:
		return onPolarPlane(degrees(52), g.uint(64, 1))
	case (template == 1 || template == 41) && g.uint(55, 1)&alongAxes != 0:
		return onRotatedGrid(degrees(77), degrees(73))
	}
	return ""
}

const onlyRegular = "only a regular grid of longitude and latitude is read"

func refuseGrid(name string, yAxis bearing) error {
	if yAxis == "" {
		return fmt.Errorf("its grid is %s, and %s: convert it with: cdo remapbil,r720x361 IN OUT", name, onlyRegular)
	}
	return fmt.Errorf("its grid is %s, and %s. Its wind runs along that grid's axes, and must be turned too: convert it with: "+
		"cdo --eccodes remapbil,r720x361 -aexpr,'_a=%s;_u=u;u=cos(_a)*_u+sin(_a)*v;v=cos(_a)*v-sin(_a)*_u' IN turned.grib && grib_set -s uvRelativeToGrid=0 turned.grib OUT",
		name, onlyRegular, yAxis)
}
