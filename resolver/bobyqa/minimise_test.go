package bobyqa

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/functions"

	"atmsim/internal/testenv"
	"atmsim/resolver"
)

func filled(n int, value float64) []float64 { return slices.Repeat([]float64{value}, n) }

func TestStandardBoundedFunctions(t *testing.T) {
	rosenbrock := functions.ExtendedRosenbrock{}.Func
	// reference is the count of NLopt 2.7.1's BOBYQA, from the same start and radii.
	for name, c := range map[string]struct {
		f             func([]float64) float64
		start         []float64
		lo, hi, least float64
		reference     int
	}{
		"Rosenbrock 2":             {rosenbrock, []float64{-1.2, 1}, -2, 2, 0, 167},
		"Rosenbrock 2 on a bound":  {rosenbrock, []float64{-1.2, 0}, -2, 0.5, 0.25, 82},
		"Rosenbrock 6":             {rosenbrock, filled(6, -1), -2, 2, 0, 533},
		"Rosenbrock 10 on a bound": {rosenbrock, filled(10, -1), -2, 0.8, 6.0010163946, 729},
		"Wood":                     {functions.Wood{}.Func, []float64{-3, -1, -3, -1}, -10, 10, 0, 735},
		"Beale":                    {functions.Beale{}.Func, []float64{1, 1}, -4.5, 4.5, 0, 125},
		"Powell singular":          {functions.ExtendedPowellSingular{}.Func, []float64{3, -1, 0, 1}, -4, 5, 0, 684},
	} {
		calls, least := 0, math.Inf(1)
		stop := minimise(task{
			f: func(x []float64) float64 {
				if slices.Min(x) < c.lo || slices.Max(x) > c.hi {
					t.Fatalf("%s: %v is out of bounds", name, x)
				}
				calls, least = calls+1, min(least, c.f(x))
				return c.f(x)
			},
			start: c.start, lo: filled(len(c.start), c.lo), hi: filled(len(c.start), c.hi),
			firstRadius: 0.2, lastRadius: 1e-6, budget: 5000,
		})
		t.Logf("%s: %d calls, against %d", name, calls, c.reference)
		if stop != resolver.Converged || math.Abs(least-c.least) > 1e-7 || calls > 2*c.reference {
			t.Errorf("%s: %s at %v after %d calls, want %v", name, stop, least, calls, c.least)
		}
	}
}

func TestStopsAtItsBudget(t *testing.T) {
	calls := 0
	stop := minimise(task{
		f:     func(x []float64) float64 { calls++; return functions.Wood{}.Func(x) },
		start: filled(4, -3), lo: filled(4, -3), hi: filled(4, 3), firstRadius: 0.2, lastRadius: 1e-6, budget: 50,
	})
	if stop != resolver.BudgetSpent || calls != 50 {
		t.Errorf("%s after %d calls", stop, calls)
	}
}

// leastChange solves the interpolation system outright: it returns the Hessian of
// least Frobenius norm whose quadratic takes the values at the points.
func leastChange(t *testing.T, points [][]float64, values []float64) *mat.Dense {
	t.Helper()
	m, n := len(points), len(points[0])
	system := mat.NewSymDense(m+n+1, nil)
	for k, y := range points {
		for j, z := range points {
			system.SetSym(k, j, math.Pow(floats.Dot(y, z), 2)/2)
		}
		for i, x := range append([]float64{1}, y...) {
			system.SetSym(k, m+i, x)
		}
	}
	var weights mat.VecDense
	testenv.Check(t, weights.SolveVec(system, mat.NewVecDense(m+n+1, slices.Concat(values, filled(n+1, 0)))))
	hessian := mat.NewDense(n, n, nil)
	for k, y := range points {
		hessian.RankOne(hessian, weights.AtVec(k), mat.NewVecDense(n, y), mat.NewVecDense(n, y))
	}
	return hessian
}

func TestUpdatesInterpolateWithTheLeastChange(t *testing.T) {
	const n = 4
	random := rand.New(rand.NewPCG(1, 1))
	m := model{base: filled(n, 0)}
	f := func(y []float64) float64 {
		x := floats.AddTo(filled(n, 0), m.base, y)
		return math.Sin(x[0]*x[1]) + math.Cos(x[2]-x[3]) + x[0]*x[3]
	}
	m.interpolate(filled(n, 0.5), []float64{-0.5, 1, -0.5, 1}, f)
	for round := range 60 {
		if round%10 == 9 {
			m.keepBaseNear(0)
		}
		step := filled(n, 0)
		for i := range step {
			step[i] = random.NormFloat64() / 2
		}
		e, point := m.effectOf(step), floats.AddTo(filled(n, 0), m.centre(), step)
		k, misses := m.leastUseful(e, m.centre(), 1, m.best), filled(2*n+1, 0)
		misses[k] = f(point) - m.values[m.best] - m.change(step)
		want := mat.DenseCopyOf(m.hessian)
		m.replace(k, step, f(point), e)
		if want.Add(want, leastChange(t, m.points, misses)); !mat.EqualApprox(m.hessian, want, 1e-7) {
			t.Fatalf("round %d: Hessian\n%v\nwant\n%v", round, mat.Formatted(m.hessian), mat.Formatted(want))
		}
		for k, y := range m.points {
			if got := m.values[m.best] + m.change(floats.SubTo(step, y, m.centre())); math.Abs(got-f(y)) > 1e-7 {
				t.Fatalf("round %d: the model is %v at point %d, want %v", round, got, k, f(y))
			}
		}
	}
}

func TestTrustStepDescendsInsideBallAndBox(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for draw := range 2000 {
		n := 1 + draw%6
		q, room := quadratic{filled(n, 0), mat.NewDense(n, n, nil)}, box{filled(n, 0), filled(n, 0)}
		for i := range n {
			q.gradient[i], room.lo[i], room.hi[i] = random.NormFloat64(), min(random.NormFloat64()-1, 0), random.Float64()
			for j := range i + 1 {
				q.hessian.Set(i, j, random.NormFloat64())
				q.hessian.Set(j, i, q.hessian.At(i, j))
			}
		}
		step, _ := trustStep(&q, room, 1)
		for i, d := range step {
			if !(d >= room.lo[i]-1e-9 && d <= room.hi[i]+1e-9) {
				t.Fatalf("draw %d: step %v leaves %v", draw, step, room)
			}
		}
		if floats.Norm(step, 2) > 1+1e-9 || q.change(step) >= 0 && room.projectedSquare(q.gradient) > 0 {
			t.Fatalf("draw %d: step %v changes the model by %v", draw, step, q.change(step))
		}
	}
}
