package shard

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// listed is how many files a message names before it counts the rest.
const listed = 20

// gather returns the results in some folders and files by their index, or an error that names each file at fault.
func gather(paths []string) ([]*result, error) {
	files, err := resultFiles(paths)
	if err != nil {
		return nil, err
	}
	var results []*result
	var faults []string
	for _, path := range files {
		if r, err := readFile(path, func(string) {}); err != nil {
			faults = append(faults, err.Error())
		} else {
			results = append(results, r)
		}
	}
	for _, t := range traits {
		results = t.keepUsual(results, &faults)
	}
	if len(results) > 0 {
		results = inOrder(results, files, &faults)
	}
	if len(faults) > listed {
		faults = append(faults[:listed], fmt.Sprintf("and %d more", len(faults)-listed))
	}
	if len(faults) > 0 {
		return nil, errors.New(strings.Join(faults, "\nsolve: "))
	}
	return results, nil
}

func resultFiles(paths []string) (files []string, _ error) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		} else if !info.IsDir() {
			files = append(files, path)
			continue
		}
		entries, err := os.ReadDir(path)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if isResult, _ := filepath.Match(filePattern, entry.Name()); isResult {
				files = append(files, filepath.Join(path, entry.Name()))
			}
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("there is no file named %s in %s", filePattern, strings.Join(paths, " or "))
	}
	return files, nil
}

// A trait is something that all results of one search or sweep have in common.
type trait struct {
	// of returns false for a result that does not know.
	of        func(*result) (string, bool)
	complaint string
}

var traits = []trait{
	{func(r *result) (string, bool) { return r.Sweep, true }, "is not of the same sweep as %s"},
	{func(r *result) (string, bool) { return fmt.Sprint(r.Count), true }, "is one of another number of shards than %s"},
	{func(r *result) (string, bool) { return string(r.Language) + r.Model, r.tells(r.Model) }, "is of another model or other data than %s"},
	{func(r *result) (string, bool) { return fmt.Sprint(r.Wanted), r.tells(r.Model) }, "was asked for another number of solutions than %s"},
	{func(r *result) (string, bool) { return r.Split, r.tells(r.Split) }, "has split the search differently than %s; give all shards the same flags, input and release"},
}

// tells reports whether a digest of a shard can be compared. One that was stopped early has none, and has found nothing.
func (r *result) tells(digest string) bool { return r.Sweep == "" && (digest != "" || r.Stopped == "") }

// keepUsual drops the results that differ from the most, as foreign.
func (t trait) keepUsual(results []*result, faults *[]string) []*result {
	var example *result
	usual, counts := "", map[string]int{}
	for _, r := range results {
		if value, known := t.of(r); known {
			counts[value]++
			if example == nil || counts[value] > counts[usual] {
				example, usual = r, value
			}
		}
	}
	return slices.DeleteFunc(results, func(r *result) bool {
		value, known := t.of(r)
		if known && value != usual {
			*faults = append(*faults, r.path+" "+fmt.Sprintf(t.complaint, example.path))
		}
		return known && value != usual
	})
}

// inOrder calls no shard missing whose file has been refused already.
func inOrder(results []*result, files []string, faults *[]string) []*result {
	byIndex, present := make([]*result, results[0].Count), map[string]bool{}
	for _, r := range results {
		if other := byIndex[r.Index]; other != nil {
			*faults = append(*faults, fmt.Sprintf("%s and %s are both shard %d", other.path, r.path, r.Index))
		}
		byIndex[r.Index] = cmp.Or(byIndex[r.Index], r)
	}
	for _, path := range files {
		present[filepath.Base(path)] = true
	}
	refusals := len(*faults)
	for index, r := range byIndex {
		name := (&header{Index: index, Count: len(byIndex)}).fileName()
		if r == nil && (!present[name] || refusals == 0) {
			*faults = append(*faults, filepath.Join(filepath.Dir(results[0].path), name)+" is missing")
		}
	}
	return byIndex
}
