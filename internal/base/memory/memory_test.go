package memory

import (
	"testing"
	"testing/fstest"
)

func TestRoom(t *testing.T) {
	const status = "VmSize:\t 1000 kB\nVmData:\t 100 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"no such files": {nil, Uncapped},
		"no cap": {map[string]string{
			"proc/self/limits": "Max data size unlimited unlimited bytes\nMax address space unlimited unlimited bytes\n",
			"proc/self/cgroup": "4:memory:/a\n0::/a\n", "sys/fs/cgroup/a/memory.max": "max\n",
			"sys/fs/cgroup/memory/a/memory.limit_in_bytes": "9223372036854771712\n",
		}, Uncapped},
		"ulimit -v":      {map[string]string{"proc/self/limits": "Max address space 3024000 unlimited bytes\n", "proc/self/status": status}, 1_000_000},
		"ulimit -d":      {map[string]string{"proc/self/limits": "Max data size 302400 302400 bytes\n", "proc/self/status": status}, 100_000},
		"a group above":  {map[string]string{"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "max\n", "sys/fs/cgroup/a/memory.max": "500\n"}, 500},
		"an older group": {map[string]string{"proc/self/cgroup": "4:memory:/a\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "700\n"}, 700},
	} {
		root := fstest.MapFS{}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := Room(root); got != c.want {
			t.Errorf("%s: the room is %d, not %d", name, got, c.want)
		}
	}
}
