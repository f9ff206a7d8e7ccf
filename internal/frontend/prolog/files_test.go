package prolog

import (
	"os"
	"strings"
	"testing"
)

func TestAReplayLeavesFilesAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("log", []byte("first "), 0o644); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	m := New(t.Context(), Options{Output: &out, Replay: true})
	defer m.Close()
	query, err := m.Query(`open(log, append, S), write(S, second), close(S), read_file_to_string(log, Text, []), write(Text),
		tell(new), told, exists_file(new), delete_file(log), \+ exists_file(log)`)
	if err != nil || !query.Next() || out.String() != "first second" {
		t.Fatalf("got %q, %v, %v", out.String(), err, query.Err())
	}
	entries, _ := os.ReadDir(".")
	if text, err := os.ReadFile("log"); err != nil || string(text) != "first " || len(entries) != 1 {
		t.Errorf("the log is now %q (%v), among %d files", text, err, len(entries))
	}
}
