package job

import (
	"fmt"
	"strings"

	"atmsim/internal/memory"
)

// busyWith records what the job is doing, for the message if memory runs out.
func (r *run) busyWith(task memory.Task) {
	task.Scratch = []byte(r.draft.scratch())
	memory.Begin(task)
}

func (s *Spec) loading() memory.Task {
	var names []string
	for _, source := range s.Sources() {
		names = append(names, source.Name)
	}
	const most = 6 // names in a message
	if len(names) > most {
		names = append(names[:most-1], fmt.Sprintf("%d other files", len(names)-most+1))
	}
	task := memory.Task{Doing: "reading " + strings.Join(names, ", "), Remedy: "cut the input down, as --crossing does to a region"}
	if len(names) == 0 {
		task.Doing = "making the built-in day"
	}
	return s.withGrowth(task)
}

func (s *Spec) simulating(flights int) memory.Task {
	day := "the built-in day"
	if len(s.Traffic) > 0 {
		day = s.Traffic[0].Name
	}
	return s.withGrowth(memory.Task{
		Doing:  fmt.Sprintf("simulating the %d flights of %s", flights, day),
		Remedy: "give fewer flights or a smaller --region (conflicts grow with the square of the flights that share a path)",
	})
}

func (s *Spec) withGrowth(task memory.Task) memory.Task {
	if s.WhatIf.Growth > 1 {
		task.Doing, task.Remedy = fmt.Sprintf("%s at --growth %g", task.Doing, s.WhatIf.Growth), "lower --growth"
	}
	return task
}
