// Package arithmetic has the demons on numbers: linear relations and their
// reifications, functions such as products and quotients, element, minimum and
// maximum. It also reads domains and evaluates constant expressions.
//
// Its demons take linear expressions, or one function of variables and integers.
// Package rewriting flattens everything else to that.
//
// Start at linear_form.go, which normalises a comparison, and linear_choice.go,
// which picks the cheapest demon for it.
package arithmetic
