package minizinc

import (
	"sort"
	"strings"
)

// An Outline finds the items of a model by line, for a tool that quotes them.
type Outline struct {
	items      []tokens
	lineStarts []int
}

// A Passage is a stretch of a model.
type Passage struct {
	Text string // On one line, without comments.
	Name string // Of the constraint item that it is in, as written there, or "".
}

// NewOutline reads a model's text.
func NewOutline(text string) *Outline {
	o, at := &Outline{}, 0
	for line := range strings.Lines(text) {
		o.lineStarts, at = append(o.lineStarts, at), at+len(line)
	}
	for _, item := range tokenize(text).split(";") {
		if len(item) > 0 {
			o.items = append(o.items, item)
		}
	}
	return o
}

func (o *Outline) lineOf(t token) int { return sort.SearchInts(o.lineStarts, t.at+1) }

// itemOn returns nil unless just one item is on the line.
func (o *Outline) itemOn(line int) tokens {
	i := sort.Search(len(o.items), func(i int) bool { return o.lineOf(o.items[i][len(o.items[i])-1]) >= line })
	startsBy := func(i int) bool { return i < len(o.items) && o.lineOf(o.items[i][0]) <= line }
	if !startsBy(i) || startsBy(i+1) {
		return nil
	}
	return o.items[i]
}

// ItemLines returns the first and last line of the item that a line is in. A line that items share stands by itself.
func (o *Outline) ItemLines(line int) (first, last int) {
	item := o.itemOn(line)
	if item == nil {
		return line, line
	}
	first, last = o.lineOf(item[0]), o.lineOf(item[len(item)-1])
	if o.itemOn(first) == nil || o.itemOn(last) == nil {
		return line, line
	}
	return first, last
}

// Quote returns some lines of one item, and goes on to where the brackets that they open are closed.
// It leaves out the keyword and name of a constraint. The text is "" if the first line has no item, or several.
func (o *Outline) Quote(first, last int) Passage {
	quoted, item := Passage{}, o.itemOn(first)
	if len(item) > 0 && item[0].text == "constraint" {
		item = item[1:]
		if len(item) > 2 && item[0].text == "::" && strings.HasPrefix(item[1].text, `"`) {
			quoted.Name, item = strings.TrimSuffix(item[1].text[1:], `"`), item[2:]
		}
	}
	start := sort.Search(len(item), func(i int) bool { return o.lineOf(item[i]) >= first })
	end := start
	for end < len(item) && o.lineOf(item[end]) <= last {
		end += item[end].span + 1
	}
	if start < end && (item[start].text == `/\` || item[start].text == `\/`) {
		start++
	}
	words := item[start:min(end, len(item))]
	if inside, rest, found := words.group("("); found && len(rest) == 0 {
		words = inside
	}
	quoted.Text = strings.TrimRight(words.String(), ` ,+/\`)
	return quoted
}

// OnOneLine returns some source without its line breaks and comments.
func OnOneLine(text string) string { return tokenize(text).String() }
