package prolog

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/surface"
)

func TestThePredicatesAreAsRecorded(t *testing.T) {
	m := New(context.Background(), Options{})
	defer m.Close()
	m.loadWholeLibrary()
	var offered []string
	for _, library := range []*module{m.system, m.sicstus} {
		for key, p := range library.predicates {
			if name := key.name.String(); p.definition != nil && !strings.HasPrefix(name, "$") {
				offered = append(offered, fmt.Sprintf("%s/%d", name, key.arity))
			}
		}
	}
	for name := range m.libraryDirectives {
		offered = append(offered, "library("+name+")")
	}
	surface.Check(t, "prolog", offered)
}
