package prolog

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/syntax"
)

// A formatter is one call of format/2.
type formatter struct {
	machine  *Machine
	template []rune
	args     []Term
	text     []byte

	startColumn int    // Of the first character of text.
	lastStop    int    // The length of text at the latest column stop.
	fills       []fill // The places since then that may be padded.
}

type fill struct {
	at   int
	with rune
}

// noCount stands for a directive without a numeric argument.
const noCount = -1

func formatError(format string, args ...any) *exception {
	message := fmt.Sprintf(format, args...)
	return isoError(compound("format", atom(message))).saying("format: " + message)
}

func (m *Machine) format(template, args Term, column int) []byte {
	f := formatter{machine: m, template: []rune(needText(template)), args: []Term{args}, startColumn: column}
	if walkList(args, func(Term) {}) == Term(atomNil) {
		f.args = needList(args)
	}
	for len(f.template) > 0 {
		if r := f.nextRune(); r == '~' {
			f.directive(f.count())
		} else {
			f.text = utf8.AppendRune(f.text, r)
		}
	}
	if len(f.args) > 0 {
		panic(formatError("too many arguments"))
	}
	return f.text
}

func (f *formatter) nextRune() rune {
	if len(f.template) == 0 {
		panic(formatError("the text ends inside a directive"))
	}
	r := f.template[0]
	f.template = f.template[1:]
	return r
}

func (f *formatter) nextArg() Term {
	if len(f.args) == 0 {
		panic(formatError("too few arguments"))
	}
	arg := f.args[0]
	f.args = f.args[1:]
	return arg
}

// count reads a directive's numeric argument, and the letter after it.
func (f *formatter) count() (count int, letter rune) {
	switch letter = f.nextRune(); {
	case letter == '*':
		return needCount(f.nextArg()), f.nextRune()
	case letter == '`':
		return int(f.nextRune()), f.nextRune()
	case letter < '0' || letter > '9':
		return noCount, letter
	}
	for ; '0' <= letter && letter <= '9'; letter = f.nextRune() {
		count = count*10 + int(letter-'0')
		f.machine.reserveText(count)
	}
	return count, letter
}

func (f *formatter) directive(count int, letter rune) {
	m := f.machine
	or := func(fallback int) int {
		if count == noCount {
			return fallback
		}
		m.reserveText(count)
		return count
	}
	switch letter {
	case 'w', 'p', 'q', 'k':
		options := writeOptions{quoted: letter != 'w', canonical: letter == 'k', priority: syntax.MaxPriority}
		f.text = m.write(f.text, f.nextArg(), options)
	case 'a':
		f.text = append(f.text, needAtomic(f.nextArg())...)
	case 's':
		f.text = append(f.text, needText(f.nextArg())...)
	case 'd', 'D':
		f.text = append(f.text, decimal(m.evaluate(f.nextArg(), 0).asInt(), or(0), letter == 'D')...)
	case 'e', 'f', 'g':
		f.text = fmt.Appendf(f.text, "%.*"+string(letter), or(6), m.evaluate(f.nextArg(), 0).asFloat())
	case 'r', 'R':
		f.text = append(f.text, inRadix(needInt(f.nextArg()), count, letter == 'R')...)
	case 'c':
		f.text = m.repeat(f.text, needCharacter(f.nextArg()), or(1))
	case 'n':
		f.text = m.repeat(f.text, '\n', or(1))
	case 'N':
		f.text = m.repeat(f.text, '\n', min(f.columnAt(len(f.text)), 1))
	case '~':
		f.text = append(f.text, '~')
	case 'i':
		f.nextArg()
	case 't':
		f.fills = append(f.fills, fill{len(f.text), rune(or(' '))})
	case '|':
		f.columnStop(or(f.columnAt(len(f.text))))
	case '+':
		f.columnStop(f.columnAt(f.columnStart()) + or(8))
	default:
		panic(formatError("unknown directive ~%c", letter))
	}
}

func (f *formatter) columnAt(offset int) int { return columnAfter(f.startColumn, f.text[:offset]) }

// columnStart returns where in the text the current column began.
func (f *formatter) columnStart() int {
	return max(f.lastStop, bytes.LastIndexByte(f.text, '\n')+1)
}

// columnStop pads the current column out to the given one: at its fills, or else at its end.
func (f *formatter) columnStop(column int) {
	start, padding := f.columnStart(), max(column-f.columnAt(len(f.text)), 0)
	fills := slices.DeleteFunc(f.fills, func(fill fill) bool { return fill.at < start })
	if len(fills) == 0 {
		fills = []fill{{len(f.text), ' '}}
	}
	share, extra := padding/len(fills), padding%len(fills)
	for _, fill := range slices.Backward(fills) {
		f.text, extra = slices.Insert(f.text, fill.at, f.machine.repeat(nil, fill.with, share+extra)...), 0
	}
	f.lastStop, f.fills = len(f.text), nil
}

// decimal writes n with its last digits after a point, and perhaps with commas between thousands.
func decimal(n int64, decimals int, grouped bool) string {
	digits, negative := strings.CutPrefix(strconv.FormatInt(n, 10), "-")
	digits = strings.Repeat("0", max(decimals+1-len(digits), 0)) + digits
	whole, fraction := digits[:len(digits)-decimals], digits[len(digits)-decimals:]
	for at := len(whole) - 3; grouped && at > 0; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	if negative {
		whole = "-" + whole
	}
	if decimals > 0 {
		return whole + "." + fraction
	}
	return whole
}

func inRadix(n int64, radix int, upper bool) string {
	if radix < 2 || radix > 36 {
		panic(formatError("~r needs a radix from 2 to 36"))
	}
	if upper {
		return strings.ToUpper(strconv.FormatInt(n, radix))
	}
	return strconv.FormatInt(n, radix)
}
