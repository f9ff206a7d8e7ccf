package minizinc

import (
	"os/exec"
	"syscall"
)

// runAsChild keeps the console's Ctrl-C from a command, so that the solver decides when it ends.
func runAsChild(command *exec.Cmd) error {
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
	return command.Run()
}
