package explain

import (
	"math/bits"
	"math/rand/v2"

	"github.com/demonscope/demonscope/blocks"
)

const (
	// maxRootBlocks is how many postings before the search are all recorded. A Prolog loop may post many more.
	maxRootBlocks = 1 << 18
	// methodShares is into how many parts a sample is split, so that a frequent method takes few of them.
	methodShares = 20
	// blockSamples is after how many samples' worth of explanations an endless fixpoint runs on unrecorded.
	blockSamples = 20
)

// A checkSampler spreads the checks over a run of unknown length. It records outermost
// block n with a chance in proportion to 1/n, so each doubling of the run gets about as many
// explanations. Within one doubling it thins out each method in the same way, which favours the
// rare ones. Its random numbers are its own, so it never changes the search.
type checkSampler struct {
	size   int64
	random *rand.Rand

	node, rootBlocks int64
	// Of the outermost blocks since: how many there were, how many were recorded, and the explanations in those.
	blocks, recorded, explanations int64
	doubling                       int

	inBlock   bool
	fromBlock int64 // How many explanations the open block has had.
	picked    int64
	seen      map[checkedMethod]int64 // In this doubling.
}

func newCheckSampler(size int64) *checkSampler {
	return &checkSampler{size: size, random: rand.New(rand.NewPCG(1, 1)), seen: map[checkedMethod]int64{}}
}

func (s *checkSampler) follow(e *blocks.Event) { s.inBlock = e.Depth > 0 || e.Kind.Opens() != "" }

func (s *checkSampler) records(node int64) bool {
	if s.inBlock {
		return s.fromBlock/blockSamples < max(s.size, DefaultSample)
	}
	s.node, s.fromBlock = node, 0
	if node == 0 && s.rootBlocks < maxRootBlocks {
		s.rootBlocks++
		return true
	}
	if s.blocks++; bits.Len64(uint64(s.blocks)) > s.doubling {
		s.doubling++
		clear(s.seen)
	}
	expected := float64(s.blocks) * float64(s.explanations) / float64(max(s.recorded, 1))
	if s.random.Float64()*expected > float64(s.size) {
		return false
	}
	s.recorded++
	return true
}

func (s *checkSampler) picks(method checkedMethod) bool {
	s.fromBlock++
	if s.blocks > 0 {
		s.explanations++
	}
	if s.seen[method]++; s.picked >= s.size && s.random.Int64N(s.seen[method]) > s.size/methodShares {
		return false
	}
	s.picked++
	return true
}
