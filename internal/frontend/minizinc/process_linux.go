package minizinc

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runAsChild keeps the terminal's Ctrl-C from a command, so that the solver decides when it ends, and ends it if the solver is killed.
func runAsChild(command *exec.Cmd) error {
	// The signal comes when the thread that started the child ends, so that thread must last.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	return runInGroup(command)
}
