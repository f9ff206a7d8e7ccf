package source

import (
	"strings"
	"sync"
)

// Lines finds the lines of some files by name and number, for reports that quote many. Any goroutine may ask.
type Lines map[string]func() []string

// LinesOf splits a file only when one of its lines is first asked for.
func LinesOf(files ...*File) Lines {
	lines := Lines{}
	for _, file := range files {
		lines[file.Name] = sync.OnceValue(func() []string { return strings.Split(file.Text, "\n") })
	}
	return lines
}

// At returns a line, counted from 1, without the space around it. It returns "" if there is no such file or line.
func (l Lines) At(file string, number int) string {
	if l[file] == nil || number < 1 || number > len(l[file]()) {
		return ""
	}
	return strings.TrimSpace(l[file]()[number-1])
}

// SingleSpaced is [Lines.At] with one space for each run of white space.
func (l Lines) SingleSpaced(file string, number int) string {
	return strings.Join(strings.Fields(l.At(file, number)), " ")
}
