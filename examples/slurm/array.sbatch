#!/bin/sh
# A survey as a job array, with no MPI. For 1000 shots: sbatch --array=0-9 array.sbatch job.toml 100
# The task that ends last completes the result. If one fails, submit its number again.
#SBATCH --job-name=temblor
#SBATCH --cpus-per-task=8
#SBATCH --time=01:00:00
#SBATCH --signal=B:TERM@120

first=$((SLURM_ARRAY_TASK_ID * $2))
exec temblor run "$1" --shots "$first:$((first + $2))"
