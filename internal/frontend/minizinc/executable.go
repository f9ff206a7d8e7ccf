package minizinc

import (
	"os"
	"path/filepath"
	"strings"
)

// LastingExecutable returns this program's path. Under "go run" that will not last, so it is copied to folder.
func LastingExecutable(folder string) (string, error) {
	executable, err := os.Executable()
	if err != nil || !strings.Contains(executable, string(filepath.Separator)+"go-build") {
		return executable, err
	}
	contents, err := os.ReadFile(executable)
	if err == nil {
		err = os.MkdirAll(folder, 0o755)
	}
	if err != nil {
		return "", err
	}
	lasting, err := filepath.Abs(filepath.Join(folder, "demonscope-"+filepath.Base(executable)))
	if err != nil {
		return "", err
	}
	return lasting, os.WriteFile(lasting, contents, 0o755)
}
