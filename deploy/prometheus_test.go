package deploy_test

import (
	"encoding/json"
	"errors"
	"net/url"
	"os/exec"
	"testing"
	"time"

	"github.com/prometheus/common/model"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

// A prometheus is a server's URL.
type prometheus string

func (p prometheus) call(t *testing.T, endpoint, expression string, data any) {
	t.Helper()
	now := time.Now()
	arguments := url.Values{"query": {expression}, "start": {now.Add(-10 * time.Minute).Format(time.RFC3339Nano)}, "end": {now.Format(time.RFC3339Nano)}, "step": {"1"}}
	if err := json.Unmarshal(testenv.Get(t, string(p)+"/api/v1/"+endpoint+"?"+arguments.Encode()), &struct{ Data any }{data}); err != nil {
		t.Fatal(err)
	}
}

func (p prometheus) now(t *testing.T, expression string) model.Vector {
	t.Helper()
	var data struct{ Result model.Vector }
	p.call(t, "query", expression, &data)
	return data.Result
}

func (p prometheus) overTime(t *testing.T, expression string) model.Matrix {
	t.Helper()
	var data struct{ Result model.Matrix }
	p.call(t, "query_range", expression, &data)
	return data.Result
}

func (p prometheus) await(t *testing.T, expression string) (found model.Vector) {
	t.Helper()
	testenv.Eventually(t, func() error {
		if found = p.now(t, expression); len(found) == 0 {
			return errors.New("no data for " + expression)
		}
		return nil
	})
	return found
}

func TestTheRulesPassPromtool(t *testing.T) {
	for _, arguments := range [][]string{{"test", "rules", "rules_test.yml"}, {"check", "config", "prometheus.yml"}} {
		command := exec.Command(testenv.Promtool(t), arguments...)
		command.Dir = "prometheus"
		finish(t, command)
	}
}
