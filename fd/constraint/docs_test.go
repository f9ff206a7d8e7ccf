package constraint

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/fd"
)

func TestTheManualListsEveryConstraintAndMethod(t *testing.T) {
	data, err := os.ReadFile("../../docs/constraints.md")
	if err != nil {
		t.Fatal(err)
	}
	manual := string(data)
	for _, d := range Definitions() {
		if !strings.Contains(manual, d.Functor) {
			t.Errorf("%s is missing", d.Functor)
		}
	}
	rows := slices.Collect(strings.Lines(manual))
	for _, demonType := range []*fd.DemonType{
		binaryEqualType, binaryNotEqualType, binaryLessEqualType, ternaryEqualType, linearEqualType, linearNotEqualType, linearLessEqualType,
		reifiedMemberType, reifiedBinaryType, reifiedLinearType, gateType, absType, allDifferentType, allDistinctType, elementType,
		timesOperation.demonType, squareOperation.demonType, quoOperation.demonType, divOperation.demonType, remOperation.demonType,
		modOperation.demonType, powerOperation.demonType, minOperation.demonType, maxOperation.demonType,
	} {
		for _, rule := range demonType.Methods {
			describes := func(row string) bool {
				return strings.HasPrefix(row, fmt.Sprintf("| `%s` | %s |", rule.Name, rule.Sentence)) && strings.Contains(row, "`"+demonType.Name+"`")
			}
			if rule.Name != "" && !slices.ContainsFunc(rows, describes) {
				t.Errorf("no row has | `%s` | %s | `%s`", rule.Name, rule.Sentence, demonType.Name)
			}
		}
	}
}
