// Package grow lengthens the slices whose size follows the model's.
//
// The built-in append grows a large slice by a quarter, so it has touched five
// times the memory that the slice ends with. Doubling touches twice as much: the
// unused part of a large new array stays out of resident memory.
package grow

// Append is append for one item.
func Append[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = Doubled(list)
	}
	list = list[:len(list)+1]
	list[len(list)-1] = item
	return list
}

// ByOne lengthens a slice, and so uncovers whatever an earlier, longer one had there.
func ByOne[T any](list []T) []T {
	if len(list) == cap(list) {
		list = Doubled(list)
	}
	return list[:len(list)+1]
}

// Doubled makes room for as many items again.
func Doubled[T any](list []T) []T { return By(list, len(list)+4) }

// By is slices.Grow, but leaves the new room untouched.
func By[T any](list []T, more int) []T {
	if more <= cap(list)-len(list) {
		return list
	}
	return append(make([]T, 0, len(list)+more), list...)
}
