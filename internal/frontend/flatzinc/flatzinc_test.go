package flatzinc

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
)

func solveWithin(ctx context.Context, text string, options Options) (string, Result, error) {
	m, err := Read(ctx, &source.File{Name: "m.fzn", Text: text}, 100)
	if err != nil {
		return "", Result{}, err
	}
	return solveModel(ctx, m, options)
}

func solveModel(ctx context.Context, m *Model, options Options) (string, Result, error) {
	var output strings.Builder
	options.Output, options.Warnings, options.Solutions = &output, &output, max(options.Solutions, 1)
	result, err := m.Solve(ctx, options)
	return output.String(), result, err
}

func solveText(text string, options Options) (string, Result, error) {
	return solveWithin(context.Background(), text, options)
}

func read(t *testing.T, text string) *Model {
	t.Helper()
	m, err := Read(t.Context(), &source.File{Name: "m.fzn", Text: text}, 100)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestOutput(t *testing.T) {
	const best = "var 1..3: x :: output_var; solve :: int_search([x], input_order, indomain_min) maximize x;"
	const three = "var 1..3: x :: output_var; solve satisfy;"
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{three, Options{}, "x = 1;\n----------\n"},
		{three, Options{Solutions: 2}, "x = 1;\n----------\nx = 2;\n----------\n"},
		{three, Options{Solutions: 4}, "x = 1;\n----------\nx = 2;\n----------\nx = 3;\n----------\n==========\n"},
		{best, Options{}, "x = 3;\n----------\n==========\n"},
		{best, Options{Intermediate: true}, "x = 1;\n----------\nx = 2;\n----------\nx = 3;\n----------\n==========\n"},
		{"solve minimize 3;", Options{}, "----------\n==========\n"},
		{"var 1..9: x; var 4..5: y :: output_var = x; var 1..3: z :: output_var = 2; solve satisfy;", Options{}, "y = 4;\nz = 2;\n----------\n"},
		{"var 1..3: z = 7; solve satisfy;", Options{}, unsatisfiable},
		{"var int: x :: output_var; constraint int_lt(x, -0x10); solve maximize x;", Options{}, "x = -17;\n----------\n==========\n"},
		{"var -9223372036854775807..9223372036854775807: x :: output_var; constraint int_times(x, x, 0o31); solve minimize x;", Options{}, "x = -5;\n----------\n==========\n"},
		{`predicate p(array [int] of var int: x, set of int: s); % A comment; with "quotes
		  array [1..2] of set of int: sets = [1..2, {}]; float: f = 1.5e-3; var bool: b;
		  array [1..4] of var bool: grid :: output_array([0..1, 3..4]) = [b, true, false, b];
		  array [1..0] of var int: empty :: output_array([1..0]) = [];
		  array [1..2] of var 5..6: old :: output_array([1..2]);
		  constraint int_lt(old[2], old[1]) :: mzn_path("a \"b\" \\");
		  solve satisfy;`, Options{},
			"empty = array1d(1..0, []);\ngrid = array2d(0..1, 3..4, [false, true, false, false]);\nold = array1d(1..2, [6, 5]);\n----------\n"},
		{"var 1..2: x :: odd;\nvar 1..2: y :: odd; solve :: int_search([x], best, indomain_max) :: lns(x, 3) :: restart_luby(0) satisfy;", Options{},
			"m.fzn:1:16: warning: ignoring the unknown annotation odd\nm.fzn:2:46: warning: using input_order for the unknown annotation best\n" +
				"m.fzn:2:69: warning: ignoring the unknown annotation lns\nm.fzn:2:82: warning: ignoring restart_luby, whose arguments are not what it takes\n----------\n"},
	} {
		if got, _, err := solveText(c.text, c.options); got != c.want || err != nil {
			t.Errorf("%s\nprints\n%s\nwith the error %v, instead of\n%s", c.text, got, err, c.want)
		}
	}
}

func TestErrorsGiveFileLineAndCause(t *testing.T) {
	const declarations = "var 1..3: count; var bool: b;\n"
	for text, want := range map[string]string{
		"constraint int_le(count,":                                  "2:25: expected an expression, found the end of the file",
		"constraint int_le(count, 2);\n":                            "2:29: expected a solve item, found the end of the file",
		"solve satisfy":                                             `2:14: expected ";", found the end of the file`,
		"solve satisfy; solve satisfy;":                             "2:16: expected the end of the file after the solve item",
		"constraint int_lee(count, 2);":                             "2:12: unknown constraint int_lee; did you mean int_le?",
		"constraint gecode_table_int([count], [1]);":                "2:12: unknown constraint gecode_table_int; was the model compiled for another solver?",
		"constraint int_le(count);":                                 "2:12: int_le takes 2 arguments, not 1",
		"constraint int_le(count, b);":                              "2:26: argument 2 of int_le must be var int, found the var bool b",
		"constraint int_le(count, [1]);":                            "2:26: argument 2 of int_le must be var int, found an array",
		"constraint int_lin_le([1, count], [1, 2], 3);":             "2:27: argument 1 of int_lin_le must be array of int, but its element 2 is the var int count",
		"constraint int_le(cuont, 2);":                              `2:19: "cuont" is not declared; did you mean count?`,
		"constraint int_le(count, 99999999999999999999);":           "2:26: \"99999999999999999999\" does not fit in 64 bits",
		"constraint int_le(count, 12ab);":                           `2:26: "12ab" is not a number`,
		"constraint int_lin_le([1], [count, 2], 3);solve satisfy;":  "2:1: expected 2 coefficients, found [1], in int_lin_le([1],[count,2],3)",
		"var 0.0..1.0: f;":                                          "2:1: float variables are not supported (f)",
		"var set of 1..3: s;":                                       "2:1: set variables are not supported",
		"var 1..2: b;":                                              `2:11: "b" is declared twice`,
		"array [1..2] of int: a = [1];":                             "2:26: a is declared with 2 elements, and is given 1",
		"array [1..1] of var int: a :: output_array([1..2]) = [1];": "2:26: the index sets of output_array do not match",
		"array [1..9999999999] of var int: a;":                      "2:35: so large an array must list its variables",
		`solve :: s("open`:                                          "2:12: this string does not end on its line",
		"solve :: " + strings.Repeat("s([", 200):                    "2:162: this is nested more than 100 deep; --max-nesting raises the limit",
		"var int: x; constraint int_times(4000000000, 4000000000, x); solve satisfy;": "2:13: integer overflow: x would have to lie beyond",
	} {
		_, _, err := solveText(declarations+text, Options{})
		if _, located := errors.AsType[*source.Error](err); !located || !strings.HasPrefix(err.Error(), "m.fzn:"+want) {
			t.Errorf("%.60s gives\n%v\ninstead of\nm.fzn:%s", text, err, want)
		}
	}
}

type stopAtBest struct{ stop context.CancelFunc }

func (stopAtBest) Enabled(int64) bool { return true }

func (h stopAtBest) Handle(e blocks.Event) error {
	if e.Kind == blocks.NewBest && e.Value == 2 {
		h.stop()
		time.Sleep(50 * time.Millisecond) // The store hears of it from another goroutine.
	}
	return nil
}

func TestAStoppedSearchPrintsItsBestSolution(t *testing.T) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	var options Options
	options.Solver.Handler = stopAtBest{stop}
	const text = "var 1..1000000000: x :: output_var; solve :: int_search([x], input_order, indomain_min) maximize x;"
	if got, _, err := solveWithin(ctx, text, options); !strings.HasSuffix(got, ";\n----------\n") || !errors.Is(err, context.Canceled) {
		t.Errorf("it prints %q, with the error %v", got, err)
	}
}

func TestIntroducedVariablesShowAsExpressions(t *testing.T) {
	var log blocks.Log
	var options Options
	options.Solver.Handler = &log
	text := "var 1..3: #0; var 1..3: #1; var 0..9: y;\n"
	for i, typeText := range []string{"int", "int", "bool", "int", "int", "bool", "bool", "int", "int"} {
		text += fmt.Sprintf("var %s: #%d :: var_is_introduced;\n", strings.Replace(typeText, "int", "-99..99", 1), i+2)
	}
	text += `array [1..2] of var int: q :: output_array([5..6]) = [#0, #1];
		constraint int_lin_eq([2, -1, -1], [#0, y, #2], 3) :: defines_var(#2);
		constraint int_times(#2, #1, #3);
		constraint int_le_reif(#3, 4, #4);
		constraint bool2int(#4, #5);
		constraint array_var_int_element(#5, q, #6);
		constraint set_in_reif(y, {1, 3}, #7);
		constraint bool_clause_reif([#4], [#7], #8);
		constraint int_abs(#9, #10);
		constraint int_abs(#10, #9);
		solve satisfy;`
	for i := 10; i >= 0; i-- {
		text = strings.ReplaceAll(text, fmt.Sprint("#", i), fmt.Sprint(introducedPrefix, i, "_"))
	}
	if _, _, err := solveText(text, options); err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, e := range log.Events {
		if e.Kind == blocks.BeginNewCtr && e.Constraint.Term.Is("in", 2) {
			names = append(names, e.Constraint.Term.Args()[0].Name())
		}
	}
	const condition = "((2*q[5] - y - 3)*q[6]) <= 4"
	want := []string{
		"q[5]", "q[6]", "y", "{2*q[5] - y - 3}", "{(2*q[5] - y - 3)*q[6]}", "{" + condition + "}", "{" + condition + "}",
		"{q[" + condition + "]}", "{y in {1, 3}}", "{(" + condition + `) \/ not (y in {1, 3})}`,
	}
	if len(names) != len(want)+2 || !slices.Equal(names[:len(want)], want) {
		t.Errorf("the names are\n%s", strings.Join(names, "\n"))
	}
}

func TestAPathsFileGivesNamesAndLines(t *testing.T) {
	m, err := Read(context.Background(), &source.File{Name: "m.fzn", Text: "var 1..3: X_INTRODUCED_0_; constraint int_le(X_INTRODUCED_0_, 2); solve satisfy;"}, 10)
	if err != nil {
		t.Fatal(err)
	}
	m.AddPaths(&source.File{Text: "X_INTRODUCED_0_\tX_INTRODUCED_0_\t/a/m.mzn|2|9|2|9|id|g;|0|0|0|0|il|4;\n" +
		"0\t0\t/a/m.mzn|7|1|7|9|ac;/a/m.mzn|7|2|7|2|i=3;/a/m.mzn|8|3|8|9|ca|p;/x/std/p.mzn|1|1|1|1|j=1;\n"})
	var log blocks.Log
	options := Options{Solutions: 1, Output: io.Discard}
	options.Solver.Handler = &log
	if _, err := m.Solve(context.Background(), options); err != nil {
		t.Fatal(err)
	}
	const want = "post array1d(g)[5] <= 2, with i=3  (/a/m.mzn:8)"
	if !slices.ContainsFunc(log.Events, func(e blocks.Event) bool { return e.Text() == want }) {
		t.Errorf("no event says %s", want)
	}
}

func FuzzFlatZinc(f *testing.F) {
	for _, overloads := range newPredicates() {
		for _, p := range overloads {
			var args []string
			for _, parameter := range p.parameters {
				choices := map[kind][4]string{intKind: {"2", "x", "[1,2,3]", "[x,y,1]"}, boolKind: {"true", "b", "[true]", "[b,true,b]"}, setKind: {"1..2", "", "[1..2]"}}[parameter.kind]
				args = append(args, choices[2*strings.Count(parameter.String(), "array")+strings.Count(parameter.String(), "var")])
			}
			f.Add("var 1..3: x :: output_var; var int: y; var bool: b;\nconstraint " + p.name + "(" + strings.Join(args, ",") + ") :: domain;\nsolve maximize x;")
		}
	}
	f.Add(`array [1..2] of int: c = [1,-1]; var {1,3}: X_INTRODUCED_0_ :: mzn_path("m.mzn|1|2|3|4|id|q;|0|0|0|0|il|1;"); var -5..5: X_INTRODUCED_1_ :: var_is_introduced;
		array [1..2] of var int: q :: output_array([1..1,0..1]) = [X_INTRODUCED_0_,X_INTRODUCED_1_];
		constraint int_lin_eq(c,q,0) :: defines_var(X_INTRODUCED_1_) :: mzn_constraint_name("n");
		solve :: seq_search([warm_start(q,c),int_search(q,impact,indomain_median,complete)]) :: restart_geometric(1.5,2) satisfy;`)
	f.Add("var int: y; solve maximize y;")
	f.Add("var 1..2: X_INTRODUCED_0_ :: mzn_path(\"m.mzn|1|2|3|4|id|q\xd7;|0|0|0|0|il|1;\"); solve satisfy;")
	f.Fuzz(func(t *testing.T, text string) {
		for _, handler := range []blocks.Handler{nil, firstEvents{new(200)}} {
			ctx, cancel := context.WithTimeout(context.Background(), 20*time.Millisecond)
			options := Options{Solutions: 3}
			options.Solver.Handler = handler
			_, _, err := solveWithin(ctx, text, options)
			if _, located := errors.AsType[*source.Error](err); err != nil && !located && ctx.Err() == nil {
				t.Errorf("the error has no file and line: %v", err)
			}
			cancel()
		}
	})
}

// firstEvents puts the start of a run into words, to exercise names and explanations.
type firstEvents struct{ left *int }

func (h firstEvents) Enabled(int64) bool { return *h.left > 0 }

func (h firstEvents) Handle(e blocks.Event) error {
	*h.left--
	if e.Text() == "" {
		return errors.New("an event has no text")
	}
	return nil
}
