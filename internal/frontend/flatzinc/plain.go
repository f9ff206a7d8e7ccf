package flatzinc

import "slices"

// SearchesPlainly reports whether a run follows the model's search annotation without learning, and was not told to.
func (m *Model) SearchesPlainly(options *Options) bool {
	return !options.FreeSearch && (options.Threads < 2 || !m.goal.optimizes()) && options.Learning == FreeLearning && slices.ContainsFunc(m.goal.annotations, func(annotation value) bool {
		return annotation.kind == callKind && slices.Contains([]string{"int_search", "bool_search", "seq_search"}, m.calls[annotation.number].name)
	})
}
