package deploy_test

import (
	"os"
	"strings"
	"testing"

	"github.com/compose-spec/compose-go/v2/cli"
)

// Running it takes Docker. The Jaeger tests run the same configuration without.
func TestTheComposeFileAgreesWithJaegersConfiguration(t *testing.T) {
	options, err := cli.NewProjectOptions([]string{"../docker-compose.yml"})
	if err != nil {
		t.Fatal(err)
	}
	project, err := options.LoadProject(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	jaeger := project.Services["jaeger"]
	if len(jaeger.Volumes) != 1 || len(jaeger.Ports) != 2 || jaeger.Command[1] != jaeger.Volumes[0].Target {
		t.Fatalf("the service is %+v", jaeger)
	}
	config, err := os.ReadFile(jaeger.Volumes[0].Source)
	if err != nil {
		t.Fatal(err)
	}
	for _, port := range jaeger.Ports {
		if port.HostIP != "127.0.0.1" || !strings.Contains(string(config), "_PORT:-"+port.Published+"}") {
			t.Errorf("the port %+v is not on loopback, or Jaeger does not listen on it", port)
		}
	}
}
