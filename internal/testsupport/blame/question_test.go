package blame

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A question asks for the conflict, or else why a variable lies within a set, or without a variable why propagation fails.
type question struct {
	conflict bool
	variable phrase
	set      string
	node     int
}

func (q question) arguments(l language) []string {
	if q.conflict {
		return []string{"conflict"}
	}
	claim := "fail"
	if q.set != "" {
		claim = l.of(q.variable) + " in " + strings.Join(ranges(q.set), ` \/ `)
	}
	return []string{"why", claim, "--node", strconv.Itoa(q.node)}
}

// An answer is the JSON of either command.
type answer struct {
	Holds  bool
	Domain string
	Notes  []string
	// lacking says why there is no answer.
	lacking string
	Steps   []struct {
		Ground, Variable, Values string
		Constraint               citation
	}
	Conflicts []struct {
		Minimal     bool
		Constraints []citation
	}
}

type citation struct {
	File, Caller string
	Line         int
}

// A solver runs the command on the models of one language.
type solver struct {
	language
	program, folder string
	environment     []string
}

func (s solver) file() string { return "model" + s.extension() }

// load writes the model that the next runs are about.
func (s solver) load(t *testing.T, m *model) {
	t.Helper()
	text, _ := s.write(m)
	if err := os.WriteFile(filepath.Join(s.folder, s.file()), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func (s solver) run(arguments ...string) ([]byte, error) {
	var messages strings.Builder
	command := exec.Command(s.program, arguments...)
	command.Dir, command.Env, command.Stderr = s.folder, append(os.Environ(), s.environment...), &messages
	out, err := command.Output()
	if err != nil {
		err = fmt.Errorf("solve %q: %w\n%s", arguments, err, &messages)
	}
	return out, err
}

func (s solver) ask(q question) (*answer, error) {
	out, err := s.run(append(slices.Insert(q.arguments(s), 1, s.file()), "--format", "json")...)
	a := &answer{}
	switch {
	case err == nil:
		return a, json.Unmarshal(out, a)
	case strings.Contains(err.Error(), "there is no node"):
		a.lacking = "the search ends before the node"
	case strings.Contains(err.Error(), "solve: minizinc: signal:"):
		a.lacking = "the model crashes the compiler"
	default:
		return a, err
	}
	return a, nil
}

// A survey is what a plain run of the Prolog version of a model finds. It is far cheaper than a compilation.
type survey struct {
	satisfiable bool
	// domains are those of the variables before the search. There are none if propagation fails.
	domains []string
}

func (s solver) survey(t *testing.T) survey {
	t.Helper()
	out, err := s.run(s.file(), "-g", `\+ \+ ignore((model(Vs), forall(member(V, Vs), (fd_dom(V, D), write(D), nl)))), (\+ main -> writeln(no) ; writeln(yes))`)
	if err != nil {
		t.Fatal(err)
	}
	words := strings.Fields(strings.NewReplacer(" ", "", `\/`, ",", "(", "", ")", "", "{", "", "}", "").Replace(string(out)))
	return survey{words[len(words)-1] == "yes", words[:min(len(words)-1, len(variables))]}
}

// claims returns what is worth asking why of the Prolog model that is loaded: each narrowed domain, and one question in the search.
func (s solver) claims(t *testing.T, g *generator, m *model, found survey) (claims []question) {
	t.Helper()
	if len(found.domains) == 0 {
		return []question{{}}
	}
	for i, domain := range found.domains {
		declared := [2]int{0, 1}
		if i < len(integers) {
			declared = m.bounds[max(i-2, 0)]
		}
		if domain != fmt.Sprintf("%d..%d", declared[0], declared[1]) {
			claims = append(claims, question{variable: variables[i], set: domain})
		}
	}
	q := question{variable: oneOf(g, variables[1:]...), set: "99", node: 1 + g.IntN(3)}
	a, err := s.ask(q)
	switch {
	case err != nil:
		t.Fatal(err)
	case a.Domain == "{}":
		claims = append(claims, question{node: q.node})
	case a.lacking == "":
		q.set = a.Domain
		claims = append(claims, q)
	}
	return claims
}
