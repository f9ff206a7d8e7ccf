package observe

import "testing"

func TestTheCommandLineIsSentWithoutPasswords(t *testing.T) {
	r := Request{Arguments: []string{"a b.pl", "--metrics-push", "https://me:secret@host:9091", "--metrics-push=me:secret@host", "-g", "X = a:b@c", "--otlp", "host:4317"}}
	want := `solve 'a b.pl' --metrics-push https://me:xxxxx@host:9091 --metrics-push=me:xxxxx@host -g 'X = a:b@c' --otlp host:4317`
	if got := r.commandLine(); got != want {
		t.Errorf("got %s", got)
	}
}
