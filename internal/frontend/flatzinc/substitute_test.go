package flatzinc

import "testing"

func TestSubstituted(t *testing.T) {
	for _, c := range [][3]string{
		{"roster[n,d] = Night -> roster[n,d+1] in {Night, Off}", "n=Cy, d=3", "roster[Cy,3] = Night -> roster[Cy,4] in {Night, Off}"},
		{"x[(i-1)*n + j] < x[2*i - j - 1]", "i=3, j=2", "x[(2)*n + 2] < x[3]"},
		{"x[i] > 0", "i=1, j=2", "x[1] > 0, with j=2"},
		{"y - i*x[i] = i", "i=-2", "y - (-2)*x[-2] = (-2)"},
		{"id + i2 + r.i + i(3) = 1..i", "i=7", "id + i2 + r.i + i(3) = 1..7"},
		{`trace("i", 'i' > i)`, "i=7", `trace("i", 'i' > 7)`},
		{"x in s", "s={1,3}", "x in {1,3}"},
		{"start[j.id] >= 2", "j=(id: 1, due: 4)", "start[(id: 1, due: 4).id] >= 2"},
		{"(i in s) + (j in t) = 1", "i=1, j=2", "(1 in s) + (2 in t) = 1"},
		// A name that is declared again stays, since not all its uses mean the loop's.
		{"x[i] = sum(k, i in 1..3)(y[i,j])", "i=1, j=2", "x[i] = sum(k, i in 1..3)(y[i,2]), with i=1"},
		{"x[i] = max([y[i] | i in s])", "i=1", "x[i] = max([y[i] | i in s]), with i=1"},
		{"let { var int: i = 2 } in x[i] > 0", "i=1", "let { var int: i = 2 } in x[i] > 0, with i=1"},
		{"x[i] > 0", "i=1, i=2", "x[2] > 0, with i=1"},
		{"x[i*9999999999*9999999999]", "i=9", "x[9*9999999999*9999999999]"},
	} {
		if got := Substituted(c[0], c[1]); got != c[2] {
			t.Errorf("%s with %s gives %s, want %s", c[0], c[1], got, c[2])
		}
	}
}
