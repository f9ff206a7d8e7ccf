package deploy_test

// No container is run here. The test stands in for the kubelet: it runs each pod's command as a process, and reports how that ended.

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/demonscope/demonscope/internal/testsupport/testenv"
)

// Each of eight shards prints more of these than a pipe holds.
const (
	permutations = `var 1..8: a; var 1..8: b; var 1..8: c; var 1..8: d; var 1..8: e; var 1..8: f; var 1..8: g; var 1..8: h;
array [1..8] of var int: p :: output_array([1..8]) = [a, b, c, d, e, f, g, h];
constraint fzn_all_different_int(p);
solve :: int_search(p, first_fail, indomain_min, complete) satisfy;
`
	permutationCount = 8 * 7 * 6 * 5 * 4 * 3 * 2
)

func folderWithModel(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "model.fzn"), []byte(permutations), 0o644); err != nil {
		t.Fatal(err)
	}
	return folder
}

func expectEachPermutationOnce(t *testing.T, answer string) {
	t.Helper()
	solutions, distinct := regexp.MustCompile(`\[(.*)\]\);\n----------\n`).FindAllStringSubmatch(answer, -1), map[string]bool{}
	for _, solution := range solutions {
		if values := slices.Sorted(strings.SplitSeq(solution[1], ", ")); strings.Join(values, "") == "12345678" {
			distinct[solution[1]] = true
		}
	}
	if len(solutions) != permutationCount || len(distinct) != permutationCount || !strings.HasSuffix(answer, "\n==========\n") {
		t.Errorf("there are %d solutions with %d permutations, and the end is %q", len(solutions), len(distinct), answer[max(len(answer)-80, 0):])
	}
}

const podsPath = "/api/v1/namespaces/default/pods"

type pod struct {
	Metadata struct {
		Name                string
		Labels, Annotations map[string]string
	}
	Spec struct {
		Containers []struct {
			Name, WorkingDir string
			Command, Args    []string
			VolumeMounts     []struct{ MountPath string }
			Env              []struct {
				Name, Value string
				ValueFrom   struct{ FieldRef struct{ FieldPath string } }
			}
		}
	}
	Status struct{ Phase string }
}

func (p *pod) index() string {
	return p.Metadata.Annotations["batch.kubernetes.io/job-completion-index"]
}

// A node runs pods one after another, with a folder for their volume.
type node struct {
	*testenv.Kubernetes
	solve  solver
	volume string
	// doomed is the index whose next pod is killed.
	doomed string
	ran    []string // The indexes of the pods so far.
	log    bytes.Buffer
}

func (n *node) command(t *testing.T, p *pod) *exec.Cmd {
	t.Helper()
	c := p.Spec.Containers[0]
	if !slices.Equal(c.Command, []string{"solve"}) || c.WorkingDir != c.VolumeMounts[0].MountPath {
		t.Fatalf("%s does not run solve on its volume", p.Metadata.Name)
	}
	fields := map[string]string{}
	for kind, values := range map[string]map[string]string{"labels": p.Metadata.Labels, "annotations": p.Metadata.Annotations} {
		for key, value := range values {
			fields[fmt.Sprintf("metadata.%s['%s']", kind, key)] = value
		}
	}
	command := exec.CommandContext(t.Context(), string(n.solve), c.Args...)
	command.Dir, command.Env = n.volume, []string{}
	for _, variable := range c.Env {
		command.Env = append(command.Env, variable.Name+"="+variable.Value+fields[variable.ValueFrom.FieldRef.FieldPath])
	}
	return command
}

func (n *node) run(t *testing.T, p *pod) {
	t.Helper()
	const killed = 137
	status, command := podsPath+"/"+p.Metadata.Name+"/status", n.command(t, p)
	n.Patch(t, status, `{"status": {"phase": "Running"}}`)
	n.ran = append(n.ran, p.index())
	var messages bytes.Buffer
	command.Stderr = &messages
	phase, exitCode := "Succeeded", 0
	if p.index() != "" && p.index() == n.doomed {
		killWhileSearching(t, command)
		phase, exitCode, n.doomed = "Failed", killed, ""
		if left := must(filepath.Glob(filepath.Join(n.volume, "results", "shard-"+p.index()+"-*")))(t); left != nil {
			t.Errorf("the killed pod has left %s", left)
		}
	} else {
		n.log.Reset()
		command.Stdout = &n.log
		if err := command.Run(); err != nil {
			t.Fatalf("%s: %v\n%s", command, err, &messages)
		}
	}
	n.Patch(t, status, fmt.Sprintf(`{"status": {"phase": %q, "containerStatuses": [{"name": %q, "state": {"terminated": {"exitCode": %d}}}]}}`,
		phase, p.Spec.Containers[0].Name, exitCode))
}

// killWhileSearching reads only the start of what a command prints, so it cannot have ended by then.
func killWhileSearching(t *testing.T, command *exec.Cmd) {
	t.Helper()
	printed := must(command.StdoutPipe())(t)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	must(printed.Read(make([]byte, 1)))(t)
	_ = command.Process.Kill()
	if command.Wait() == nil {
		t.Fatal("the pod has ended before it was killed")
	}
}

// complete runs a Job's pods until its controller calls it complete, and returns how many have failed.
func (n *node) complete(t *testing.T, name string) int {
	t.Helper()
	var job struct {
		Status struct {
			Failed         int
			CompletionTime string
		}
	}
	testenv.Eventually(t, func() error {
		var pods struct{ Items []pod }
		n.Get(t, podsPath+"?fieldSelector=status.phase=Pending", &pods)
		for i := range pods.Items {
			n.run(t, &pods.Items[i])
		}
		n.Get(t, "/apis/batch/v1/namespaces/default/jobs/"+name, &job)
		if job.Status.CompletionTime == "" {
			return fmt.Errorf("%s is not complete after the pods %q", name, n.ran)
		}
		return nil
	})
	return job.Status.Failed
}

func TestTheJobSurvivesAKilledPod(t *testing.T) {
	t.Parallel()
	const traceID, parentID = "4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7"
	n := &node{solve: buildSolve(t), Kubernetes: testenv.StartKubernetes(t), volume: folderWithModel(t), doomed: "5"}
	jaeger := testenv.StartJaeger(t)
	job := n.Kubectl(t, read(t, "cluster/job.yaml"), "set", "env", "--local", "-o", "yaml", "-f", "-",
		"TRACEPARENT=00-"+traceID+"-"+parentID+"-01", "OTEL_EXPORTER_OTLP_ENDPOINT=http://"+jaeger.OTLP, "OTEL_EXPORTER_OTLP_TIMEOUT=60000")
	n.Kubectl(t, job, "apply", "-f", "-")
	failed := n.complete(t, "demonscope-shards")
	if ran := strings.Join(slices.Sorted(slices.Values(n.ran)), ""); failed != 1 || ran != "012345567" {
		t.Errorf("%d pods have failed, of those with the indexes %s", failed, ran)
	}

	n.Kubectl(t, read(t, "cluster/merge.yaml"), "apply", "-f", "-")
	n.complete(t, "demonscope-merge")
	expectEachPermutationOnce(t, n.log.String())
	must(os.Stat(filepath.Join(n.volume, "all.pprof")))(t)

	testenv.Eventually(t, func() error {
		trace := string(jaeger.Trace(t, traceID))
		for index := range 8 {
			if !strings.Contains(trace, fmt.Sprintf("--shard %d/8", index)) {
				return fmt.Errorf("the trace lacks shard %d", index)
			}
		}
		if roots := strings.Count(trace, `"parentSpanId":"`+parentID+`"`); roots != 8 {
			return fmt.Errorf("%d runs are children of TRACEPARENT", roots)
		}
		return nil
	})
}

// Slurm itself is not run. It starts the script once for each index of the array, as this test does.
func TestTheBatchScriptCoversItsArray(t *testing.T) {
	t.Parallel()
	solve, folder, script := buildSolve(t), folderWithModel(t), must(filepath.Abs("cluster/shards.sbatch"))(t)
	last := must(strconv.Atoi(find(t, `(?m)^#SBATCH --array=0-(\d+)$`, read(t, script))))(t)
	for index := range last + 1 {
		task := exec.Command(script, "model.fzn", "-a")
		task.Dir, task.Env = folder, []string{"PATH=" + filepath.Dir(string(solve)), "SLURM_ARRAY_TASK_ID=" + strconv.Itoa(index)}
		finish(t, task)
	}
	expectEachPermutationOnce(t, finish(t, solve.command(t, nil, "merge", filepath.Join(folder, "results"))))
}
