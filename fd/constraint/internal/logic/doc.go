// Package logic has the demons on Booleans: clauses, conjunctions, parity, and
// the gate that keeps one connective to its truth table. Package rewriting
// breaks nested formulas down to these.
package logic
