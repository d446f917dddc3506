#!/bin/sh
# Solves the parts of a split search as a Slurm job array, one part to a task:
#
#   cppbnc split -parts 64 -dir parts hard.txt
#   sbatch --array=1-64 solve-parts.sbatch parts hard.txt [FLAGS...]
#   cppbnc merge -dir parts hard.txt
#
# FLAGS go to cppbnc, and must read the data as the split did. A task that is
# cancelled or runs out of time saves its part, so submitting it again goes on
# from there. Set CPPBNC if the program is not on the PATH.
#
#SBATCH --job-name=cppbnc
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --open-mode=append
set -eu

dir=${1:?give the folder of the split, and then the data}
shift
part=$dir/part-${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}

# Without its checkpoint a task would start the whole search afresh.
if [ ! -f "$part.ckpt" ]; then
	echo "there is no $part.ckpt" >&2
	exit 1
fi
if [ -f "$dir/trunk.cert" ]; then
	set -- -certificate "$part.cert" "$@"
fi
# exec lets Slurm's SIGTERM reach the solver.
exec "${CPPBNC:-cppbnc}" -workers "${SLURM_CPUS_PER_TASK:-1}" -checkpoint "$part.ckpt" "$@"
