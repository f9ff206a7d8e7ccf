// Package optimality says how far an optimisation is from a proof.
package optimality

import "math/big"

// Gap returns the distance from an objective to its bound, as a share of the objective or of 1 if that is greater.
func Gap(objective, bound int64) float64 {
	// As floats, two large values that differ could be equal.
	distance, _ := new(big.Int).Sub(big.NewInt(objective), big.NewInt(bound)).Float64()
	return max(distance, -distance) / max(float64(objective), -float64(objective), 1)
}
