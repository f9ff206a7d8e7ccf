package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/internal/frontend/driver"
	"github.com/demonscope/demonscope/internal/frontend/ending"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// A run is sampled over its first nodes, and gives at most so many texts of each kind.
const sampledNodes, sampledTexts = 64, 200

var errSampled = errors.New("the sample is complete")

// A wordCount is about one kind of text.
type wordCount struct {
	texts int
	// worded have none of the compiler's words. authored have only such words as the model's own file has too.
	worded, authored int
}

func (c *wordCount) add(other wordCount) {
	c.texts, c.worded, c.authored = c.texts+other.texts, c.worded+other.worded, c.authored+other.authored
}

func (c wordCount) String() string {
	share := func(count int) float64 { return 100 * float64(count) / float64(max(c.texts, 1)) }
	return fmt.Sprintf("%6d %6.2f%% %6.2f%%", c.texts, share(c.worded), share(c.worded+c.authored))
}

// countWords prints how many sampled steps of solve why, and lines of a text trace, are free of the compiler's words.
func (b *bench) countWords(out io.Writer, instances []instance) error {
	const layout = "%-48s  %22v  %22v  %22v\n"
	_, _ = fmt.Fprintln(out, "Each column has the sample's size, the share without the compiler's words, and that share if the model may use them itself.")
	_, _ = fmt.Fprintf(out, layout, "instance", "steps", "trace lines", "trace lines, --raw")
	var totals [3]wordCount
	for _, row := range instances {
		counts, example, err := b.wordsOf(row)
		if err != nil {
			return fmt.Errorf("%s: %w", row.name, err)
		}
		for i := range totals {
			totals[i].add(counts[i])
		}
		_, _ = fmt.Fprintf(out, layout, row.name, counts[0], counts[1], counts[2])
		if example != "" {
			_, _ = fmt.Fprintf(out, "    such as: %.300s\n", example)
		}
	}
	_, err := fmt.Fprintf(out, layout, fmt.Sprint(len(instances), " instances"), totals[0], totals[1], totals[2])
	return err
}

// wordsOf samples the model's own search, and a free one for its nogoods and its decisions on introduced variables.
func (b *bench) wordsOf(row instance) (counts [3]wordCount, example string, err error) {
	ctx := context.Background()
	settings := &driver.Settings{Limits: modelfile.DefaultLimits(), Started: time.Now(), Stderr: io.Discard}
	files, err := modelfile.Loader{Limits: settings.Limits}.Load(ctx, row.files)
	if err != nil {
		return counts, "", err
	}
	front := driver.New(settings, files)
	defer front.Close()
	var samplers [3]wordSampler // The own search, the free one, and the own one raw.
	for i := range samplers {
		settings.FreeSearch, settings.Raw, samplers[i].skipsSteps = i == 1, i == 2, i == 2
		if _, err = front.Solve(ctx, fd.Options{Handler: &samplers[i]}, io.Discard); err != nil && !errors.Is(err, errSampled) && !errors.Is(err, ending.ErrFailed) {
			return counts, "", err
		}
		samplers[i].takeSteps()
	}
	words := compilersWords()
	for i, texts := range [][]string{slices.Concat(spread(samplers[0].steps), spread(samplers[1].steps)), spread(samplers[0].lines), spread(samplers[2].lines)} {
		count, foreign := countIn(texts, words, files.Main().Text)
		if counts[i] = count; i < 2 {
			example = cmp.Or(example, foreign)
		}
	}
	return counts, example, nil
}

// compilersWords matches what no modeller should have to read.
func compilersWords() *regexp.Regexp {
	names := []string{`fzn_\w+`, `demonscope_\w+`}
	for _, p := range constraint.Predicates() {
		name, _, _ := strings.Cut(p.Signature, "(")
		names = append(names, name)
	}
	return regexp.MustCompile(`X_INTRODUCED|helper of|\b(?:` + strings.Join(names, "|") + `)\b`)
}

// countIn also returns a text that has a word which the model lacks.
func countIn(texts []string, words *regexp.Regexp, model string) (count wordCount, foreign string) {
	count.texts = len(texts)
	for _, text := range texts {
		switch found := words.FindAllString(text, -1); {
		case found == nil:
			count.worded++
		case slices.ContainsFunc(found, func(word string) bool { return !strings.Contains(model, word) }):
			foreign = text
		default:
			count.authored++
		}
	}
	return count, foreign
}

// spread picks texts at even distances.
func spread(texts []string) []string {
	picked := make([]string, min(len(texts), sampledTexts))
	for i := range picked {
		picked[i] = texts[i*len(texts)/len(picked)]
	}
	return picked
}

// A wordSampler gathers the steps behind the failures, the decisions and the prunings of the model's own variables.
type wordSampler struct {
	history    explain.History
	skipsSteps bool
	// covered is the event up to which steps have been taken.
	covered, latest int64
	seen            map[string]bool
	steps, lines    []string
}

func (*wordSampler) Enabled(int64) bool { return true }

func (s *wordSampler) Handle(e blocks.Event) error {
	const mostEvents, lineStride = 3_000_000, 101
	if e.Kind == blocks.Undo {
		s.takeSteps()
	}
	if e.Kind == blocks.BeginNode && e.Node > sampledNodes || e.ID > mostEvents {
		return errSampled
	}
	if e.ID%lineStride == 0 {
		s.lines = append(s.lines, e.Text())
	}
	if s.skipsSteps {
		return nil
	}
	s.latest = e.ID
	err := s.history.Handle(e)
	if e.Kind != blocks.EndAnalysis {
		return err
	}
	if derivation := s.history.Derivation(); derivation != nil {
		s.keep(derivation.Steps)
	}
	return err
}

// takeSteps leaves out declarations unless another step cites them, since they would swamp the sample with easy cases.
func (s *wordSampler) takeSteps() {
	if s.covered == s.latest {
		return
	}
	s.keep(slices.DeleteFunc(s.history.StepsAfter(s.covered), func(step *explain.Step) bool {
		meaning := step.Variable.Meaning()
		return step.Ground == explain.Declaration || meaning != nil && meaning.Introduced && step.Ground != explain.Decision && step.Ground != explain.WipeOut
	}))
	s.covered = s.latest
}

// keep takes each different step of some chains once.
func (s *wordSampler) keep(steps []*explain.Step) {
	if s.seen == nil {
		s.seen = map[string]bool{}
	}
	for work := slices.Clone(steps); len(work) > 0; work = work[1:] {
		step := work[0]
		if text := step.Fact + " | " + step.Reason + " | " + step.Constraint.Text(); !s.seen[text] {
			s.seen[text], s.steps, work = true, append(s.steps, text), append(work, step.Premises...)
		}
	}
}
