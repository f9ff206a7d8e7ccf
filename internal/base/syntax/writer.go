package syntax

import (
	"strconv"
	"unicode/utf8"
)

// spacedPriority is the lowest priority at which Writer.Spaced takes effect:
// relations get spaces, arithmetic does not.
const spacedPriority = 700

// A Shape is the outermost layer of a term of any representation.
type Shape[T any] struct {
	Kind  Kind
	Name  string // Also the digits of an integer that is too large for Int.
	Int   int64
	Float float64
	Args  []T
}

// A Writer turns terms of type T into text that a Reader reads back.
type Writer[T any] struct {
	// Inspect takes one layer off a term, which lies depth levels inside the one being written.
	Inspect   func(term T, depth int) Shape[T]
	Operators *Operators // Nil writes every compound as name(arguments).
	Quoted    bool
	Spaced    bool
	// Tight leaves out the spaces around a word operator that follows a bracket or a quote, as SWI-Prolog does.
	Tight bool
	// SpacedArguments puts a space after the commas in arguments and lists.
	SpacedArguments bool
}

// Append adds term to text, in parentheses if its priority is above the given one.
func (w *Writer[T]) Append(text []byte, term T, priority int) []byte {
	out := output[T]{Writer: w, text: text, start: len(text)}
	out.term(w.Inspect(term, 0), priority, 0)
	return out.text
}

type output[T any] struct {
	*Writer[T]
	text  []byte
	start int
}

// separate adds a space if a token that starts with first would merge with the one before.
func (o *output[T]) separate(first rune) {
	last, _ := utf8.DecodeLastRune(o.text[o.start:])
	if isSymbol(last) && isSymbol(first) || len(o.text) > o.start && isAlphanumeric(last) && isAlphanumeric(first) {
		o.mark(' ')
	}
}

func (o *output[T]) token(text string) {
	first, _ := utf8.DecodeRuneInString(text)
	o.separate(first)
	o.text = append(o.text, text...)
}

func (o *output[T]) mark(c byte) { o.text = append(o.text, c) }

func (o *output[T]) comma() {
	o.mark(',')
	if o.SpacedArguments {
		o.mark(' ')
	}
}

func (o *output[T]) atom(name string) {
	if o.Quoted {
		name = QuoteAtom(name)
	}
	o.token(name)
}

func (o *output[T]) argument(term T, depth int) {
	o.term(o.Inspect(term, depth+1), ArgumentPriority, depth+1)
}

func (o *output[T]) arguments(terms []T, depth int) {
	for i, term := range terms {
		if i > 0 {
			o.comma()
		}
		o.argument(term, depth)
	}
}

func (o *output[T]) term(s Shape[T], priority, depth int) {
	switch s.Kind {
	case Integer:
		o.integer(s)
	case Float:
		o.token(FormatFloat(s.Float))
	case Variable:
		o.token(s.Name)
	case String:
		if o.Quoted {
			s.Name = quote(s.Name, '"')
		}
		o.token(s.Name)
	case Atom:
		o.atom(s.Name)
	case List:
		o.mark('[')
		o.arguments(s.Args, depth)
		o.mark(']')
	case Compound:
		o.compound(s, priority, depth)
	}
}

func (o *output[T]) integer(s Shape[T]) {
	switch {
	case s.Name != "":
		o.token(s.Name)
		return
	case s.Int < 0:
		o.separate('-')
	default:
		o.separate('0')
	}
	o.text = strconv.AppendInt(o.text, s.Int, 10)
}

func isCons[T any](s Shape[T]) bool { return s.Kind == Compound && s.Name == Cons && len(s.Args) == 2 }

func (o *output[T]) compound(s Shape[T], priority, depth int) {
	if isCons(s) {
		o.consList(s, depth)
		return
	}
	if s.Name == "{}" && len(s.Args) == 1 {
		o.mark('{')
		o.term(o.Inspect(s.Args[0], depth+1), MaxPriority, depth+1)
		o.mark('}')
		return
	}
	op := o.operator(s)
	if op.Priority == 0 {
		o.atom(s.Name)
		o.mark('(')
		o.arguments(s.Args, depth)
		o.mark(')')
		return
	}
	if op.Priority > priority {
		o.mark('(')
	}
	o.operation(op, s.Args, depth+1)
	if op.Priority > priority {
		o.mark(')')
	}
}

func (o *output[T]) consList(s Shape[T], depth int) {
	for o.mark('['); isCons(s); {
		o.argument(s.Args[0], depth)
		if s = o.Inspect(s.Args[1], depth); isCons(s) {
			o.comma()
		}
	}
	if s.Kind != Atom || s.Name != EmptyList {
		o.mark('|')
		o.term(s, ArgumentPriority, depth+1)
	}
	o.mark(']')
}

// operator finds the operator that writes s; its priority is 0 if there is none.
func (o *output[T]) operator(s Shape[T]) Operator {
	switch {
	case o.Operators == nil || s.Kind != Compound:
	case len(s.Args) == 2:
		return o.Operators.infix[s.Name]
	case len(s.Args) == 1:
		if op, isPrefix := o.Operators.prefix[s.Name]; isPrefix {
			return op
		}
		return o.Operators.postfix[s.Name]
	}
	return Operator{}
}

func (o *output[T]) operation(op Operator, args []T, depth int) {
	first := o.Inspect(args[0], depth)
	if op.Type[0] == 'f' {
		o.prefixOperation(op, first, depth)
		return
	}
	o.operand(first, op.left(), depth)
	initial, _ := utf8.DecodeRuneInString(op.Name)
	last, _ := utf8.DecodeLastRune(o.text)
	switch {
	case op.Name == ",":
		o.comma()
	case len(args) == 2 && (isAlphanumeric(initial) && (!o.Tight || isAlphanumeric(last)) || o.Spaced && op.Priority >= spacedPriority):
		o.mark(' ')
		o.atom(op.Name)
		o.mark(' ')
	default:
		o.atom(op.Name)
	}
	if len(args) == 2 {
		o.operand(o.Inspect(args[1], depth), op.right(), depth)
	}
}

func (o *output[T]) prefixOperation(op Operator, operand Shape[T], depth int) {
	o.atom(op.Name)
	start := len(o.text)
	o.operand(operand, op.right(), depth)
	if start == len(o.text) {
		return
	}
	// Without a space, "-(a)" would be a plain compound and "-1" a number.
	if next := rune(o.text[start]); next == '(' || op.Name == "-" && isDigit(next) {
		o.mark(' ')
		copy(o.text[start+1:], o.text[start:])
		o.text[start] = ' '
	}
}

func (o *output[T]) operand(s Shape[T], priority, depth int) {
	if s.Kind != Atom || o.Operators.priorityOf(s.Name) == 0 {
		o.term(s, priority, depth)
		return
	}
	o.mark('(')
	o.atom(s.Name)
	o.mark(')')
}
