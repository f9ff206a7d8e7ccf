// Package shard spreads work over the tasks of a scheduler, which need not know of each other: the shards of one
// search, or the runs of a sweep. Each task writes a result file, and [Merge] joins those.
package shard

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/internal/frontend/driver"
)

// maxShards is the most completions that Kubernetes allows an Indexed Job of any parallelism.
const maxShards = 100_000

// indexVariables are where Kubernetes and Slurm put the index of a task.
var indexVariables = []string{"JOB_COMPLETION_INDEX", "SLURM_ARRAY_TASK_ID"}

// Parse reads I/N, or auto/N for the index that the scheduler has given this task.
func Parse(text string) (driver.Shard, error) {
	indexText, countText, _ := strings.Cut(text, "/")
	count, err := strconv.Atoi(countText)
	if err != nil || count < 1 || count > maxShards {
		return driver.Shard{}, fmt.Errorf("expected I/N or auto/N, such as 0/8, with N from 1 to %d", maxShards)
	}
	source := "I"
	if indexText == "auto" {
		if source, err = schedulersVariable(); err != nil {
			return driver.Shard{}, err
		}
		indexText = os.Getenv(source)
	}
	index, err := strconv.Atoi(indexText)
	if err != nil || index < 0 || index >= count {
		return driver.Shard{}, fmt.Errorf("%s is %q, but %d shards are numbered from 0 to %d", source, indexText, count, count-1)
	}
	return driver.Shard{Index: index, Count: count}, nil
}

func schedulersVariable() (found string, _ error) {
	for _, name := range indexVariables {
		switch value := os.Getenv(name); {
		case value == "":
		case found != "" && os.Getenv(found) != value:
			return "", fmt.Errorf("%s and %s disagree, so give the index itself", found, name)
		default:
			found = name
		}
	}
	if found == "" {
		return "", errors.New("auto needs JOB_COMPLETION_INDEX from a Kubernetes Indexed Job, or SLURM_ARRAY_TASK_ID from a Slurm job array")
	}
	return found, nil
}
