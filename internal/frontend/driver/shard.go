package driver

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/frontend/prolog"
)

// A Shard is one part of a search, counted from 0. The zero Shard is all of it.
type Shard struct{ Index, Count int }

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// option is nil for the zero Shard.
func (s Shard) option() search.Option {
	if s.Count == 0 {
		return nil
	}
	return search.Shard(s.Index, s.Count)
}

// A Result is what a run tells of itself, so that it can be merged with others.
type Result struct {
	// Keep, unless nil, is given the text of each solution, without the line that ends it.
	Keep func(solution string) `json:"-"`

	Language modelfile.Language `json:"language"`
	// Model and Split are digests. Each is empty if the run has not got so far.
	Model string `json:"model"`
	Split string `json:"split"`
	// Sense is satisfy, minimize or maximize, and Wanted the most solutions that were asked for.
	Sense  string `json:"sense"`
	Wanted int64  `json:"wanted"`
	// Solutions counts those that were printed. Complete says that the search has run to its end.
	Solutions int64 `json:"solutions"`
	Complete  bool  `json:"complete"`
}

// Satisfy is the Sense of a model without an objective.
const Satisfy = "satisfy"

func (s *Settings) keepsSolutions() bool { return s.Result != nil && s.Result.Keep != nil }

// keptSolutionEnd stands for the usual line of dashes, which a model's output item may print too.
const keptSolutionEnd = "----------demonscope:end-of-solution----------"

// printingFlags has MiniZinc print every solution that is to be kept, even if an earlier one reads the same.
func (z *Zinc) printingFlags() []string {
	if !z.keepsSolutions() {
		return z.Printing
	}
	return append(slices.Clip(z.Printing), "--non-unique", "--soln-sep", keptSolutionEnd)
}

// keeping returns out, or a writer that also keeps the solutions on their way there.
func (z *Zinc) keeping(out io.Writer) io.Writer {
	if !z.keepsSolutions() {
		return out
	}
	k := &solutionKeeper{out: out, keep: z.Result.Keep, end: strings.TrimSpace(flatzinc.SolutionEnd)}
	if z.Language == modelfile.MiniZinc {
		k.end = keptSolutionEnd
	}
	return k
}

type solutionKeeper struct {
	out            io.Writer
	keep           func(string)
	end            string
	line, solution []byte
}

func (k *solutionKeeper) Write(text []byte) (int, error) {
	for piece := range bytes.Lines(text) {
		if k.line = append(k.line, piece...); !bytes.HasSuffix(piece, []byte("\n")) {
			break
		}
		if string(bytes.TrimRight(k.line, "\r\n")) == k.end {
			k.keep(string(k.solution))
			k.line, k.solution = append(k.line[:0], flatzinc.SolutionEnd...), k.solution[:0]
		} else {
			k.solution = append(k.solution, k.line...)
		}
		if _, err := k.out.Write(k.line); err != nil {
			return 0, err
		}
		k.line = k.line[:0]
	}
	return len(text), nil
}

func (z *Zinc) noteResult(options *flatzinc.Options, found *flatzinc.Result) {
	r := z.Result
	if r == nil {
		return
	}
	r.Language, r.Model, r.Split, r.Sense, r.Wanted = z.Language, z.Flat.Digest(), found.Split, z.Flat.Sense(), options.Solutions
	r.Solutions, r.Complete = found.Solutions, found.Complete
	if found.Optimized && !options.Intermediate {
		r.Solutions = 1
	}
}

// A shardedQuery follows a query's answers for the run's [Result].
type shardedQuery struct {
	result   *Result
	sharding *prolog.Sharding // Nil unless the run is a shard.
}

func (p *Prolog) follow(query *prolog.Query) (q shardedQuery, err error) {
	q.result = new(Result)
	if p.Result != nil {
		q.result = p.Result
		digest := sha256.Sum256(fmt.Appendf(nil, "%q %q %q", p.file.Text, p.Goal, p.ProgramArguments))
		q.result.Language, q.result.Model, q.result.Sense, q.result.Wanted = modelfile.Prolog, hex.EncodeToString(digest[:]), Satisfy, p.answerLimit()
	}
	if shard := p.Shard.option(); shard != nil {
		q.sharding, err = query.Shard(shard)
	}
	return q, err
}

func (q shardedQuery) noteAnswer(bindings string) error {
	if q.sharding != nil {
		if err := q.sharding.CheckAnswer(); err != nil {
			return err
		}
	}
	q.result.Solutions++
	if q.result.Keep != nil {
		q.result.Keep(bindings)
	}
	return nil
}

func (q shardedQuery) noteEnd(complete bool) {
	q.result.Complete = complete
	if q.sharding != nil {
		q.result.Split = q.sharding.Split()
	}
}
