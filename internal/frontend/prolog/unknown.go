package prolog

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/internal/base/source"
)

func (m *Machine) unknownProcedure(p *predicate) *exception {
	culprit := p.key.term()
	message := "unknown predicate " + m.show(culprit)
	if p.home != m.user && !p.home.isLibrary {
		culprit = compound(":", p.home.name, culprit)
	}
	if hint := m.hintFor(p); hint != "" {
		message += "; " + hint
	}
	return existenceError("procedure", culprit).saying(message)
}

func (m *Machine) hintFor(p *predicate) string {
	var homes []string
	for name, other := range m.byName {
		if q := other.predicates[p.key]; q != nil && q.isOwn() {
			homes = append(homes, m.show(name))
		}
	}
	if len(homes) > 0 {
		return "the module " + slices.Min(homes) + " has it, but it is not imported here"
	} else if library := absentLibraryOf(p.key.name.String()); library != "" {
		return "it belongs to " + library + ", which Demonscope lacks"
	}
	var hints []string
	if near := m.nearPredicates(p); near != "" {
		hints = append(hints, "did you mean "+near+"?")
	}
	if len(m.missingLibraries) > 0 {
		hints = append(hints, "it may be in library("+strings.Join(m.missingLibraries, ") or library(")+"), which Demonscope lacks")
	}
	return strings.Join(hints, " Or ")
}

// absentLibraryOf knows, by their prefixes, the predicates that SWI-Prolog has without being asked, and we lack.
func absentLibraryOf(name string) string {
	for _, absent := range []struct{ library, prefixes string }{
		{"library(pcre)", "re_"}, {"SWI-Prolog's delimited continuations", "call_continuation"},
		{"library(ugraphs)", "vertices_edges_to_ugraph top_sort transitive_closure"}, {"library(hashtable)", "ht_"},
		{"library(csv)", "csv_"}, {"library(http)", "http_"}, {"library(json)", "json_"}, {"library(process)", "process_ shell"},
		{"library(plunit)", "run_tests"}, {"library(chr)", "chr_"}, {"library(clpb)", "sat_count taut"},
		{"library(date)", "format_time stamp_date_time date_time_"}, {"library(crypto)", "crypto_ sha_ md5_"},
		{"SWI-Prolog's threads", "thread_ mutex_ with_mutex message_queue_ concurrent first_solution"},
		{"SWI-Prolog's engines", "engine_"}, {"SWI-Prolog's dicts", "get_dict put_dict dict_"},
		{"SWI-Prolog's tries", "trie_"}, {"well-founded tabling", "tnot"},
	} {
		for prefix := range strings.FieldsSeq(absent.prefixes) {
			if strings.HasPrefix(name, prefix) {
				return absent.library
			}
		}
	}
	return ""
}

// nearPredicates names the defined predicates with p's name, or else with the nearest one.
func (m *Machine) nearPredicates(p *predicate) string {
	modules := []*module{p.home, m.user, m.system, m.sicstus}
	var names []string
	for _, in := range modules {
		names = slices.AppendSeq(names, maps.Keys(in.unloaded))
		for key, other := range in.predicates {
			if other.definition != nil {
				names = append(names, key.name.String())
			}
		}
	}
	name := p.key.name.String()
	if !slices.Contains(names, name) {
		name = source.Nearest(name, slices.DeleteFunc(names, func(name string) bool { return strings.HasPrefix(name, "$") }))
	}
	var arities []int
	for _, in := range modules {
		m.loadLibrary(in, name)
		for key, other := range in.predicates {
			if other.definition != nil && key.name.String() == name {
				arities = append(arities, key.arity)
			}
		}
	}
	slices.Sort(arities)
	if slices.Contains(arities, p.key.arity) {
		arities = []int{p.key.arity}
	}
	var texts []string
	for _, arity := range slices.Compact(arities) {
		texts = append(texts, m.show(atom(name))+"/"+strconv.Itoa(arity))
	}
	return strings.Join(texts, " or ")
}
