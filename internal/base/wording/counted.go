// Package wording has the turns of phrase that several of the product's reports share.
package wording

import "github.com/dustin/go-humanize"

// Counted gives "1 node" or "1,024 nodes". The noun's plural must end in a plain s.
func Counted(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return humanize.Comma(count) + " " + noun
}

// CountedOrNo is [Counted], but gives "no node" for none.
func CountedOrNo(count int64, noun string) string {
	if count == 0 {
		return "no " + noun
	}
	return Counted(count, noun)
}
