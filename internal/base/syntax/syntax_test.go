package syntax_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/base/syntax"
)

func inspect(n *syntax.Node, _ int) syntax.Shape[*syntax.Node] {
	if n.Tail == nil {
		return syntax.Shape[*syntax.Node]{Kind: n.Kind, Name: n.Name, Int: n.Int, Float: n.Float, Args: n.Args}
	}
	rest := n.Tail
	if len(n.Args) > 1 {
		rest = &syntax.Node{Kind: syntax.List, Args: n.Args[1:], Tail: n.Tail}
	}
	return syntax.Shape[*syntax.Node]{Kind: syntax.Compound, Name: syntax.Cons, Args: []*syntax.Node{n.Args[0], rest}}
}

func write(n *syntax.Node, operators *syntax.Operators) string {
	w := syntax.Writer[*syntax.Node]{Inspect: inspect, Operators: operators, Quoted: true}
	return string(w.Append(nil, n, syntax.MaxPriority))
}

// Each row is a text, its structure, and how it is written back.
var terms = [][3]string{
	{`a :- b, c ; d -> e`, `:-(a,;(','(b,c),->(d,e)))`, `a:-b,c;d->e`},
	{`1 - 2 - 3`, `-(-(1,2),3)`, `1-2-3`},
	{`1 - (2 - 3)`, `-(1,-(2,3))`, `1-(2-3)`},
	{`2^3^4`, `^(2,^(3,4))`, `2^3^4`},
	{`1 - -1`, `-(1,-1)`, `1- -1`},
	{`a-1`, `-(a,1)`, `a-1`},
	{`- 1`, `-(1)`, `- 1`},
	{`-(1)^2`, `^(-(1),2)`, `(- 1)^2`},
	{`- - a`, `-(-(a))`, `- -a`},
	{`-(a+b)`, `-(+(a,b))`, `- (a+b)`},
	{`\+ (a, b)`, `\+(','(a,b))`, `\+ (a,b)`},
	{`- = \+`, `=(-,\+)`, `(-)=(\+)`},
	{`f(+, [-], a:-b)`, `f(+,[-],:-(a,b))`, `f(+,[-],(a:-b))`},
	{`X in -3..5\/7`, `in(X,\/(..(-3,5),7))`, `X in -3..5\/7`},
	{`#\ A #= B #\/ C`, `#\/(#\(#=(A,B)),C)`, `#\A#=B#\/C`},
	{`(a | b)`, `;(a,b)`, `a;b`},
	{`[a, b | T]`, `[a,b|T]`, `[a,b|T]`},
	{`{a, b}`, `{','(a,b)}`, `{a,b}`},
	{`'it''s\n\x41\\101\ \u00e9'`, `'it\'s\nAA é'`, `'it\'s\nAA é'`},
	{"'a\\\nb'", `ab`, `ab`},
	{`[0'a, 0''', 0'\n, 0x1F, 0b11, 0o17, 36'z, 1_000]`, `[97,39,10,31,3,15,35,1000]`, `[97,39,10,31,3,15,35,1000]`},
	{`[1.5, 1e3, 2.0E-7, -9223372036854775808]`, `[1.5,1000.0,2.0e-7,-9223372036854775808]`, `[1.5,1000.0,2.0e-7,-9223372036854775808]`},
	{"f(\"a\"\"b\", `ab`) /* c */ % d", `f("a\"b",[97,98])`, `f("a\"b",[97,98])`},
	{`größe(Ärger, 'Ä', '', '.')`, `größe(Ärger,'Ä','','.')`, `größe(Ärger,'Ä','','.')`},
}

func TestReadingAndWriting(t *testing.T) {
	operators := syntax.StandardOperators()
	for _, row := range terms {
		node, err := syntax.Parse(row[0], operators)
		if err != nil {
			t.Errorf("%s: %v", row[0], err)
		} else if structure, written := write(node, nil), write(node, operators); structure != row[1] || written != row[2] {
			t.Errorf("%s is %s and is written %s; want %s and %s", row[0], structure, written, row[1], row[2])
		}
	}
}

func TestErrorsHaveTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"a :-\n  b\n  c.":         "3:3: expected an operator, a comma or a full stop, found `c`; is one missing at the end of line 2?",
		"a = b = c.":              "1:7: operator priority clash at `=`; add parentheses",
		"f(a.":                    "1:4: expected a comma or `)`, found the full stop",
		"[a,].":                   "1:4: expected a term, found `]`",
		"a :- b":                  "1:6: this clause has no full stop",
		"a('b).\n":                "1:3: this ' has no closing ' on its line",
		"/* a":                    "1:1: this comment has no closing */",
		"Foo(a).":                 "1:1: `Foo` is a variable, so it cannot take arguments; names start in lower case",
		"a(9223372036854775808).": "1:3: this integer does not fit in 64 bits",
		"a('\\q').":               `1:4: unknown escape; write \\ for a backslash`,
		"é ≠ b.":                  "1:3: unexpected character U+2260 '≠'",
	} {
		if _, err := syntax.NewReader(text, syntax.StandardOperators()).Next(); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestReadingGoesOnAfterAnError(t *testing.T) {
	reader := syntax.NewReader("a b.\nc(.\nd.", syntax.StandardOperators())
	_, first := reader.Next()
	_, second := reader.Next()
	node, err := reader.Next()
	if first == nil || second == nil || err != nil || node.Name != "d" || node.Line != 3 {
		t.Errorf("got %v, %v, %+v, %v", first, second, node, err)
	}
}

func TestNestingIsLimitedButListsAreNot(t *testing.T) {
	for text, tooDeep := range map[string]bool{
		strings.Repeat("f(", 200) + "a" + strings.Repeat(")", 200): true,
		strings.Repeat("1+", 200) + "1":                            true,
		strings.Repeat("(", 200):                                   true,
		"[" + strings.Repeat("1,", 200) + "1]":                     false,
	} {
		reader := syntax.NewReader(text, syntax.StandardOperators())
		reader.MaxDepth = 100
		_, err := reader.Only()
		if fault, _ := errors.AsType[*syntax.Error](err); tooDeep != (fault != nil && fault.TooDeep) {
			t.Errorf("%.10s…: %v", text, err)
		}
	}
}

// FuzzRoundTrip checks that the reader ends on any text, and reads back what the writer makes of it.
func FuzzRoundTrip(f *testing.F) {
	for _, row := range terms {
		f.Add(row[0] + " .")
	}
	operators := syntax.StandardOperators()
	f.Fuzz(func(t *testing.T, text string) {
		for reader := syntax.NewReader(text, operators); ; {
			node, err := reader.Next()
			if errors.Is(err, io.EOF) {
				return
			} else if err != nil {
				continue
			}
			written := write(node, operators)
			again, err := syntax.Parse(written, operators)
			if err != nil || write(again, operators) != written {
				t.Fatalf("%q is written %q, which does not read back: %v", text, written, err)
			}
		}
	})
}

func TestALenientReaderNeedsNoOperators(t *testing.T) {
	for text, want := range map[string]string{
		"p :- X before Y, q(X).": `:-(p,','(''(''(X,before),Y),q(X)))`,
		"a = b = c.":             `=(=(a,b),c)`,
		"f(3 days - 1, [a b]).":  `f(-(''(3,days),1),[''(a,b)])`,
	} {
		reader := syntax.NewReader(text, syntax.StandardOperators())
		reader.Lenient = true
		if node, err := reader.Next(); err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := write(node, nil); got != want {
			t.Errorf("%s reads as %s, not %s", text, got, want)
		}
	}
}
