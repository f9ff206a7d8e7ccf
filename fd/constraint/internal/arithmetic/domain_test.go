package arithmetic_test

import (
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd/constraint/internal/constrainttest"
	"github.com/demonscope/demonscope/fd/fdtest"
)

func TestDomainsConform(t *testing.T) {
	constrainttest.Conform(t, []constrainttest.Shape{
		{Pattern: `d in a..b \/ c`, Integers: 3, Consistency: fdtest.Domain},
		{Pattern: `b in inf..a`, Integers: 1, Consistency: fdtest.Domain},
		{Pattern: `a in_set [[-2|0],[3|sup]]`, Consistency: fdtest.Domain},
		{Pattern: `rest ins a..b`, Rest: 3, Integers: 2, Consistency: fdtest.Domain},
		{Pattern: `domain(rest,a,b)`, Rest: 3, Integers: 2, Consistency: fdtest.Domain},
		{Pattern: `domain([a,b], \ (1..2) /\ (0..5))`, Usual: blocks.Range{Max: 3}, Consistency: fdtest.Domain},
	})
}

func TestADomainRejectsIllFormedArguments(t *testing.T) {
	constrainttest.Reject(t, map[string]string{
		"a in 1..b":     "an integer or sup",
		"a in [1,2]":    `a domain such as 1..3\/5`,
		"a in_set 1..2": "a set such as [[1|3],[5|sup]]",
		"a ins 1..2":    "a list",
	})
}
