package flatzinc

import "testing"

func TestAStepLeavesOutCoercions(t *testing.T) {
	for source, want := range map[string]string{
		"n = sum(i in S)(bool2int(x[i] = 3))":     "n = sum(i in S)(x[i] = 3)",
		"2 * bool2int(a < b) + bool2int(ok[1])":   "2 * (a < b) + ok[1]",
		"(bool2int(a < b) + 1) * my_bool2int(ok)": "((a < b) + 1) * my_bool2int(ok)",
		"n = bool2int(cut off …":                  "n = (cut off …",
	} {
		if got := withoutCoercions(source); got != want {
			t.Errorf("%s reads %s", source, got)
		}
	}
}
