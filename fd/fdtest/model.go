package fdtest

import (
	"context"
	"reflect"
	"runtime"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
)

// A model is a case in a store. Its variables start with open domains.
type model struct {
	testCase
	store *fd.Store
	vars  []fd.Var
	args  []blocks.Term
	// builtIn says that the constraint is one of package constraint's, so the oracle must know its inner ones.
	builtIn bool
}

func (c testCase) newModel(a *auditor) *model {
	if a == nil {
		return c.modelWith(fd.Options{})
	}
	a.model = c.modelWith(fd.Options{Handler: a})
	return a.model
}

func (c testCase) modelWith(options fd.Options) *model {
	m := &model{testCase: c, store: fd.NewStore(options)}
	for i := range c.domains {
		m.vars = append(m.vars, m.store.NewVar(variableName(i)))
	}
	for _, arg := range c.args {
		if arg.variable == constant {
			m.args = append(m.args, blocks.Int(arg.value))
		} else {
			m.args = append(m.args, m.vars[arg.variable].Term())
		}
	}
	return m
}

// subjectFile marks the constraint under test, and its inner ones, in the trace.
const subjectFile = "the constraint under test"

func (m *model) post() {
	c := m.spec.Post(m.args)
	c.Origin = blocks.Origin{File: subjectFile}
	m.builtIn = isBuiltIn(c)
	m.store.Post(c)
}

// isBuiltIn goes by the code that posts a constraint, since a user's may have the same name as one of ours.
func isBuiltIn(c fd.Constraint) bool {
	poster := runtime.FuncForPC(reflect.ValueOf(c.Post).Pointer()).Name()
	return strings.HasPrefix(poster, reflect.TypeFor[constraint.Relation]().PkgPath()+"/")
}

func (m *model) narrow() {
	for i, x := range m.vars {
		m.store.Post(constraint.In(x, m.domains[i]))
	}
}

// current returns the domains, or nil if the store has failed.
func (m *model) current() []blocks.Set {
	if m.store.Failed() {
		return nil
	}
	domains := make([]blocks.Set, len(m.vars))
	for i, x := range m.vars {
		domains[i] = x.Domain()
	}
	return domains
}

func (m *model) search(options ...search.Option) (found [][]int64, err error) {
	for solution, err := range search.Solutions(context.Background(), m.store, m.vars, options...) {
		if err != nil {
			return nil, err
		}
		found = append(found, solution.Values)
	}
	return found, nil
}
