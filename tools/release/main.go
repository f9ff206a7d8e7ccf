// Release builds an archive of the command for each platform, and their checksums. Run it from the repository's root:
//
//	go run ./tools/release [-only REGEXP] [FOLDER]
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/internal/base/release"
)

const command = "./cmd/solve"

func main() {
	log.SetFlags(0)
	only := regexp.MustCompile("")
	flag.TextVar(only, "only", regexp.MustCompile(""), "build only the platforms that match this `regexp`")
	flag.Parse()
	folder := "dist"
	if flag.NArg() > 0 {
		folder = flag.Arg(0)
	}
	if err := buildAll(folder, only); err != nil {
		log.Fatal(err)
	}
}

func buildAll(folder string, only *regexp.Regexp) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	var sums strings.Builder
	for _, platform := range []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"} {
		if !only.MatchString(platform) {
			continue
		}
		name, archive, err := build(platform)
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, name), archive, 0o644)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		log.Print(filepath.Join(folder, name))
	}
	if sums.Len() == 0 {
		return errors.New("no platform matches")
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), []byte(sums.String()), 0o644)
}

func build(platform string) (name string, archive []byte, err error) {
	system, processor, _ := strings.Cut(platform, "/")
	stage, err := os.MkdirTemp("", "demonscope-release")
	if err != nil {
		return "", nil, err
	}
	defer func() { _ = os.RemoveAll(stage) }()
	name = fmt.Sprintf("demonscope-%s-%s-%s", release.Version, system, processor)
	inside, environment := filepath.Join(stage, name), []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
	if _, err := goTool(environment, "build", "-trimpath", "-ldflags=-s -w", "-o", inside+string(filepath.Separator), command); err != nil {
		return "", nil, err
	}
	readme, readErr := os.ReadFile("README.md")
	notices, noticeErr := licences(environment)
	if err := errors.Join(readErr, noticeErr,
		os.WriteFile(filepath.Join(inside, "README.md"), readme, 0o644), os.WriteFile(filepath.Join(inside, "THIRD_PARTY.txt"), notices, 0o644),
		os.CopyFS(filepath.Join(inside, "docs"), os.DirFS("docs")), os.CopyFS(filepath.Join(inside, "examples"), os.DirFS("examples")),
	); err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	if system == "windows" {
		err = pack(zip.NewWriter(&packed), stage)
		return name + ".zip", packed.Bytes(), err
	}
	compressed := gzip.NewWriter(&packed)
	err = errors.Join(pack(tar.NewWriter(compressed), stage), compressed.Close())
	return name + ".tar.gz", packed.Bytes(), err
}

type archiver interface {
	AddFS(fs.FS) error
	io.Closer
}

func pack(archive archiver, folder string) error {
	return errors.Join(archive.AddFS(os.DirFS(folder)), archive.Close())
}

func goTool(environment []string, args ...string) (string, error) {
	run := exec.Command("go", args...)
	run.Env, run.Stderr = append(os.Environ(), environment...), os.Stderr
	output, err := run.Output()
	return string(output), err
}

// licences gathers the terms of Go itself and of each module in the binary, which ask to be passed on with it.
func licences(environment []string) ([]byte, error) {
	modules, listErr := goTool(environment, "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}", command)
	root, rootErr := goTool(environment, "env", "GOROOT")
	if err := errors.Join(listErr, rootErr); err != nil {
		return nil, err
	}
	var text bytes.Buffer
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(modules + "Go\t" + root))) {
		module, folder, found := strings.Cut(strings.TrimSpace(line), "\t")
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			if name := strings.ToUpper(entry.Name()); !found || entry.IsDir() || !regexp.MustCompile(`^(LICEN[CS]E|NOTICE|COPYING)`).MatchString(name) {
				continue
			}
			terms, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&text, "==== %s: %s\n\n%s\n", module, entry.Name(), terms)
		}
	}
	return text.Bytes(), nil
}
