# shellcheck shell=bash
# All that differs from one cluster to the next. The job scripts read this file.

# The same modules or Spack packages that dropsweep was built with.
# module load gcc openmpi hdf5 gsl python
# spack load hdf5+mpi+hl gsl

# Where dropsweep and dropsweep-plot are. This suits a checkout after jobs/setup.sh.
PATH=$PWD/build:$PWD/.venv/bin:$PATH

# How to start MPI programs. `srun --mpi=list` shows what srun can do; without pmix, use (mpirun).
# shellcheck disable=SC2034
launcher=(srun --mpi=pmix)

# jobs/submit.sh passes these to sbatch.
# export SBATCH_ACCOUNT=my-project
# export SBATCH_PARTITION=compute
