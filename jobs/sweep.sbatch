#!/bin/bash
# Usage: sbatch jobs/sweep.sbatch SWEEP RESULTS.h5 [OPTION...]
#
# Runs a sweep on as many nodes as its ranks need. Shortly before the wall time it stops and
# requeues itself, until the sweep is done. Options go to `dropsweep run`.
#SBATCH --job-name=dropsweep
#SBATCH --ntasks=128
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# USR1 warns of the wall time. TERM means that Slurm is ending the job, and decides what follows.
warned=0 ended=0 pid=
trap 'warned=1; [[ -z $pid ]] || kill -USR1 "$pid"' USR1
trap 'ended=1; [[ -z $pid ]] || kill -USR1 "$pid"' TERM

fail() { echo "sweep.sbatch: $1" >&2; exit "$2"; }
progress() { dropsweep status "$results" --json 2>/dev/null | grep -o '"done": *[1-9][0-9]*'; }

(($# >= 2)) || fail "give a sweep and a results file" 2
[[ " ${*:3} " != *" --overwrite "* ]] || fail "--overwrite would start anew at each requeue" 2
results=$2
# shellcheck source=jobs/site.sh
source jobs/site.sh || fail "jobs/site.sh failed; submit from the folder that holds jobs/" 2
mkdir -p -- "$(dirname -- "$results")"
before=$(progress)
((warned || ended)) && fail "out of time before the sweep began" 75

# Bash runs a trap only between commands or in `wait`, which the signal then cuts short.
"${launcher[@]}" dropsweep run "$1" -o "$results" "${@:3}" &
pid=$!
while kill -0 "$pid" 2>/dev/null; do wait "$pid"; done
wait "$pid"
status=$? pid=

((status == 75 && warned)) || exit "$status"
[[ $(progress) != "$before" ]] || fail "no progress, so no requeue; ask for more time" 1
# The last task of an array has the array's own ID, which would requeue every task.
job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
((ended)) || scontrol requeue "$job"
exit 75
