package outfile

import "os"

// Same reports whether two paths lead to one existing file, as when an output would replace an input.
func Same(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
