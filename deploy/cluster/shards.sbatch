#!/bin/sh
# Runs solve with the given arguments in eight shards: sbatch shards.sbatch model.mzn data.dzn
# For another number, set SHARDS and give sbatch an --array to match. See docs/cluster.md.
#SBATCH --job-name=demonscope
#SBATCH --array=0-7
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --requeue
#SBATCH --signal=B:TERM@60
#SBATCH --output=demonscope-%A-%a.log

# The number is not the array's size, so that --array=3,5 can run two shards again.
# With exec, the signal a minute before Slurm's time limit reaches solve alone, which then saves what it has found.
exec solve --shard "auto/${SHARDS:-8}" --results "${RESULTS:-results}" --spans 500 "$@"
