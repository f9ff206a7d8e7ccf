package testenv

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Kubernetes is the real etcd, API server and Job controller, on loopback for one test. It has no nodes.
// Its programs get nothing of the test's environment, so none can find another cluster's configuration.
type Kubernetes struct {
	folder, address, token string
	client                 *http.Client
}

// StartKubernetes runs what tools/kubernetes/install has installed.
func StartKubernetes(t *testing.T) *Kubernetes {
	t.Helper()
	ports := FreePorts(t, 3)
	k := &Kubernetes{folder: t.TempDir(), address: "https://127.0.0.1:" + ports[0], token: rand.Text()}
	etcd, peers := "http://127.0.0.1:"+ports[1], "http://127.0.0.1:"+ports[2]
	Serve(t, k.command(t, "etcd", "--data-dir=etcd", "--listen-client-urls="+etcd, "--advertise-client-urls="+etcd,
		"--listen-peer-urls="+peers, "--initial-advertise-peer-urls="+peers, "--initial-cluster=default="+peers), etcd+"/health")

	k.writeCredentials(t)
	Serve(t, k.command(t, "kube-apiserver", "--etcd-servers="+etcd,
		"--bind-address=127.0.0.1", "--advertise-address=127.0.0.1", "--secure-port="+ports[0], "--endpoint-reconciler-type=none",
		"--cert-dir=.", "--token-auth-file=tokens.csv", "--anonymous-auth=false", "--authorization-mode=AlwaysAllow",
		"--service-account-issuer="+k.address, "--service-account-key-file=accounts.key", "--service-account-signing-key-file=accounts.key",
		"--service-cluster-ip-range=10.0.0.0/24", "--disable-admission-plugins=ServiceAccount"))
	Eventually(t, k.connect)
	Serve(t, k.command(t, "kube-controller-manager", "--kubeconfig=kubeconfig", "--controllers=job-controller", "--secure-port=0", "--leader-elect=false"))
	return k
}

func (k *Kubernetes) command(t *testing.T, name string, arguments ...string) *exec.Cmd {
	t.Helper()
	command := exec.Command(Program(t, filepath.Join(Root(t), "tools", "kubernetes", "env", "bin", name), "run tools/kubernetes/install"), arguments...)
	command.Dir, command.Env = k.folder, []string{"HOME=" + k.folder, "KUBECONFIG=" + filepath.Join(k.folder, "kubeconfig")}
	return command
}

func (k *Kubernetes) writeCredentials(t *testing.T) {
	t.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	encoded, err := x509.MarshalECPrivateKey(key)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"accounts.key": string(pem.EncodeToMemory(&pem.Block{Type: "EC PRIVATE KEY", Bytes: encoded})),
		"tokens.csv":   k.token + ",test,test,system:masters\n",
		"kubeconfig": fmt.Sprintf(`{"apiVersion": "v1", "kind": "Config", "current-context": "test",
			"contexts": [{"name": "test", "context": {"cluster": "test", "user": "test"}}],
			"clusters": [{"name": "test", "cluster": {"server": %q, "certificate-authority": "apiserver.crt"}}],
			"users": [{"name": "test", "user": {"token": %q}}]}`, k.address, k.token),
	} {
		if err := os.WriteFile(filepath.Join(k.folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// connect trusts the certificate that the server makes for itself as it starts.
func (k *Kubernetes) connect() error {
	certificate, err := os.ReadFile(filepath.Join(k.folder, "apiserver.crt"))
	if err != nil {
		return err
	}
	trusted := x509.NewCertPool()
	trusted.AppendCertsFromPEM(certificate)
	k.client = &http.Client{Timeout: patience, Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: trusted}}}
	if _, err = k.request(http.MethodGet, "/readyz", nil); err == nil {
		_, err = k.request(http.MethodGet, "/api/v1/namespaces/default", nil)
	}
	return err
}

func (k *Kubernetes) request(method, path string, body []byte) ([]byte, error) {
	request, err := http.NewRequest(method, k.address+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Authorization", "Bearer "+k.token)
	request.Header.Set("Content-Type", "application/merge-patch+json")
	response, err := k.client.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	answer, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s\n%.500s", path, response.Status, answer)
	}
	return answer, err
}

// Get reads an object of the API into a value.
func (k *Kubernetes) Get(t *testing.T, path string, into any) {
	t.Helper()
	answer, err := k.request(http.MethodGet, path, nil)
	if err == nil {
		err = json.Unmarshal(answer, into)
	}
	if err != nil {
		t.Fatal(err)
	}
}

// Patch merges some JSON into an object of the API.
func (k *Kubernetes) Patch(t *testing.T, path, patch string) {
	t.Helper()
	if _, err := k.request(http.MethodPatch, path, []byte(patch)); err != nil {
		t.Fatal(err)
	}
}

// Kubectl runs a command that must succeed, and returns what it has printed.
func (k *Kubernetes) Kubectl(t *testing.T, input string, arguments ...string) string {
	t.Helper()
	var messages bytes.Buffer
	command := k.command(t, "kubectl", append([]string{"--kubeconfig=kubeconfig"}, arguments...)...)
	command.Stdin, command.Stderr = strings.NewReader(input), &messages
	printed, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &messages)
	}
	return string(printed)
}
