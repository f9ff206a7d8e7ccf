package arithmetic

import (
	"math"
	"math/bits"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint/internal/posting"
)

// BitFunctionTopic has the names and the manual entry of functions on bits.
func BitFunctionTopic() posting.Topic {
	return posting.Topic{
		Title:         "Functions on bits",
		RewrittenFrom: "#=",
		Consistency:   "none until the operands are fixed",
		Algorithm:     "Evaluation.",
		Demons:        []*fd.DemonType{bitFunctionType},
	}
}

const computeBits fd.Method = 0

var bitFunctionType = &fd.DemonType{Name: "bit_function", Cost: fd.Cheap, Methods: []fd.Rule{
	computeBits: {Name: "compute", Sentence: "Once the operands are fixed, so is the result."},
}}

// BitFunctionOf returns how to compute one of SWI-Prolog's functions on bits, or nil.
func BitFunctionOf(t blocks.Term) func(x, y int64) int64 {
	switch {
	case t.Is(`/\`, 2):
		return func(x, y int64) int64 { return x & y }
	case t.Is(`\/`, 2):
		return func(x, y int64) int64 { return x | y }
	case t.Is("xor", 2):
		return func(x, y int64) int64 { return x ^ y }
	case t.Is("<<", 2):
		return shiftLeft
	case t.Is(">>", 2):
		return func(x, y int64) int64 { return shiftLeft(x, -y) }
	case t.Is("msb", 1):
		return func(x, _ int64) int64 { return int64(bits.Len64(uint64(x)) - 1) }
	case t.Is("lsb", 1):
		return func(x, _ int64) int64 { return int64(bits.TrailingZeros64(uint64(x))) }
	case t.Is("popcount", 1):
		return func(x, _ int64) int64 { return int64(bits.OnesCount64(uint64(x))) }
	}
	return nil
}

// LeastOperandOf says from where on a function of one operand is defined.
func LeastOperandOf(t blocks.Term) int64 {
	if t.Is("popcount", 1) {
		return 0
	}
	return 1
}

// shiftLeft saturates, so that the store sees a value that is too large.
func shiftLeft(x, by int64) int64 {
	switch {
	case by < 0:
		return x >> -by
	case x<<by>>by == x:
		return x << by
	case x < 0:
		return math.MinInt64 / 2
	}
	return math.MaxInt64 / 2
}

// PostBitFunction posts Z #= f(X) or Z #= f(X,Y), of variables and integers.
func PostBitFunction(p *fd.Posting) {
	call := p.Arg(2)
	d := &bitFunction{result: p.Arg(1).Occurrence(), compute: BitFunctionOf(call.Term())}
	for i := range call.Term().Args() {
		d.operands = append(d.operands, call.Arg(i+1).Occurrence())
	}
	p.AttachWith(fd.LazyReasons, bitFunctionType, d, fd.OnVal(d.operands...))
}

// bitFunction only waits for its operands, as SWI-Prolog does.
type bitFunction struct {
	result   fd.Occurrence
	operands []fd.Occurrence
	compute  func(x, y int64) int64
}

func (d *bitFunction) Filter(s *fd.Store) fd.Result {
	x, y := d.operands[0], d.operands[len(d.operands)-1]
	if !s.Fixed(x) || !s.Fixed(y) {
		return fd.Delay
	}
	return posting.EntailIf(s.Fix(d.result, d.compute(s.Min(x), s.Min(y)), computeBits))
}

func (d *bitFunction) Explain(s *fd.Store, _ fd.Action, because *fd.Because) {
	for _, x := range d.operands {
		because.Equal(x, s.Min(x))
	}
}
