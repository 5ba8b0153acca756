#!/bin/bash
# One search on one node. The same job starts it, resumes it, and queues itself again until it is done.
#
#   sbatch --account ACCOUNT --partition PARTITION one-node.sbatch [OPTIONS OF firebreak optimise]
#
#SBATCH --job-name=firebreak
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --time=1:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

(($# > 0)) || set -- --out run.h5 --width 512 --max-evaluations 200000

srun --cpus-per-task="$SLURM_CPUS_PER_TASK" firebreak optimise --resume "$@"
status=$?

# 75: a signal stopped it, and the run is saved. A job that was cancelled is not RUNNING, and stays cancelled.
if ((status == 75)) && [[ $(squeue --noheader --format=%T --jobs="$SLURM_JOB_ID") == RUNNING ]]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
