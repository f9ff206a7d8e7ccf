// Package surface holds the tests to the record, in the folder api, of what users may rely on.
package surface

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

// Check fails if a line of api/NAME.txt is not among those offered, or if one is offered that it lacks.
// With RECORD_SURFACE=1 it adds the new ones. It never takes one out.
func Check(t *testing.T, name string, offered []string) {
	t.Helper()
	path := filepath.Join(testenv.Root(t), "api", name+".txt")
	text, err := os.ReadFile(path)
	recording := os.Getenv("RECORD_SURFACE") != ""
	if err != nil && (!recording || !errors.Is(err, os.ErrNotExist)) {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	gone, added := missing(recorded, offered), missing(offered, recorded)
	if len(gone) > 0 {
		t.Errorf("programs may rely on these, which are gone or changed:\n%s", strings.Join(gone, "\n"))
	}
	if len(added) > 0 && !recording {
		t.Errorf("these are new; if they are to be kept for good, run this test with RECORD_SURFACE=1:\n%s", strings.Join(added, "\n"))
	} else if len(added) > 0 {
		all := slices.Sorted(slices.Values(append(recorded, added...)))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func missing(wanted, present []string) []string {
	present = slices.Sorted(slices.Values(present))
	return slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(wanted))), func(line string) bool {
		_, found := slices.BinarySearch(present, line)
		return found
	})
}
