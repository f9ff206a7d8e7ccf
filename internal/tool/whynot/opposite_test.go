package whynot_test

import (
	"testing"

	"github.com/demonscope/demonscope/internal/frontend/modelfile"
	"github.com/demonscope/demonscope/internal/tool/whynot"
)

func TestTheOppositeOfAClaimKeepsItsWords(t *testing.T) {
	for language, opposites := range map[modelfile.Language]map[string]string{
		modelfile.Prolog: {`X #\= 4.`: "X = 4", "Qs[2]=3": `Qs[2] \= 3`, "3 > X": "3 =< X", "X#2 =< -1": "X#2 > -1", `X in 1..3\/7`: `X not in 1..3\/7`},
		modelfile.MiniZinc: {
			"roster[Di,5] != Night": "roster[Di,5] = Night", "t_end > 54": "t_end <= 54", "x[1] ≠ On(Night)": "x[1] = On(Night)", "x<-1": "x >= -1",
			"b[2]": "not b[2]", "not occurs(o)": "occurs(o)", "3 in s": "not (3 in s)", "x not in {2,4}": "x in {2,4}", "{x < y} = 1": "{x < y} != 1", "min_in >= 2": "min_in < 2",
		},
	} {
		for claim, want := range opposites {
			if got := whynot.Opposite(claim, language); got != want {
				t.Errorf("the opposite of %s is %s, want %s", claim, got, want)
			}
		}
	}
}
