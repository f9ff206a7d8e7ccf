package flatzinc

import (
	"context"
	"fmt"
	"math"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/grow"
	"github.com/demonscope/demonscope/internal/base/source"
)

// MaxFileSize is the longest text that offsets can point into.
const MaxFileSize = math.MaxUint32

type reader struct {
	lexer
	*Model
	intervals         map[blocks.Range]int64
	pending, block    []value
	depth, maxNesting int
	unlisted          int64 // Variables made for arrays that do not list theirs.
	warned            map[string]bool
}

// Read checks a whole file, which may be in JSON. A fault in it is a [*source.Error].
func Read(ctx context.Context, file *source.File, maxNesting int) (*Model, error) {
	return readWith(ctx, file, maxNesting, newPredicates())
}

func readWith(ctx context.Context, file *source.File, maxNesting int, known predicates) (*Model, error) {
	if int64(len(file.Text)) > MaxFileSize {
		return nil, fmt.Errorf("%s: FlatZinc of more than 4 GiB is not supported", file.Name)
	}
	if isJSON(file) {
		var err error
		if file, err = fromJSON(file); err != nil {
			return nil, err
		}
	}
	r := &reader{
		lexer: lexer{file: file}, Model: &Model{file: file, symbols: map[string]value{}, predicates: known},
		intervals: map[blocks.Range]int64{}, maxNesting: maxNesting, warned: map[string]bool{},
	}
	r.next()
	for r.err == nil && r.goal.sense == "" {
		r.item()
		if ctx.Err() != nil {
			r.stop(context.Cause(ctx))
		}
	}
	if r.kind != endToken {
		r.unexpected("the end of the file after the solve item")
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.Model, nil
}

func (r *reader) item() {
	start := r.place()
	switch {
	case r.accept("constraint"):
		r.constraint(start)
	case r.accept("solve"):
		r.solve(start)
	case r.accept("predicate"): // Our own table has the types.
		for r.kind != endToken && r.text != ";" {
			r.next()
		}
	case r.kind == endToken:
		r.unexpected("a solve item")
	default:
		r.declaration(start)
	}
	r.expect(";")
}

func (r *reader) constraint(start place) {
	name := r.name()
	r.expect("(")
	c := item{args: r.list(")", false), place: start}
	if r.err != nil {
		return
	}
	c.predicate = r.resolve(name, c.args)
	notes := r.annotations()
	c.path, c.label, c.defines, c.hint = notes.path, notes.label, notes.defines, notes.hint
	r.constraints = grow.Append(r.constraints, c)
}

func (r *reader) solve(start place) {
	g := goal{place: start}
	for r.accept("::") {
		g.annotations = append(g.annotations, r.call(r.name()))
	}
	g.sense = r.text
	switch {
	case r.accept("satisfy"):
	case r.accept("minimize"), r.accept("maximize"):
		if g.objective = r.expression(false); g.objective.kind > boolKind {
			r.failAt(g.objective.at, "expected an integer objective, found %s", r.describe(g.objective))
		}
	default:
		r.unexpected("satisfy, minimize or maximize")
	}
	r.goal = g
}
