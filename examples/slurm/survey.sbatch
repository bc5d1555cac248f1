#!/bin/sh
# One job over many nodes, with a rank on each: sbatch --nodes=8 survey.sbatch job.toml
# Submit it again to carry on. Use --mpi=pmi2 with MPICH.
#SBATCH --job-name=temblor
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=04:00:00
# Ranks save their state on this signal, two minutes before the time is up.
#SBATCH --signal=TERM@120

srun --mpi="${TEMBLOR_PMI:-pmix}" --kill-on-bad-exit --cpu-bind=none temblor run "$1"
