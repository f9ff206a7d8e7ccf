package modelfile

import (
	"cmp"

	"github.com/demonscope/demonscope/internal/base/memory"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
)

const (
	// DefaultMaxFileSize is for what people write.
	DefaultMaxFileSize = 256 << 20
	// defaultMaxFlatZincSize is larger because a compiler writes it, with a long path on each item.
	defaultMaxFlatZincSize = 2 << 30
)

// Limits bound what a model may take.
type Limits struct {
	MaxFileSize int64 // Zero for the default of the file's language.
	MaxMemory   int64 // Of a Prolog program's stack and terms.
	MaxNesting  int64
	room        memory.Cap // Zero until Fit is called.
}

// DefaultLimits returns the limits of a run without flags.
func DefaultLimits() Limits {
	return Limits{MaxMemory: prolog.DefaultMaxMemory, MaxNesting: prolog.DefaultMaxNesting}
}

// Fit lowers the limits that are still at their defaults, so that they lie within a cap on memory.
func (l *Limits) Fit(room memory.Cap) {
	const bytesPerLevel = 8192 // Of Go's stack, which doubles as it grows.
	l.room = room
	if l.MaxMemory == prolog.DefaultMaxMemory {
		l.MaxMemory = room.Share(l.MaxMemory)
	}
	if l.MaxNesting == prolog.DefaultMaxNesting {
		l.MaxNesting = min(l.MaxNesting, int64(room)/bytesPerLevel)
	}
}

// FileSizeLimit returns how many bytes a file in this language may have.
func (l *Limits) FileSizeLimit(language Language) int64 {
	if language == FlatZinc {
		return cmp.Or(l.MaxFileSize, l.room.Share(defaultMaxFlatZincSize))
	}
	return cmp.Or(l.MaxFileSize, l.room.Share(DefaultMaxFileSize))
}
