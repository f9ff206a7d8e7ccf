// Package minizinc runs the MiniZinc compiler for Demonscope, and registers Demonscope with it.
package minizinc

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/demonscope/demonscope/internal/base/release"
	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// ErrMissing says that there is no minizinc to run.
var ErrMissing = errors.New("MiniZinc models need the minizinc program, which is not on PATH; " +
	"install it with `apt-get install minizinc` or `brew install minizinc`, or from https://www.minizinc.org/downloads/")

func program() (string, error) {
	path, err := exec.LookPath("minizinc")
	if err != nil {
		return "", ErrMissing
	}
	return path, nil
}

// A Flag is one that MiniZinc passes on to the solver, with its value unless it is a switch.
type Flag struct {
	Name, Usage string
	IsSwitch    bool
}

type folders struct {
	Solvers string `json:"userSolverConfigDir"`
	Library string `json:"mznStdlibDir"`
}

func configuredFolders() (f folders, err error) {
	minizinc, err := program()
	if err != nil {
		return f, err
	}
	printed, err := exec.Command(minizinc, "--config-dirs").Output()
	return f, errors.Join(err, json.Unmarshal(printed, &f))
}

// SolverFolder returns where MiniZinc looks for the solvers of the current user.
func SolverFolder() (string, error) {
	f, err := configuredFolders()
	if f.Solvers == "" && !errors.Is(err, ErrMissing) {
		return "", errors.Join(errors.New("minizinc --config-dirs names no folder for solvers; give one with --dir"), err)
	}
	return f.Solvers, err
}

// Install writes the library and a solver configuration that runs executable, and returns the configuration's path.
func Install(folder, executable string, flags []Flag) (string, error) {
	// A file left by another release would declare constraints that this one may not have.
	library := filepath.Join(folder, flatzinc.LibraryFolder)
	if err := os.RemoveAll(library); err != nil {
		return "", err
	}
	if err := os.CopyFS(library, flatzinc.Library()); err != nil {
		return "", err
	}
	configuration := filepath.Join(folder, "demonscope.msc")
	return configuration, configure(configuration, executable, flags)
}

// configure does not ask for paths, since they can change a model's solutions.
func configure(path, executable string, flags []Flag) error {
	extraFlags := [][]string{}
	for _, flag := range flags {
		described := []string{flag.Name, flag.Usage, "string", ""}
		if flag.IsSwitch {
			described[2], described[3] = "bool", "false"
		}
		extraFlags = append(extraFlags, described)
	}
	text, err := json.MarshalIndent(map[string]any{
		"id":             "com.github.demonscope.demonscope",
		"name":           "Demonscope",
		"description":    "A finite-domain constraint solver that shows its work",
		"version":        release.Version,
		"tags":           []string{"cp", "int", "restart"},
		"executable":     executable,
		"mznlib":         flatzinc.LibraryFolder,
		"stdFlags":       []string{"-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"},
		"extraFlags":     extraFlags,
		"needsSolns2Out": true,
	}, "", "  ")
	if err != nil {
		return fmt.Errorf("the solver configuration: %w", err)
	}
	return os.WriteFile(path, append(text, '\n'), 0o644)
}
