package main

import (
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"
)

func resolved(node *yaml.Node) *yaml.Node {
	if node != nil && node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

// pairs yields the entries of a mapping in order, and nothing for any other node.
func pairs(node *yaml.Node) iter.Seq2[string, *yaml.Node] {
	return func(yield func(string, *yaml.Node) bool) {
		if node == nil || node.Kind != yaml.MappingNode {
			return
		}
		for pair := range slices.Chunk(node.Content, 2) {
			if !yield(pair[0].Value, resolved(pair[1])) {
				return
			}
		}
	}
}

func fields(node *yaml.Node) map[string]*yaml.Node { return maps.Collect(pairs(node)) }

// items takes a single node for a list of one, as the suite does.
func items(node *yaml.Node) (list []*yaml.Node) {
	switch {
	case node == nil || node.ShortTag() == "!!null":
		return nil
	case node.Kind != yaml.SequenceNode:
		return []*yaml.Node{node}
	}
	for _, item := range node.Content {
		list = append(list, resolved(item))
	}
	return list
}

// matches compares a value as the suite writes it with one as MiniZinc prints it in JSON.
func matches(want *yaml.Node, got any) bool {
	object, _ := got.(map[string]any)
	switch tag := want.ShortTag(); {
	case tag == "!Range" || tag == "!!set":
		members, isSet := object["set"].([]any)
		return isSet && slices.Equal(listedMembers(want), printedMembers(members))
	case strings.HasSuffix(tag, "ConstrEnum"):
		return matches(fields(want)["constructor"], object["c"]) && matches(fields(want)["argument"], object["e"])
	case strings.HasSuffix(tag, "AnonEnum"):
		return matches(fields(want)["enumName"], object["e"]) && matches(fields(want)["value"], object["i"])
	case want.Kind == yaml.MappingNode:
		return object != nil && len(object) == len(want.Content)/2 && hasFields(want, object)
	case want.Kind == yaml.SequenceNode:
		list, isList := got.([]any)
		if tag == "!Unordered" {
			return isList && pairOff(items(want), list, matches)
		}
		return isList && slices.EqualFunc(items(want), list, matches)
	case len(object) == 1 && object["e"] != nil: // A member of an enum.
		return matches(want, object["e"])
	}
	return matchesScalar(want, got)
}

func matchesScalar(want *yaml.Node, got any) bool {
	switch got := got.(type) {
	case nil:
		return want.ShortTag() == "!!null"
	case bool:
		return want.ShortTag() == "!!bool" && strings.EqualFold(want.Value, strconv.FormatBool(got))
	case string:
		return want.Value == got || want.Tag == "!Trim" && strings.TrimSpace(want.Value) == strings.TrimSpace(got)
	case json.Number:
		if want.ShortTag() == "!!int" && !strings.ContainsAny(got.String(), ".eE") {
			return want.Value == got.String()
		}
		listed, listedErr := strconv.ParseFloat(want.Value, 64)
		printed, printedErr := got.Float64()
		return listedErr == nil && printedErr == nil && (listed == printed || want.Tag == "!Approx" && math.Abs(listed-printed) <= 1e-6)
	}
	return false
}

// hasFields allows the object further fields.
func hasFields(want *yaml.Node, object map[string]any) bool {
	for name, value := range pairs(want) {
		if got, has := object[name]; !has || !matches(value, got) {
			return false
		}
	}
	return true
}

// pairOff reports whether each of one list matches a different one of the other, with none left over.
func pairOff[T any](wanted []*yaml.Node, got []T, match func(*yaml.Node, T) bool) bool {
	left := slices.Clone(got)
	for _, want := range wanted {
		i := slices.IndexFunc(left, func(candidate T) bool { return match(want, candidate) })
		if i < 0 {
			return false
		}
		left = slices.Delete(left, i, i+1)
	}
	return len(left) == 0
}

func listedMembers(set *yaml.Node) []string {
	members := slices.Collect(maps.Keys(fields(set)))
	if low, high, isRange := strings.Cut(set.Value, ".."); isRange {
		members = between(low, high)
	}
	return slices.Sorted(slices.Values(members))
}

func printedMembers(set []any) (members []string) {
	for _, member := range set {
		switch member := member.(type) {
		case []any:
			members = append(members, between(fmt.Sprint(member[0]), fmt.Sprint(member[1]))...)
		case map[string]any:
			members = append(members, fmt.Sprint(member["e"]))
		default:
			members = append(members, fmt.Sprint(member))
		}
	}
	return slices.Sorted(slices.Values(members))
}

// between keeps a range that is not of integers, or is very long, as one member.
func between(low, high string) (members []string) {
	first, lowErr := strconv.Atoi(low)
	last, highErr := strconv.Atoi(high)
	if lowErr != nil || highErr != nil || float64(last)-float64(first) > 1e6 {
		return []string{low + ".." + high}
	}
	for i := first; i <= last; i++ {
		members = append(members, strconv.Itoa(i))
	}
	return members
}
