package viewer

import (
	"os"
	"os/exec"
	"runtime"
)

// OpenBrowser may fail quietly, since the address is printed. Without a display, xdg-open would take over the terminal.
func OpenBrowser(address string) {
	var command *exec.Cmd
	switch {
	case runtime.GOOS == "darwin":
		command = exec.Command("open", address)
	case runtime.GOOS == "windows":
		command = exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	case os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != "":
		command = exec.Command("xdg-open", address)
	default:
		return
	}
	go func() { _ = command.Run() }()
}
