//go:build unix

package minizinc

import (
	"os/exec"
	"syscall"
)

// runInGroup cancels a command with all that it has started, as minizinc is often a script around the real program.
func runInGroup(command *exec.Cmd) error {
	if command.Cancel != nil {
		command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	}
	return command.Run()
}
