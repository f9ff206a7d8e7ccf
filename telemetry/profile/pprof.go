package profile

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	pprof "github.com/google/pprof/profile"

	"github.com/demonscope/demonscope/blocks"
)

// The stored form is a pprof profile. Its stacks are for pprof's views and may
// change; Read relies only on the comments, the sample types and the labels.
const (
	formatVersion  = 1
	headerComment  = "demonscope-profile version %d"
	totalsComment  = "%d nodes, %d solutions"
	modelComment   = "model "
	stoppedComment = "stopped before its end"
	outsideName    = "outside the solver"
	// watchingName stands where a method would. A release that does not know it reads it as one.
	watchingName = "(watching)"
	// maxStoredBytes is far more than the profile of the largest model takes.
	maxStoredBytes = 1 << 30
)

var errNotAProfile = errors.New("this is not a profile that solve profile -o has written")

// A jsonPart is a field that is stored as JSON in a comment. A release that does not know
// its prefix passes over it, and pprof shows no comment that begins with #.
type jsonPart struct {
	prefix string
	field  any
}

func (p *Profile) jsonParts() []jsonPart {
	return []jsonPart{{"#learning ", &p.Learning}, {"#strategies ", &p.Strategies}, {"#findings ", &p.Findings}}
}

func sampleTypes() []*pprof.ValueType {
	return []*pprof.ValueType{
		{Type: "time", Unit: "nanoseconds"}, {Type: "wakeups", Unit: "count"}, {Type: "idle_wakeups", Unit: "count"},
		{Type: "prunings", Unit: "count"}, {Type: "failures", Unit: "count"},
	}
}

// WritePprof writes the profile for go tool pprof, and for [Read].
func (p *Profile) WritePprof(out io.Writer) error {
	w := pprofWriter{
		Profile: &pprof.Profile{
			SampleType: sampleTypes(), DefaultSampleType: "time", DurationNanos: int64(p.Total().Time),
			Comments: []string{fmt.Sprintf(headerComment, formatVersion), fmt.Sprintf(totalsComment, p.Nodes, p.Solutions), modelComment + p.Model},
			// Without these claims pprof looks for an executable to take symbols from.
			Mapping: []*pprof.Mapping{{ID: 1, File: p.Model, HasFunctions: true, HasFilenames: true, HasLineNumbers: true}},
		},
		locations: map[frame]*pprof.Location{}, functions: map[frame]*pprof.Function{}, paths: map[string]string{},
	}
	if p.Stopped {
		w.Comments = append(w.Comments, stoppedComment)
	}
	for _, part := range p.jsonParts() {
		text, err := json.Marshal(part.field)
		if err != nil {
			return err
		} else if string(text) != "null" {
			w.Comments = append(w.Comments, part.prefix+string(text))
		}
	}
	for i := range p.Entries {
		e := &p.Entries[i]
		for _, m := range e.Methods {
			w.addEntry(e, m.Name, m.Cost)
		}
		w.addEntry(e, watchingName, Cost{Time: e.Watching})
		w.addEntry(e, "", e.rest())
	}
	w.addSample(Cost{Time: p.Outside}, blocks.Origin{}, nil, outsideName)
	return w.Write(out)
}

type frame struct {
	name string
	at   blocks.Origin
}

type pprofWriter struct {
	*pprof.Profile
	locations map[frame]*pprof.Location
	functions map[frame]*pprof.Function
	paths     map[string]string
}

// addEntry makes the stack file, constraint, demon, method. All its frames are at
// the constraint's line, so that pprof's source view has the cost there.
func (w *pprofWriter) addEntry(e *Entry, method string, cost Cost) {
	file := filepath.Base(e.Origin.File)
	labels := map[string][]string{}
	for key, value := range map[string]string{"file": e.Origin.File, "constraint": e.Constraint, "demon": e.Demon, "method": method} {
		if value != "" {
			labels[key] = []string{value}
		}
	}
	w.addSample(cost, e.Origin, labels, file, fmt.Sprintf("%s at line %d", e.Constraint, e.Origin.Line), e.Demon, method)
}

func (w *pprofWriter) addSample(cost Cost, at blocks.Origin, labels map[string][]string, outermostFirst ...string) {
	if cost == (Cost{}) {
		return
	}
	sample := &pprof.Sample{Value: []int64{int64(cost.Time), cost.Wakeups, cost.Idle, cost.Prunings, cost.Failures}, Label: labels}
	if at.Line != 0 {
		sample.NumLabel = map[string][]int64{"line": {int64(at.Line)}}
	}
	for _, name := range slices.Backward(outermostFirst) {
		if name != "" {
			sample.Location = append(sample.Location, w.location(frame{name, at}))
		}
	}
	w.Sample = append(w.Sample, sample)
}

func (w *pprofWriter) location(f frame) *pprof.Location {
	if w.locations[f] == nil {
		inFile := frame{f.name, blocks.Origin{File: f.at.File}}
		if w.functions[inFile] == nil {
			// With no system name, pprof leaves the name as it is.
			w.functions[inFile] = &pprof.Function{ID: uint64(len(w.Function) + 1), Name: f.name, Filename: w.path(f.at.File)}
			w.Function = append(w.Function, w.functions[inFile])
		}
		line := pprof.Line{Function: w.functions[inFile], Line: int64(f.at.Line)}
		w.locations[f] = &pprof.Location{ID: uint64(len(w.Location) + 1), Mapping: w.Mapping[0], Line: []pprof.Line{line}}
		w.Location = append(w.Location, w.locations[f])
	}
	return w.locations[f]
}

// path lets pprof find a source file from any folder.
func (w *pprofWriter) path(file string) string {
	if _, known := w.paths[file]; !known {
		w.paths[file] = file
		if _, err := os.Stat(file); err == nil {
			if absolute, err := filepath.Abs(file); err == nil {
				w.paths[file] = absolute
			}
		}
	}
	return w.paths[file]
}

// Read opens what [Profile.WritePprof] has written, in this release or an earlier one.
func Read(in io.Reader) (*Profile, error) {
	stored, err := parse(in)
	if err != nil {
		return nil, err
	}
	b, version := newBuilder(&Profile{}), 0
	if len(stored.Comments) > 0 {
		_, _ = fmt.Sscanf(stored.Comments[0], headerComment, &version)
	}
	if version > formatVersion {
		return nil, fmt.Errorf("the profile has format version %d, and this release reads up to %d", version, formatVersion)
	} else if version < 1 || len(stored.Comments) < 3 || len(stored.SampleType) != len(sampleTypes()) {
		return nil, errNotAProfile
	}
	if _, err := fmt.Sscanf(stored.Comments[1], totalsComment, &b.Nodes, &b.Solutions); err != nil {
		return nil, errNotAProfile
	}
	b.Model, b.Stopped = strings.TrimPrefix(stored.Comments[2], modelComment), slices.Contains(stored.Comments[3:], stoppedComment)
	for _, comment := range stored.Comments[3:] {
		for _, part := range b.jsonParts() {
			if text, is := strings.CutPrefix(comment, part.prefix); is {
				if err := json.Unmarshal([]byte(text), part.field); err != nil {
					return nil, fmt.Errorf("the profile is damaged: %w", err)
				}
			}
		}
	}
	for _, s := range stored.Sample {
		label := func(key string) string { return strings.Join(s.Label[key], "") }
		at := place{blocks.Origin{File: label("file")}, label("constraint"), label("demon")}
		for _, line := range s.NumLabel["line"] {
			at.origin.Line = int(line)
		}
		switch cost := (Cost{time.Duration(s.Value[0]), s.Value[1], s.Value[2], s.Value[3], s.Value[4]}); {
		case at == place{}:
			b.Outside += cost.Time
		case label("method") == watchingName:
			b.addWatching(at, cost.Time)
		default:
			b.add(at, label("method"), cost)
		}
	}
	return b.finish(), nil
}

func parse(in io.Reader) (*pprof.Profile, error) {
	unzipped, err := gzip.NewReader(in)
	if errors.Is(err, gzip.ErrHeader) || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errNotAProfile
	} else if err != nil {
		return nil, err
	}
	var data bytes.Buffer
	if _, err := data.ReadFrom(io.LimitReader(unzipped, maxStoredBytes)); err != nil {
		return nil, fmt.Errorf("the profile is damaged: %w", err)
	}
	stored, err := pprof.ParseUncompressed(data.Bytes())
	if err != nil || stored.CheckValid() != nil {
		return nil, errNotAProfile
	}
	return stored, nil
}
