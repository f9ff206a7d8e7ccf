package deploy_test

// Running the compose file takes Docker. These tests hold it against the files that it names.

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/compose-spec/compose-go/v2/cli"
	"github.com/compose-spec/compose-go/v2/types"
	"go.yaml.in/yaml/v4"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	return string(must(os.ReadFile(path))(t))
}

func loadProject(t *testing.T) *types.Project {
	t.Helper()
	return must(must(cli.NewProjectOptions([]string{"../docker-compose.yml"}))(t).LoadProject(t.Context()))(t)
}

func mountedFiles(t *testing.T, service types.ServiceConfig) (files []string) {
	t.Helper()
	for _, volume := range service.Volumes {
		err := filepath.WalkDir(volume.Source, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				files = append(files, path)
			}
			return err
		})
		if err != nil || !volume.ReadOnly {
			t.Errorf("%s mounts %s for writing, or cannot: %v", service.Name, volume.Source, err)
		}
	}
	return files
}

// settings is all that configures a service, less comments and health checks.
func settings(t *testing.T, service types.ServiceConfig) string {
	t.Helper()
	parts := slices.Concat(service.Entrypoint, service.Command)
	for name, value := range service.Environment {
		parts = append(parts, name+"="+*value)
	}
	for _, file := range mountedFiles(t, service) {
		parts = append(parts, regexp.MustCompile(`(?m)(^|\s)#.*`).ReplaceAllString(read(t, file), ""))
	}
	return strings.Join(parts, "\n")
}

func listensOn(t *testing.T, service types.ServiceConfig, port string) bool {
	t.Helper()
	return regexp.MustCompile(`(\}:|_PORT:-|_PORT=|0\.0\.0\.0:|address=:|port: )` + port + `\b`).MatchString(settings(t, service))
}

func TestEveryServerIsPinnedCheckedAndOnLoopback(t *testing.T) {
	project := loadProject(t)
	if got := strings.Join(project.ServiceNames(), " "); got != "collector demo grafana jaeger prometheus pushgateway tempo" {
		t.Fatalf("the services are %s", got)
	}
	published := map[string]bool{}
	for name, service := range project.Services {
		images := []string{service.Image}
		if service.Build != nil {
			images = regexp.MustCompile(`(?m)^FROM \S+`).FindAllString(read(t, filepath.Join(service.Build.Context, service.Build.Dockerfile)), -1)
		}
		for _, image := range images {
			if !regexp.MustCompile(`:v?\d+\.\d+`).MatchString(image) {
				t.Errorf("%s is not pinned", image)
			}
		}
		for _, port := range service.Ports {
			if port.HostIP != "127.0.0.1" || published[port.Published] || !listensOn(t, service, strconv.Itoa(int(port.Target))) {
				t.Errorf("%s: the port %+v is not on loopback, is taken, or is not listened on", name, port)
			}
			published[port.Published] = true
		}
		if name == "demo" {
			continue
		} else if service.HealthCheck == nil {
			t.Fatalf("%s has no health check", name)
		}
		probed := regexp.MustCompile(`127\.0\.0\.1:(\d+)`).FindStringSubmatch(strings.Join(service.HealthCheck.Test, " "))
		if probed == nil || !listensOn(t, service, probed[1]) {
			t.Errorf("%s does not listen where %q looks", name, service.HealthCheck.Test)
		}
	}
}

func TestEveryAddressIsOfAServiceThatListensThere(t *testing.T) {
	project := loadProject(t)
	published := map[string]bool{}
	for _, service := range project.Services {
		for _, port := range service.Ports {
			published[port.Published] = true
		}
	}
	var links []string
	for name, service := range project.Services {
		for _, address := range regexp.MustCompile(`[\s"/]([a-z][a-z.-]+):(\d{4,5})\b`).FindAllStringSubmatch(settings(t, service), -1) {
			host, port := address[1], address[2]
			switch target, isService := project.Services[host]; {
			case isService && listensOn(t, target, port):
				links = append(links, name+">"+host)
			case host == "localhost" && published[port]: // A link for the user's browser.
			case service.ExtraHosts[host] != nil:
			default:
				t.Errorf("%s refers to %s:%s, where nothing listens", name, host, port)
			}
		}
	}
	const want = "collector>jaeger collector>tempo demo>collector demo>pushgateway grafana>jaeger grafana>prometheus grafana>tempo prometheus>collector prometheus>collector prometheus>pushgateway"
	if got := strings.Join(slices.Sorted(slices.Values(links)), " "); got != want {
		t.Errorf("the services are linked as %s", got)
	}
}

func TestEveryPathIsMountedAndEveryFileIsUsed(t *testing.T) {
	mounted := map[string]bool{}
	for name, service := range loadProject(t).Services {
		for _, file := range mountedFiles(t, service) {
			mounted[file] = true
			if strings.HasSuffix(file, "ml") {
				if err := yaml.Unmarshal([]byte(read(t, file)), new(map[string]any)); err != nil {
					t.Errorf("%s: %v", file, err)
				}
			}
		}
		for _, path := range regexp.MustCompile(`/(etc|demonscope)/[\w./-]+`).FindAllString(settings(t, service), -1) {
			if !slices.ContainsFunc(service.Volumes, func(volume types.ServiceVolumeConfig) bool {
				inside, isInside := strings.CutPrefix(path, volume.Target)
				_, err := os.Stat(volume.Source + inside)
				return isInside && err == nil
			}) {
				t.Errorf("%s has nothing at %s", name, path)
			}
		}
	}
	err := filepath.WalkDir(must(filepath.Abs("."))(t), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "cluster" { // It is not for Docker Compose.
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() && !mounted[path] && filepath.Ext(path) != ".go" && entry.Name() != "Dockerfile" {
			t.Errorf("no service mounts %s", path)
		}
		return err
	})
	if err != nil {
		t.Error(err)
	}
}

func TestTheDashboardsUseProvisionedDataSources(t *testing.T) {
	sources := read(t, "grafana/provisioning/datasources/demonscope.yaml")
	users := sources + read(t, "grafana/dashboards/overview.json") + read(t, "grafana/dashboards/filtering.json") + read(t, "grafana/dashboards/trace.json")
	uses := regexp.MustCompile(`(?:"datasource": \{[^}]*"uid": "|datasourceUid: )(\w+)`).FindAllStringSubmatch(users, -1)
	for _, use := range uses {
		if !strings.Contains(sources, " uid: "+use[1]+"\n") {
			t.Errorf("there is no data source %s", use[1])
		}
	}
	if len(uses) < 20 {
		t.Errorf("only %d panels name a data source", len(uses))
	}
	for _, link := range regexp.MustCompile(`"/d/([\w-]+)`).FindAllStringSubmatch(users, -1) {
		if !strings.Contains(users, "{\n  \"uid\": \""+link[1]+`"`) {
			t.Errorf("there is no dashboard %s", link[1])
		}
	}
}
