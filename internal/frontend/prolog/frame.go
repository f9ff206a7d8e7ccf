package prolog

import (
	"math/bits"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
)

// A site is a goal in the user's source.
type site struct {
	file         *source.File
	line, column int
	goal         indicator
	module       *module // Where the goals that it hands to a library are looked up.
	clause       *clause
	slots        []int32 // Of the variables in the goal, if it may post a constraint.
	history      siteHistory
}

func (s *site) origin() blocks.Origin {
	return blocks.Origin{File: s.file.Name, Line: s.line, Column: s.column}
}

// A callSite is the user's goal that is running, directly or through a library.
type callSite struct {
	site  *site
	frame *frame
	// entry is the call that has begun a loop of last calls, which have each taken over the frame before. It may be nil.
	entry *site
}

// A frame is a running clause.
type frame struct {
	slots []Term
	after continuation
	// caller has a frame only for a clause without sites, since it keeps that frame alive.
	caller callSite
	cut    int32 // The number of choice points when its predicate was called.
	floor  int32 // Only choice points past this number can lead back into the frame.
}

// A continuation is an instruction that waits for its goal to succeed.
type continuation struct {
	frame *frame
	from  *instruction
}

// pinned, as a frame's floor, keeps it from being reused.
const pinned = -1

const (
	smallestFrame = 4
	frameClasses  = 5 // Each has twice the slots of the one before.
	framesKept    = 512
)

// A framePool keeps the frames that nothing can return to, which spares the collector most of them.
type framePool [frameClasses]struct {
	first *frame // Linked by after.frame.
	count int
}

func frameClass(slots int) int { return bits.Len(uint(max(slots-1, 0)) / smallestFrame) }

func (p *framePool) take(slots int) *frame {
	class := frameClass(slots)
	if class >= frameClasses || p[class].first == nil {
		return newFrame(slots)
	}
	free := &p[class]
	f := free.first
	free.first = f.after.frame
	free.count--
	return f
}

func (p *framePool) put(f *frame) {
	class := frameClass(len(f.slots))
	if class >= frameClasses || p[class].count == framesKept {
		return
	}
	if class == 0 {
		*(*[smallestFrame]Term)(f.slots) = [smallestFrame]Term{} // This needs no call.
	} else {
		clear(f.slots)
	}
	free := &p[class]
	f.after.frame, f.caller.frame, free.first = free.first, nil, f
	free.count++
}

// newFrame allocates a small frame together with its slots.
func newFrame(slots int) *frame {
	switch class := frameClass(slots); {
	case class == 0:
		f := &struct {
			frame
			room [smallestFrame]Term
		}{}
		f.slots = f.room[:]
		return &f.frame
	case class == 1:
		f := &struct {
			frame
			room [2 * smallestFrame]Term
		}{}
		f.slots = f.room[:]
		return &f.frame
	case class < frameClasses:
		slots = smallestFrame << class
	}
	return &frame{slots: make([]Term, slots)}
}

// leave is for a frame that has nothing left to do. It reports whether no choice point leads back into it.
func (m *Machine) leave(f *frame) bool {
	if len(m.choices) > int(f.floor) {
		return false
	}
	if m.at.frame == f {
		m.at.frame, m.at.entry = nil, f.caller.entry
	}
	m.frames.put(f)
	return true
}

// abandon leaves a frame that has failed, and those of its callers that fail with it.
func (m *Machine) abandon(f *frame) {
	for f != nil {
		caller := f.after.frame
		if !m.leave(f) {
			return
		}
		f = caller
	}
}
