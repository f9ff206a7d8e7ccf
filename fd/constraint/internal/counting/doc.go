// Package counting has the constraints on how often values are taken, in any
// order: all different, count, among, global cardinality and the number of values.
package counting
