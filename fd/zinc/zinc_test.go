package zinc_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/fd/zinc"
	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

const plan = `enum Job = {Cut, Weld, Paint};
int: deadline;
array[Job] of int: hours = [2, 3, 1];
array[Job] of var 0..20: start;
array[1..2, 1..2] of var 0..9: grid;
var 0..20: finish;
constraint :: "deadline" finish <= deadline;
constraint :: "weld after cut" start[Cut] + hours[Cut] <= start[Weld];
constraint start[Weld] + hours[Weld] <= start[Paint];
constraint start[Paint] + hours[Paint] <= finish;
constraint start[Cut] = 0;
solve :: int_search(start, input_order, indomain_max) minimize finish;
output ["done"];
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func text(name, content string) zinc.File { return zinc.File{Name: name, Text: []byte(content)} }

func TestMiniZincIsSolvedAndExplainedInItsOwnLines(t *testing.T) {
	testenv.MiniZinc(t)
	store := fd.NewStore(fd.Options{})
	model := must(zinc.Load(t.Context(), store, text("plan.mzn", plan), text("data.json", `{"deadline": 9}`)))
	weld := must(model.Var("start[ Weld ]"))
	store.Post(constraint.Ne(weld, 2))
	result := must(search.Solve(t.Context(), store, append(model.Search(), search.Threads(2))...))
	if starts := result.Values(must(model.Array("start"))); result.Status != search.Optimal || result.Objective != 7 || !slices.Equal(starts, []int64{0, 3, 6}) {
		t.Errorf("it is %v at %d with %v", result.Status, result.Objective, starts)
	}
	if grid := must(model.Array("grid")); len(grid) != 4 || grid[1] != must(model.Var("grid[1,2]")) {
		t.Errorf("the grid is %v", grid)
	}
	if _, err := model.Var("finsh"); err == nil || !strings.Contains(err.Error(), "did you mean finish?") {
		t.Errorf("a wrong name gives %v", err)
	}
	verdict := must(explain.WhyNot(t.Context(), result, constraint.Eq(weld, 8), explain.WhyNotOptions{}))
	if said := verdict.String(); !verdict.Forbidden || !strings.Contains(said, "plan.mzn:9") {
		t.Errorf("why not gives\n%s", said)
	}
}

func TestAModelIsLoadedFromTheDisk(t *testing.T) {
	testenv.MiniZinc(t)
	store := fd.NewStore(fd.Options{})
	model := must(zinc.Load(t.Context(), store, zinc.File{Name: "../../examples/workshop.mzn"}))
	result := must(search.Solve(t.Context(), store, model.Search()...))
	if finish := result.Value(must(model.Var("finish"))); result.Status != search.Optimal || finish != result.Objective || len(must(model.Array("start"))) != 15 {
		t.Errorf("it is %v at %d, and finishes at %d", result.Status, result.Objective, finish)
	}
}

func TestFlatZincIsPostedWholeAfterAFailure(t *testing.T) {
	store := fd.NewStore(fd.Options{})
	model := must(zinc.Load(t.Context(), store, text("two.fzn", `var 1..3: x :: output_var;
var 1..3: y :: output_var;
constraint int_le(4, x);
constraint int_le(4, y);
solve :: dance satisfy;`)))
	result := must(search.Solve(t.Context(), store, model.Search()...))
	diagnosis := must(explain.ConflictOf(t.Context(), result, explain.ConflictOptions{Repair: true}))
	if result.Status != search.Infeasible || len(diagnosis.Repair.Drop) != 2 {
		t.Errorf("it is %v, and\n%v", result.Status, diagnosis)
	}
	if len(model.Warnings) != 1 || !strings.Contains(model.Warnings[0], "two.fzn:5") {
		t.Errorf("the warnings are %q", model.Warnings)
	}
}

func TestBadFilesAreRefusedWithTheirPlace(t *testing.T) {
	testenv.MiniZinc(t)
	for want, files := range map[string][]zinc.File{
		"ends in .mzn or .fzn":    {text("model.pl", "")},
		"takes no data":           {text("a.fzn", ""), text("a.dzn", "")},
		"ends in .dzn, .json":     {text("a.mzn", ""), text("a.mpc", "")},
		"absent.mzn":              {{Name: "absent.mzn"}},
		"a.fzn:2":                 {text("a.fzn", "var 1..3: x;\nconstraint int_le(x, z);\nsolve satisfy;")},
		"b.fzn:2":                 {text("b.fzn", "var int: x;\nconstraint int_pow(10, 30, x);\nsolve satisfy;")},
		"undefined identifier `y": {text("a.mzn", "var 1..3: x;\nconstraint x < y;")},
	} {
		if _, err := zinc.Load(t.Context(), fd.NewStore(fd.Options{}), files[0], files[1:]...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
