#!/usr/bin/env bash
# Usage: jobs/submit.sh SWEEP|studies [SBATCH_OPTION...]
#
# Submits a sweep, or the paper's studies, and a job that draws the figures once that has
# succeeded. Run it from the folder that holds jobs/. The options apply to the first job.
if (($# == 0)) || [[ $1 == -* ]]; then
    sed -n '2,/^[^#]/s/^# \?//p' "$0" >&2
    exit 2
fi
# shellcheck source=jobs/site.sh
source jobs/site.sh || exit 2
set -e

if [[ $1 == studies ]]; then
    results=results/studies
    job=$(sbatch --parsable "${@:2}" jobs/studies.sbatch "$results")
else
    dropsweep check "$1" >&2 # a slip shows now, not after a night in the queue
    name=$(basename -- "$1")
    results=results/${name%.*}.h5
    job=$(sbatch --parsable "${@:2}" jobs/sweep.sbatch "$1" "$results")
fi
job=${job%;*} # sbatch may append the cluster's name
echo "Job $job writes $results"

figures=$(sbatch --parsable --dependency="afterok:$job" jobs/figures.sbatch "$results")
echo "Job ${figures%;*} then draws the figures"
