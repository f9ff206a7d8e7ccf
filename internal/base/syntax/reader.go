package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
)

// DefaultMaxDepth is how deeply a term may nest unless a Reader is told otherwise.
const DefaultMaxDepth = 250_000

// A Reader reads clauses from text. It consults its operator table afresh for
// each clause, so a directive can change how the next one reads.
type Reader struct {
	MaxDepth int
	// BigIntegers accepts integers that need more than 64 bits.
	BigIntegers bool
	// Lenient is for text whose operators are not all known. Terms that stand side by side
	// become the arguments of a compound without a name, and priorities do not clash.
	Lenient bool
	// Done, once it is closed, makes the text end where the reader is.
	Done <-chan struct{}

	lexer     lexer
	operators *Operators
	ahead     token
	previous  token
	depth     int
	// stopOptional lets the end of the text stand for a full stop.
	stopOptional bool
}

// NewReader returns a reader at the start of text.
func NewReader(text string, operators *Operators) *Reader {
	return &Reader{
		MaxDepth:  DefaultMaxDepth,
		lexer:     lexer{text: text, at: Position{Line: 1, Column: 1}},
		operators: operators,
	}
}

// Parse reads text as exactly one term, with or without a full stop.
func Parse(text string, operators *Operators) (*Node, error) {
	return NewReader(text, operators).Only()
}

// Offset returns how many bytes of the text have been read.
func (r *Reader) Offset() int { return r.lexer.offset }

// Only reads the rest of the text as exactly one term, with or without a full stop.
func (r *Reader) Only() (*Node, error) {
	r.stopOptional = true
	term, err := r.Next()
	if errors.Is(err, io.EOF) {
		return nil, &Error{Position: r.lexer.at, Message: "expected a term"}
	} else if err != nil {
		return nil, err
	}
	stop := r.ahead.Position
	if _, err := r.Next(); !errors.Is(err, io.EOF) {
		return nil, &Error{Position: stop, Message: "text follows this full stop"}
	}
	return term, nil
}

// Next reads a clause. It returns io.EOF at the end of the text. After an
// *Error the reader stands behind the next full stop, and can go on.
func (r *Reader) Next() (*Node, error) {
	var term *Node
	r.depth, r.ahead = 0, token{kind: name}
	if fault := attempt(func() { term = r.clause() }); fault != nil {
		for r.ahead.kind != fullStop && r.ahead.kind != endOfText {
			_ = attempt(func() { r.take() }) // One error a clause is enough.
		}
		return nil, fault
	}
	if term == nil {
		return nil, io.EOF
	}
	return term, nil
}

func attempt(read func()) (fault *Error) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case *Error:
			fault = thrown
		default:
			panic(thrown)
		}
	}()
	read()
	return nil
}

func (r *Reader) take() token {
	select {
	case <-r.Done:
		r.lexer.offset = len(r.lexer.text)
	default:
	}
	r.previous = r.ahead
	r.ahead = r.lexer.next()
	return r.previous
}

func (r *Reader) clause() *Node {
	r.take()
	if r.ahead.kind == endOfText {
		return nil
	}
	term := r.term(MaxPriority)
	switch {
	case r.ahead.kind == fullStop, r.ahead.kind == endOfText && r.stopOptional:
	case r.ahead.kind == endOfText:
		fail(r.previous.Position, "this clause has no full stop")
	default:
		r.unexpected("an operator, a comma or a full stop")
	}
	return term
}

func (r *Reader) unexpected(wanted string) {
	if _, isInfix := r.operators.infix[r.ahead.text]; isInfix && r.ahead.kind == name {
		fail(r.ahead.Position, "operator priority clash at %v; add parentheses", r.ahead)
	}
	at, hint := r.ahead.Position, ""
	if r.ahead.kind == endOfText {
		at = r.previous.Position
	} else if at.Line > r.previous.Line && r.startsTerm() {
		hint = fmt.Sprintf("; is one missing at the end of line %d?", r.previous.Line)
	}
	fail(at, "expected %s, found %v%s", wanted, r.ahead, hint)
}

func (r *Reader) expect(mark, wanted string) {
	if !r.ahead.is(mark) {
		r.unexpected(wanted)
	}
	r.take()
}

func (r *Reader) term(maxPriority int) *Node { return r.termUntil(maxPriority, false) }

// argument reads an argument or list item. As in SWI-Prolog it may have any
// priority, and ends at a comma or a bar.
func (r *Reader) argument() *Node { return r.termUntil(MaxPriority, true) }

func (r *Reader) termUntil(maxPriority int, isArgument bool) *Node {
	r.depth++
	r.checkDepth(r.depth, r.ahead.Position)
	start := r.ahead.Position
	left, priority := r.primary(maxPriority, isArgument)
	for r.Lenient && r.startsTerm() && (r.ahead.kind != name || r.operators.infix[r.ahead.text].Priority == 0) {
		next, _ := r.primary(maxPriority, isArgument)
		left = r.compound(start, "", left, next)
	}
	for r.ahead.kind == name || !isArgument && (r.ahead.is(",") || r.ahead.is("|")) {
		fits := func(op Operator) bool {
			return op.Priority > 0 && op.Priority <= maxPriority && (priority <= op.left() || r.Lenient)
		}
		infix, postfix := r.operators.infix[r.ahead.text], r.operators.postfix[r.ahead.text]
		if !fits(infix) && !fits(postfix) {
			break
		}
		r.take()
		if fits(infix) && (!fits(postfix) || r.startsTerm()) {
			if infix.Name == "|" {
				infix.Name = ";"
			}
			left, priority = r.compound(start, infix.Name, left, r.termUntil(infix.right(), isArgument)), infix.Priority
		} else {
			left, priority = r.compound(start, postfix.Name, left), postfix.Priority
		}
	}
	r.depth--
	return left
}

func (r *Reader) checkDepth(depth int, at Position) {
	if depth > r.MaxDepth {
		panic(&Error{Position: at, Message: fmt.Sprintf("this term is nested more than %d deep", r.MaxDepth), TooDeep: true})
	}
}

func (r *Reader) compound(at Position, functor string, args ...*Node) *Node {
	node := &Node{Kind: Compound, Name: functor, Args: args, Position: at}
	for _, arg := range args {
		node.depth = max(node.depth, arg.depth+1)
	}
	r.checkDepth(node.depth, at)
	return node
}

func (r *Reader) startsTerm() bool {
	switch r.ahead.kind {
	case endOfText, fullStop:
		return false
	case punctuation:
		return r.ahead.is("(") || r.ahead.is("[") || r.ahead.is("{")
	}
	return true
}

func (r *Reader) primary(maxPriority int, isArgument bool) (term *Node, priority int) {
	if !r.startsTerm() {
		r.unexpected("a term")
	}
	t := r.take()
	switch t.kind {
	case integer, float:
		return r.numberNode(t, t.Position, false), 0
	case variable:
		if r.ahead.is("(") && !r.ahead.spaced {
			fail(t.Position, "%v is a variable, so it cannot take arguments; names start in lower case", t)
		}
		return &Node{Kind: Variable, Name: t.text, Position: t.Position}, 0
	case doubleQuote:
		return &Node{Kind: String, Name: t.text, Position: t.Position}, 0
	case backQuote:
		return codesNode(t), 0
	case punctuation:
		return r.bracketed(t), 0
	}
	if t.kind == name && t.text == "-" && !r.ahead.spaced && (r.ahead.kind == integer || r.ahead.kind == float) {
		return r.numberNode(r.take(), t.Position, true), 0
	}
	if op, isPrefix := r.operators.prefix[t.text]; isPrefix && t.kind == name && r.startsOperand() {
		op.Priority = min(op.Priority, max(maxPriority, 1))
		return r.compound(t.Position, t.text, r.termUntil(op.right(), isArgument)), op.Priority
	}
	return r.named(t.Position, t.text), 0
}

// startsOperand tells "- a", where the prefix operator just taken applies, from
// "- = a" and "-(a)", where it is a plain name.
func (r *Reader) startsOperand() bool {
	if !r.startsTerm() || r.ahead.is("(") && !r.ahead.spaced {
		return false
	}
	_, isInfix := r.operators.infix[r.ahead.text]
	_, isPrefix := r.operators.prefix[r.ahead.text]
	return r.ahead.kind != name || !isInfix || isPrefix || r.lexer.peek() == '('
}

// named reads the arguments of functor, if it has any.
func (r *Reader) named(at Position, functor string) *Node {
	if !r.ahead.is("(") || r.ahead.spaced {
		return &Node{Kind: Atom, Name: functor, Position: at}
	}
	r.take()
	args := r.arguments()
	r.expect(")", "a comma or `)`")
	return r.compound(at, functor, args...)
}

func (r *Reader) arguments() []*Node {
	args := []*Node{r.argument()}
	for r.ahead.is(",") {
		r.take()
		args = append(args, r.argument())
	}
	return args
}

func (r *Reader) bracketed(open token) *Node {
	switch {
	case open.is("("):
		inner := r.term(MaxPriority)
		r.expect(")", "an operator, a comma or `)`")
		return inner
	case open.is("[") && r.ahead.is("]"), open.is("{") && r.ahead.is("}"):
		return r.named(open.Position, open.text+r.take().text)
	case open.is("{"):
		inner := r.term(MaxPriority)
		r.expect("}", "an operator, a comma or `}`")
		return r.compound(open.Position, "{}", inner)
	}
	list := r.compound(open.Position, "", r.arguments()...)
	list.Kind = List
	if r.ahead.is("|") {
		r.take()
		list.Tail = r.argument()
		list.depth = max(list.depth, list.Tail.depth+1)
	}
	r.expect("]", "a comma or `]`")
	return list
}

func (r *Reader) numberNode(t token, at Position, negative bool) *Node {
	node := &Node{Kind: Integer, Int: int64(t.magnitude), Float: t.float, Position: at}
	if t.kind == float {
		node.Kind = Float
	} else if t.big != nil || t.magnitude > math.MaxInt64 && (!negative || t.magnitude > -math.MinInt64) {
		if !r.BigIntegers {
			fail(at, "this integer does not fit in 64 bits")
		}
		node.Int, node.Big = 0, cmp.Or(t.big, new(big.Int).SetUint64(t.magnitude))
		if negative {
			node.Big.Neg(node.Big)
		}
	}
	if negative {
		node.Int, node.Float = -node.Int, -node.Float
	}
	return node
}

func codesNode(t token) *Node {
	list := &Node{Kind: List, Position: t.Position}
	for _, r := range t.text {
		list.Args = append(list.Args, &Node{Kind: Integer, Int: int64(r), Position: t.Position})
	}
	return list
}
