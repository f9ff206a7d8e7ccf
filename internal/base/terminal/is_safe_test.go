package terminal_test

import (
	"testing"

	"github.com/demonscope/demonscope/internal/base/terminal"
)

func TestIsSafeAgreesWithSafeAtEveryPosition(t *testing.T) {
	const plain = "a plain line of text"
	for r := range rune(0x2200) {
		for at := range len(plain) {
			if text := plain[:at] + string(r) + plain[at:]; terminal.IsSafe([]byte(text)) != (terminal.Safe(text) == text) {
				t.Fatalf("they disagree on %q", text)
			}
		}
	}
}
