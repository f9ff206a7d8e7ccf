package conflict

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/demonscope/demonscope/explain"
)

// RequiredFile is the file that [Options.Required] are said to stand in, one on each line.
const RequiredFile = "wish"

// usualEffort is what each refinement gets unless a flag asks for proofs.
const usualEffort = 2 * time.Second

// Options say what [Find] is to look for.
type Options struct {
	explain.ConflictOptions
	// Required are Boolean expressions that are added to a MiniZinc model, and kept.
	Required []string
	// Instances asks for a conflict that is minimal in its instances however long that takes, and lists them all.
	Instances bool
	// ProgressEvery, unless it is 0, is how often standard error hears what is known so far.
	ProgressEvery time.Duration
}

// Register adds the flags that protect and weigh constraints.
func (o *Options) Register(flags *pflag.FlagSet) {
	flags.StringArrayVar(&o.Keep, "keep", nil, "let no repair touch the constraint with this `NAME`, or at FILE:LINE, or any in FILE; may be repeated")
	flags.Func("weight", "with `NAME=COST`, dropping an instance of that constraint costs COST instead of 1; may be repeated", o.addWeight)
	flags.BoolVar(&o.Instances, "instances", false, "list every instance of a large conflict, and take however long the proofs need")
}

func (o *Options) addWeight(text string) error {
	at := strings.LastIndexByte(text, '=')
	weight, err := strconv.ParseInt(strings.TrimSpace(text[at+1:]), 10, 64)
	if at < 1 || err != nil || weight < 1 || weight > 1e9 {
		return errors.New("expected NAME=COST or FILE:LINE=COST, with a cost from 1 to 1000000000")
	}
	if o.Weights == nil {
		o.Weights = map[string]int64{}
	}
	o.Weights[strings.TrimSpace(text[:at])] = weight
	return nil
}
