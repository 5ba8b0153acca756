#!/bin/bash
# One search on many nodes, with an MPI rank on each. The same job starts it, resumes it, and queues itself again
# until it is done. Give the search a --width of at least 16 for each core of the job.
#
#   sbatch --account ACCOUNT --partition PARTITION many-nodes.sbatch [OPTIONS OF firebreak optimise]
#
#SBATCH --job-name=firebreak
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

(($# > 0)) || set -- --out run.h5 --width 2048 --max-evaluations 1000000

# --wait ends the other ranks if one dies.
srun --mpi=pmix --wait=10 --cpus-per-task="$SLURM_CPUS_PER_TASK" firebreak optimise --mpi --resume "$@"
status=$?

# 75: a signal stopped it, and the run is saved. A job that was cancelled is not RUNNING, and stays cancelled.
if ((status == 75)) && [[ $(squeue --noheader --format=%T --jobs="$SLURM_JOB_ID") == RUNNING ]]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
