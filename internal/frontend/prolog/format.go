package prolog

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/demonscope/demonscope/internal/base/syntax"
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

func (f *formatter) nextInteger() *big.Int { return asBig(f.machine.evaluate(f.nextArg(), 0)) }

// count reads a directive's numeric argument, and the letter after it.
func (f *formatter) count() (count int, letter rune) {
	letter = f.nextRune()
	switch {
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
	if letter == ':' { // Asks for the locale's way, which is the plain one.
		letter = f.nextRune()
	}
	switch letter {
	case 'w', 'q':
		f.text = m.write(f.text, f.nextArg(), writeOptions{quoted: letter == 'q', priority: syntax.MaxPriority})
	case 'k':
		f.text = m.writeCanonical(f.text, f.nextArg())
	case 'p':
		f.text = append(f.text, m.portrayal(f.nextArg())...)
	case 'W':
		f.text = m.write(f.text, f.nextArg(), m.needWriteOptions(f.nextArg()))
	case '@':
		printed, _ := m.capture(f.nextArg())
		f.text = append(f.text, printed...)
	case 'a':
		f.text = append(f.text, needName(f.nextArg())...)
	case 's':
		f.text = append(f.text, needText(f.nextArg())...)
	case 'd':
		f.text = append(f.text, decimal(f.nextInteger(), or(0), "", 0)...)
	case 'D':
		f.text = append(f.text, decimal(f.nextInteger(), or(0), ",", 3)...)
	case 'I':
		f.text = append(f.text, decimal(f.nextInteger(), 0, "_", max(or(3), 1))...)
	case 'e', 'f', 'g':
		f.text = append(f.text, fixed(m.evaluate(f.nextArg(), 0), letter, or(6))...)
	case 'r', 'R':
		f.text = append(f.text, inRadix(f.nextInteger(), count, letter == 'R')...)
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

// fixed writes a number as C's printf does.
func fixed(n Term, letter rune, digits int) string {
	switch {
	case !isFinite(n):
		return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(asFloat(n), 'f', 0, 64), "+"))
	case isInteger(n) && letter == 'f':
		return needAtomic(n) + strings.TrimSuffix("."+strings.Repeat("0", digits), ".")
	case letter == 'g':
		digits = max(digits, 1)
	}
	return strconv.FormatFloat(asFloat(n), byte(letter), digits, 64)
}

// decimal writes n with its last digits after a point, and the others in groups of a size unless that is 0.
func decimal(n *big.Int, decimals int, separator string, group int) string {
	digits, negative := strings.CutPrefix(n.String(), "-")
	digits = strings.Repeat("0", max(decimals+1-len(digits), 0)) + digits
	whole, fraction := digits[:len(digits)-decimals], digits[len(digits)-decimals:]
	if group > 0 {
		first := (len(whole)-1)%group + 1
		groups := []string{whole[:first]}
		for at := first; at < len(whole); at += group {
			groups = append(groups, whole[at:at+group])
		}
		whole = strings.Join(groups, separator)
	}
	if negative {
		whole = "-" + whole
	}
	if decimals > 0 {
		return whole + "." + fraction
	}
	return whole
}

func inRadix(n *big.Int, radix int, upper bool) string {
	if radix < 2 || radix > 36 {
		panic(formatError("~r needs a radix from 2 to 36"))
	}
	if upper {
		return strings.ToUpper(n.Text(radix))
	}
	return n.Text(radix)
}
