package viewer

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/blocks"
)

// DefaultPageSize lets a page go by mail.
const DefaultPageSize = 8 << 20

// AnyNode leaves it to the viewer where a page opens.
const AnyNode = -1

// notesRoom is kept for what the page says of itself.
const notesRoom = 2 << 10

// shortestRecording gives the page of a run that was stopped its first nodes.
const shortestRecording = time.Second

// An exporter fills a page with answers while there is room.
type exporter struct {
	*Session
	page *pageData
	room int
	zip  *gzip.Writer
}

// Export writes one page of at most size bytes that needs no server, and opens at the node with
// that number, or at [AnyNode]. It returns a sentence for each thing that it left out. The run must have ended.
// When ctx ends, the page gets the nodes that have been recorded by then.
func (s *Session) Export(ctx context.Context, out io.Writer, size int, number int64) (leftOut []string, err error) {
	start, exists := s.tree.indexOf(number)
	if number == AnyNode {
		start = s.tree.focus(s.currentPhase()).Node
	} else if !exists {
		return nil, fmt.Errorf("there is no node %d", number)
	}
	cost := s.cost() // It also finds the included files.
	x := &exporter{Session: s, page: s.pageData(), zip: gzip.NewWriter(nil)}
	x.page.Answers, x.page.AnswersWishes = map[string][]byte{}, false
	if number != AnyNode {
		x.page.Start = &number
	}
	var text bytes.Buffer
	if err := x.page.write(&text); err != nil {
		return nil, err
	}
	x.room = size - text.Len() - notesRoom
	nodes := x.addTree()
	if nodes == 0 {
		return nil, fmt.Errorf("a page needs at least %s", humanize.IBytes(uint64(text.Len()+2*notesRoom)))
	}
	candidates := s.tree.mostTelling(nodes, start)
	ctx, release := lastingAtLeast(ctx, shortestRecording)
	defer release()
	if s.currentPhase() == unsolvable {
		x.addConflict(ctx)
	}
	if s.currentPhase() != saved {
		x.addOrNote("cost", cost, "The cost")
		x.addOrNote("dashboard", s.dashboard(), "The dashboard")
		x.addOrNote("strategies", s.strategies(), "What each strategy has found")
		x.addOrNote("output", s.output.read(), "The output")
	}
	x.addSolution(nodes)
	x.addSources(context.WithoutCancel(ctx))
	if err := x.addNodes(ctx, candidates, nodes); err != nil {
		return nil, err
	}
	return x.page.LeftOut, x.page.write(out)
}

// lastingAtLeast returns a context that ends with its parent, but not too soon.
func lastingAtLeast(parent context.Context, shortest time.Duration) (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(context.WithoutCancel(parent))
	timer := time.AfterFunc(shortest, func() {
		select {
		case <-parent.Done():
			cancel(context.Cause(parent))
		case <-ctx.Done():
		}
	})
	return ctx, func() {
		timer.Stop()
		cancel(nil)
	}
}

func (x *exporter) pack(data []byte) []byte {
	var packed bytes.Buffer
	x.zip.Reset(&packed)
	_, _ = x.zip.Write(data) // A buffer cannot fail.
	_ = x.zip.Close()
	return packed.Bytes()
}

func (x *exporter) packReply(r reply) []byte {
	line, err := json.Marshal(r)
	if err != nil {
		return x.packReply(reply{Error: err.Error()})
	}
	return x.pack(append(line, '\n'))
}

func roomFor(request string, packed []byte) int {
	key, _ := json.Marshal(request) // A string cannot fail.
	return len(key) + len(`:"",`) + base64.StdEncoding.EncodedLen(len(packed))
}

// add reports whether the answer fits into a part of the room that is left.
func (x *exporter) add(request string, packed []byte, part int) bool {
	needed := roomFor(request, packed)
	if needed > x.room/part {
		return false
	}
	x.page.Answers[request], x.room = packed, x.room-needed
	return true
}

func (x *exporter) note(format string, args ...any) {
	x.page.LeftOut = append(x.page.LeftOut, fmt.Sprintf(format, args...))
}

func (x *exporter) addOrNote(request string, answer any, name string) {
	if !x.add(request, x.packReply(reply{Answer: answer}), 3) {
		x.note("%s is left out.", name)
	}
}

// addTree gives the tree up to half of the room, and returns how many nodes that holds.
func (x *exporter) addTree() int {
	r := x.report(known{})
	all := int64(r.Nodes-1) + r.Beyond
	for ; r.Nodes > 0; r.Nodes /= 2 {
		if int64(r.Nodes-1) < all {
			r.Improvements = slices.DeleteFunc(r.Improvements, func(i improvement) bool { return i.Node >= r.Nodes })
			r.Focus.Stuck = nil
			if r.Focus.Node >= r.Nodes {
				r.Focus = focus{IsApart: r.Focus.IsApart || x.tree.result(r.Focus.Node) == blocks.Solved}
			}
			r.Names, r.Numbers = r.Names[:min(len(r.Names), r.Nodes)], r.Numbers[:min(len(r.Numbers), r.Nodes)]
		}
		report, records := x.packReply(reply{Answer: r}), x.pack(x.tree.appendRecords(nil, 0, r.Nodes))
		if roomFor("report", report)+roomFor("nodes", records) > x.room/2 {
			continue
		}
		x.add("report", report, 1)
		x.add("nodes", records, 1)
		if int64(r.Nodes-1) < all {
			x.note("The tree has the first %s of %s nodes.", humanize.Comma(int64(r.Nodes-1)), humanize.Comma(all))
		}
		break
	}
	return r.Nodes
}

func (x *exporter) addConflict(ctx context.Context) {
	if conflict, err := x.conflict(ctx); err != nil {
		x.note("The conflict is left out: %.200s.", err.Error())
	} else {
		x.addOrNote("conflict", conflict, "The conflict")
	}
}

// addSolution adds what the page needs to show the kept solution, also if its node is past those of the page's tree.
func (x *exporter) addSolution(nodes int) {
	if solution, err := x.solution.detail(); err == nil {
		if solution.Node >= nodes {
			solution.Node = noNode
		}
		x.addOrNote("solution", solution, "The table of the solution")
	}
	if synonyms := x.synonyms(); len(synonyms) > 0 {
		x.addOrNote("synonyms", synonyms, "What the compiler has put into the arrays")
	}
}

func (x *exporter) addSources(ctx context.Context) {
	missing := 0
	for _, name := range x.sources.names() {
		if !x.add("source?file="+name, x.packReply(reply{Answer: x.sources.read(ctx, name)}), 2) {
			missing++
		}
	}
	if missing > 0 {
		x.note("%d of the source files are left out.", missing)
	}
}

// addNodes takes nodes in batches, each sized by the one before. It stops after one that does not all fit.
func (x *exporter) addNodes(ctx context.Context, candidates []int, inTree int) error {
	details, chains := 0, 0
	for count, fits := 8, true; fits && len(candidates) > 0 && ctx.Err() == nil; {
		batch, room := candidates[:min(count, len(candidates))], x.room
		candidates = candidates[len(batch):]
		packed, reasons, err := x.gather(ctx, batch)
		if err != nil && ctx.Err() == nil {
			return err
		}
		added := 0
		for _, node := range batch {
			if packed[node] == nil || !x.add("node?node="+strconv.Itoa(node), packed[node], 1) {
				continue
			}
			added++
			if reasons != nil && x.addReasons(node, reasons) {
				chains++
			}
		}
		// The first batch has the root, which may be too large by itself.
		fits = added == len(batch) || details == 0 && added > 0
		details, count = details+added, 1+x.room*added/max(room-x.room, 1)
	}
	if details < inTree {
		x.note("The events of %s nodes are left out, and those of %s are kept.", humanize.Comma(int64(inTree-details)), humanize.Comma(int64(details)))
	}
	if details < inTree && ctx.Err() != nil {
		x.note("The recording of nodes has ended early: %.200s.", context.Cause(ctx).Error())
	}
	if chains < details {
		x.note("The reasons for the prunings of %s of the nodes that are kept are left out.", humanize.Comma(int64(details-chains)))
	}
	return nil
}

// addReasons reports whether a node's steps fit, and the derivation of its nogood if it has one.
func (x *exporter) addReasons(node int, reasons *stepsVisitor) bool {
	fits := x.add("steps?node="+strconv.Itoa(node), x.packReply(reply{Answer: wireChain{Steps: reasons.steps[node]}}), 1)
	if derivation, exists := reasons.derivations[node]; fits && exists {
		return x.add("nogood?node="+strconv.Itoa(node), x.packReply(reply{Answer: derivation}), 1)
	}
	return fits
}

// gather runs two replays side by side. A page can do without the reasons, which are nil if there are too many.
func (x *exporter) gather(ctx context.Context, nodes []int) (details map[int][]byte, reasons *stepsVisitor, err error) {
	var chronicling sync.WaitGroup
	chronicling.Go(func() {
		if found, err := x.steps(ctx, nodes); err == nil {
			reasons = found
		}
	})
	details = map[int][]byte{}
	err = x.details(ctx, nodes, new(atomic.Int64), func(d *detail) {
		if ctx.Err() == nil { // Otherwise the node may have been cut short.
			details[d.Node] = x.packReply(reply{Answer: d})
		}
	})
	chronicling.Wait()
	return details, reasons, err
}
