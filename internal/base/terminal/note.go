package terminal

import (
	"fmt"
	"io"
)

// Note writes a line of the command's own to standard error, whose own failure there is nowhere to report.
func Note(stderr io.Writer, format string, args ...any) {
	_, _ = fmt.Fprintf(stderr, "solve: "+format+"\n", args...)
}
