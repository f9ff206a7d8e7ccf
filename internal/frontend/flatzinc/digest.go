package flatzinc

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
)

// The lines that a merge of several runs prints as one run would.
const (
	SolutionEnd   = solutionEnd
	SearchEnd     = searchEnd
	Unsatisfiable = unsatisfiable
)

// Sense is satisfy, minimize or maximize.
func (m *Model) Sense() string { return m.goal.sense }

// Digest is the same for models with the same variables, constraints, objective and outputs, wherever they were compiled.
func (m *Model) Digest() string {
	hash := sha256.New()
	d := digester{m, hash, map[int64]int{}}
	for _, v := range m.variables {
		d.write(v.kind, m.sets[v.domain])
	}
	for i := range m.constraints {
		d.write(m.constraints[i].predicate.name)
		for _, arg := range m.constraints[i].args {
			d.writeValue(arg)
		}
	}
	for _, o := range m.outputs {
		d.write(o.name, o.shape)
		d.writeValue(o.value)
	}
	d.write(m.goal.sense)
	d.writeValue(m.goal.objective)
	return hex.EncodeToString(hash.Sum(nil))
}

type digester struct {
	*Model
	hash io.Writer
	// written numbers the arrays so far, since many constraints may share a long one.
	written map[int64]int
}

func (d digester) write(parts ...any) { _, _ = fmt.Fprintln(d.hash, parts...) }

func (d digester) writeValue(v value) {
	switch {
	case v.kind == setKind && !v.isVar:
		d.write("set", d.sets[v.number])
	case v.kind != arrayKind:
		d.write(v.kind, v.isVar, v.number)
	case d.written[v.number] > 0:
		d.write("again", d.written[v.number])
	default:
		d.written[v.number] = len(d.written) + 1
		d.write("array", len(d.items(v)))
		for _, item := range d.items(v) {
			d.writeValue(item)
		}
	}
}
