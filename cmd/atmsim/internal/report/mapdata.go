package report

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"atmsim/sim/runfolder"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

type areaData struct {
	Code    string       `json:"code"`
	Volumes []volumeData `json:"volumes"`
}

type volumeData struct {
	Shape    orb.MultiPolygon `json:"shape"`
	Floor    unit.Feet        `json:"floor"`
	Ceiling  unit.Feet        `json:"ceiling"`
	Subtract bool             `json:"subtract"`
	Part     int              `json:"part"`
}

func newAreaData(a airspace.Area) areaData {
	return areaData{a.Code, mapSlice(a.Volumes, func(v airspace.Volume) volumeData {
		return volumeData{v.Shape, v.Floor, v.Ceiling, v.Subtract, v.Part}
	})}
}

// sketchTolerance is how far, in degrees, an outline that is only drawn may be
// off: about 200 m.
const sketchTolerance = 0.002

// newSketchData thins an area that the page draws, and never measures.
func newSketchData(a airspace.Area) areaData {
	data := newAreaData(a)
	for i, v := range data.Volumes {
		shape := v.Shape.Clone()
		for _, polygon := range shape {
			for k, ring := range polygon {
				if thin := simplify.DouglasPeucker(sketchTolerance).Ring(ring.Clone()); len(thin) > 3 {
					ring = thin
				}
				polygon[k] = mapSlice(ring, sketchPoint)
			}
		}
		data.Volumes[i].Shape = shape
	}
	return data
}

func sketchPoint(p orb.Point) orb.Point { return orb.Point{round(p[0], 3), round(p[1], 3)} }

// round keeps that many decimals, as digits that nobody reads fill a page.
func round[Number ~float64](value Number, decimals int) Number {
	scale := math.Pow10(decimals)
	return Number(math.Round(float64(value)*scale) / scale)
}

// rerouteData is what a what-if change did to one flight.
type rerouteData struct {
	// Flight is −1 for one that a later change removed. Only that has a Name.
	Flight  int                   `json:"flight"`
	Name    string                `json:"name,omitempty"`
	Change  runfolder.RouteChange `json:"change"`
	Trapped bool                  `json:"trapped,omitempty"`
	Start   float64               `json:"start"`
	Added   unit.NM               `json:"added"`
	Time    unit.Seconds          `json:"time"`
	Fuel    unit.Kilograms        `json:"fuel"`
	Before  []orb.Point           `json:"before,omitempty"`
	After   []orb.Point           `json:"after,omitempty"`
}

// drawnRoutes is how many routes of one change and outcome the page draws. The
// file has the largest first, and more would only blacken the map.
const drawnRoutes = 500

func (x *flightIndex) reroutes(rows []runfolder.Reroute) []rerouteData {
	drawn := map[string]int{}
	return mapSlice(rows, func(r runfolder.Reroute) rerouteData {
		data := rerouteData{
			Change: r.Change, Trapped: r.Outcome != runfolder.Rerouted, Start: math.Floor(float64(r.Start)),
			Added: r.Added, Time: r.Delay, Fuel: r.AddedFuel,
		}
		var kept bool
		if data.Flight, kept = x.byID[r.FlightID]; !kept {
			data.Flight, data.Name = -1, r.FlightID
		}
		if kind := string(r.Change) + string(r.Outcome); drawn[kind] < drawnRoutes {
			drawn[kind]++
			data.Before, data.After = mapSlice(r.Before, sketchPoint), mapSlice(r.After, sketchPoint)
		}
		return data
	})
}

// windData is the wind at one time and altitude. Each arrow is a longitude, a
// latitude, and the knots that blow to the east and to the north.
type windData struct {
	Time   float64      `json:"time"`
	Alt    unit.Feet    `json:"alt"`
	Arrows [][4]float64 `json:"arrows"`
}

func newWindData(samples []runfolder.WindSample) []windData {
	layers := []windData{}
	for i, s := range samples {
		if i == 0 || s.Time != samples[i-1].Time || s.Alt != samples[i-1].Alt {
			layers = append(layers, windData{Time: float64(s.Time), Alt: s.Alt})
		}
		last := &layers[len(layers)-1]
		last.Arrows = append(last.Arrows, [4]float64{round(s.Pos[0], 2), round(s.Pos[1], 2), math.Round(float64(s.East)), math.Round(float64(s.North))})
	}
	return layers
}
