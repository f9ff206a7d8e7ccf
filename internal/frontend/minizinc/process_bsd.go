//go:build unix && !linux

package minizinc

import (
	"os/exec"
	"syscall"
)

// runAsChild keeps the terminal's Ctrl-C from a command, so that the solver decides when it ends.
func runAsChild(command *exec.Cmd) error {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return runInGroup(command)
}
