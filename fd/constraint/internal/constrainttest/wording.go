package constrainttest

import (
	"errors"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
)

// Post posts a model, which is patterns apart by semicolons, and returns the events of the last.
// Each letter is a variable of that name.
func Post(t *testing.T, model string) (*fd.Store, []blocks.Event) {
	t.Helper()
	log := &blocks.Log{}
	s := fd.NewStore(fd.Options{Handler: log})
	var variables []blocks.Term
	for _, name := range letters {
		variables = append(variables, s.NewVar(string(name)).Term())
	}
	for text := range strings.SplitSeq(model, ";") {
		log.Events = nil
		s.Post(parse(t, text).of(variables))
	}
	return s, log.Events
}

// A Story is what the trace says of a method's first action, in a model as [Post] takes it.
type Story struct {
	Method, Model string
	Action        string // As "x loses 1..2 because…", or "failure because…".
	Info          string // Its info events but the long one named graph, apart by semicolons.
}

// Tell compares stories with the trace. The harness shows that explanations are sufficient, and these that they read well.
func Tell(t *testing.T, stories []Story) {
	t.Helper()
	for _, story := range stories {
		_, events := Post(t, story.Model)
		if action, info := FirstAction(story.Method, events); action != story.Action || info != story.Info {
			t.Errorf("%s in %s:\n got %q, %q\nwant %q, %q", story.Method, story.Model, action, info, story.Action, story.Info)
		}
	}
}

// FirstAction returns the Action and the Info of a [Story].
func FirstAction(method string, events []blocks.Event) (action, info string) {
	var infos []string
	for i, e := range events {
		if e.Method != method {
			continue
		}
		about, _ := e.Path.Resolve(e.Constraint.Term)
		switch {
		case e.Kind == blocks.InfoMethod && e.InfoName != "graph":
			infos = append(infos, e.InfoName+" "+e.Info.String()+" of "+blocks.List(about...).Text())
		case e.Kind == blocks.FailBecause:
			return "failure " + e.Text(), strings.Join(infos, "; ")
		case e.Kind == blocks.PruneBecause:
			return about[0].Text() + " loses " + events[i-1].Pruning.String() + " " + e.Text(), strings.Join(infos, "; ")
		}
	}
	return "nothing", ""
}

// Overflow stands for [fd.ErrOverflow] in the table of [Reject].
const Overflow = "overflow"

// Reject maps ill-formed patterns to what the error says was expected. A text that ends in … is only the start of that.
func Reject(t *testing.T, rejections map[string]string) {
	t.Helper()
	for text, want := range rejections {
		s, _ := Post(t, text)
		got := ""
		if fault, is := errors.AsType[*fd.ArgumentError](s.Err()); is {
			got = fault.Expected
		} else if errors.Is(s.Err(), fd.ErrOverflow) {
			got = Overflow
		}
		if start, isStart := strings.CutSuffix(want, "…"); got != want && (!isStart || !strings.HasPrefix(got, start)) {
			t.Errorf("%s should expect %s, and gives the error %v", text, want, s.Err())
		}
	}
}
