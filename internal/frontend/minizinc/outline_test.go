package minizinc

import "testing"

func TestAnOutlineQuotesLinesAndItems(t *testing.T) {
	o := NewOutline(`var 1..3: x; var 1..3: y;
% A comment; with a semicolon.
constraint :: "apart; far"
  let { var bool: b; } in f( % Why.
    x,
    "50%") /\
  /* no */ x != y
  /\ (y > 1);
constraint x < 3; constraint
  y < 3;
constraint broken(`)
	for _, c := range []struct {
		line, first, last int
		Passage
	}{
		{1, 1, 1, Passage{}},
		{2, 2, 2, Passage{}},
		{4, 3, 8, Passage{`let { var bool: b; } in f( x, "50%")`, "apart; far"}},
		{5, 3, 8, Passage{"x", "apart; far"}},
		{7, 3, 8, Passage{"x != y", "apart; far"}},
		{8, 3, 8, Passage{"y > 1", "apart; far"}},
		{9, 9, 9, Passage{}},
		{10, 10, 10, Passage{Text: "y < 3"}},
		{11, 11, 11, Passage{Text: "broken("}},
		{99, 99, 99, Passage{}},
	} {
		first, last := o.ItemLines(c.line)
		if got := o.Quote(c.line, c.line); first != c.first || last != c.last || got != c.Passage {
			t.Errorf("line %d is %+v, in lines %d to %d", c.line, got, first, last)
		}
	}
	if got := o.Quote(3, 8).Text; got != `let { var bool: b; } in f( x, "50%") /\ x != y /\ (y > 1)` {
		t.Errorf("the item is %s", got)
	}
}
