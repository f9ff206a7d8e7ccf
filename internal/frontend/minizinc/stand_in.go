package minizinc

import (
	"fmt"
	"io"
	"net"
	"os"
)

// socketVariable makes this program a stand-in, which MiniZinc starts as its solver. It prints what comes through the socket.
const socketVariable = "DEMONSCOPE_RELAY"

// Any program that prints solutions must be able to be the stand-in, also a test, so this does not wait for main.
func init() {
	socket := os.Getenv(socketVariable)
	if socket == "" {
		return
	}
	solutions, err := net.Dial("unix", socket)
	if err == nil {
		_, err = io.Copy(os.Stdout, solutions)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}
