package solve

import (
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"atmsim/resolver/planar"
	"atmsim/traffic/unit"
)

// The picture's layout, in pixels.
const (
	pictureSide = 800
	margin      = 70
	titleHeight = 50
)

// palette is Okabe and Ito's, for any colour vision, less its yellow and red.
var palette = [...]string{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#000000"}

// SVGName is a file name for the picture, safe whatever the problem is called.
// It starts with the line number, since names may repeat.
func (s Solution) SVGName() string {
	safe := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '-' {
			return r
		}
		return '_'
	}, s.Name)
	return fmt.Sprintf("%03d-%.80s.svg", s.Line, safe)
}

// picture is an SVG under way, with its map from NM to pixels.
type picture struct {
	strings.Builder
	centre r2.Vec
	scale  float64
}

func (p *picture) printf(format string, values ...any) { fmt.Fprintf(p, format+"\n", values...) }

func (p *picture) pixel(at r2.Vec) (x, y float64) {
	return pictureSide/2 + (at.X-p.centre.X)*p.scale, titleHeight + pictureSide/2 - (at.Y-p.centre.Y)*p.scale
}

// WriteSVG draws a solution that has no Error: the routes, the paths, and each
// pair that passes with little or nothing to spare.
func (s Solution) WriteSVG(w io.Writer) error {
	paths := s.paths()
	p := frame(paths)
	var name strings.Builder
	if err := xml.EscapeText(&name, []byte(s.Name)); err != nil {
		return err
	}
	verdict := "feasible"
	if !s.Feasible {
		verdict = fmt.Sprintf("NOT feasible (pairs in conflict: %d)", len(s.Conflicts))
	}
	p.printf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="sans-serif" font-size="13">`, pictureSide, pictureSide+titleHeight)
	p.printf(`<title>%s</title><rect width="100%%" height="100%%" fill="white"/>`, &name)
	p.printf(`<text x="16" y="28" font-size="20">%s</text>`, &name)
	p.printf(`<text x="16" y="48">%s: %s, objective %.4g, %.0f evaluations</text>`, s.Solver, verdict, *s.Objective, s.Evaluations)
	for i, path := range paths {
		p.drawAircraft(i, s.U[i], path)
	}
	p.drawApproaches(s.flown)
	p.printf(`<text x="16" y="%d" fill="#555">Dot: start. Dashed: route. Circles, 5 NM wide: pairs at their closest, red if in conflict.</text>`, pictureSide+titleHeight-14)
	p.printf(`</svg>`)
	_, err := io.WriteString(w, p.String())
	return err
}

func (s Solution) paths() [][]r2.Vec {
	const pieces = 64
	paths := make([][]r2.Vec, len(s.U))
	for i := range paths {
		for k := range pieces + 1 {
			paths[i] = append(paths[i], s.flown.Position(i, s.flown.Duration(i)*unit.Seconds(k)/pieces))
		}
	}
	return paths
}

func frame(paths [][]r2.Vec) *picture {
	low, high := paths[0][0], paths[0][0]
	for _, path := range paths {
		for _, at := range path {
			low, high = r2.Vec{X: min(low.X, at.X), Y: min(low.Y, at.Y)}, r2.Vec{X: max(high.X, at.X), Y: max(high.Y, at.Y)}
		}
	}
	extent := max(high.X-low.X, high.Y-low.Y, 4*planar.Separation)
	return &picture{centre: r2.Scale(0.5, r2.Add(low, high)), scale: (pictureSide - 2*margin) / extent}
}

func (p *picture) drawAircraft(i int, u float64, path []r2.Vec) {
	x0, y0 := p.pixel(path[0])
	x1, y1 := p.pixel(path[len(path)-1])
	colour := palette[i%len(palette)]
	p.printf(`<path d="M%.1f %.1fL%.1f %.1f" stroke="#bbb" stroke-dasharray="4 4"/>`, x0, y0, x1, y1)
	p.printf(`<polyline fill="none" stroke="%s" stroke-width="1.6" points="`, colour)
	for _, at := range path {
		x, y := p.pixel(at)
		fmt.Fprintf(p, "%.1f,%.1f ", x, y)
	}
	p.printf(`"/><circle cx="%.1f" cy="%.1f" r="4" fill="%s"/>`, x0, y0, colour)
	// The label stands behind the start, clear of the path.
	sin, cos := math.Sincos(math.Atan2(y0-y1, x0-x1))
	p.printf(`<text x="%.1f" y="%.1f" text-anchor="middle">%d: %+.2f</text>`, x0+36*cos, y0+18*sin+4, i+1, u)
}

func (p *picture) drawApproaches(flown *planar.Problem) {
	const tight = 0.05 // NM to spare
	for k, pair := range flown.Pairs() {
		slack, colour := flown.Approach(k).Slack(), "#555"
		if slack > tight {
			continue
		}
		if slack < 0 {
			colour = "#e00"
		}
		for _, i := range [...]int{pair.I, pair.J} {
			x, y := p.pixel(flown.Position(i, flown.ClosestTime(k)))
			p.printf(`<circle cx="%.1f" cy="%.1f" r="%.2f" fill="%[4]s" fill-opacity="0.1" stroke="%[4]s" stroke-width="0.7"/>`, x, y, p.scale*planar.Separation/2, colour)
		}
	}
}
