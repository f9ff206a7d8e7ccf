package minizinc

import (
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strings"
)

// socketVariable makes this program a stand-in, which MiniZinc starts as its solver. It prints what comes through the socket.
const socketVariable = "DEMONSCOPE_RELAY"

// Any program that prints solutions must be able to be the stand-in, also a test, so this does not wait for main.
func init() {
	socket := os.Getenv(socketVariable)
	if socket == "" {
		return
	}
	if err := actAsSolver(socket, os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// actAsSolver refuses flags for the solver from a parameter file or the like, since they would have no effect.
func actAsSolver(socket string, arguments []string) error {
	harmless := []string{"-i", "-r", "-v", "--paths"}
	for _, argument := range arguments {
		if strings.HasPrefix(argument, "-") && !slices.Contains(harmless, argument) {
			return fmt.Errorf("solve: the solver's flag %s cannot be passed through MiniZinc; give it to solve itself", argument)
		}
	}
	solutions, err := net.Dial("unix", socket)
	if err == nil {
		_, err = io.Copy(os.Stdout, solutions)
	}
	return err
}
