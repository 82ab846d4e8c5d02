#!/usr/bin/env bash
# Usage: jobs/setup.sh [MESON_OPTION...]
#
# Builds build/dropsweep, and installs the Python package in .venv. On Debian and Ubuntu it first
# installs the libraries that are missing; that alone needs root.
set -euo pipefail
# shellcheck source=jobs/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
cd "$root"

have_parallel_hdf5() {
    have h5pcc || [[ $* == *hdf5_root=* || -x build/dropsweep ]] ||
        pkg-config --exists hdf5-openmpi || pkg-config --exists hdf5_parallel
}

have_meson() {
    have meson && printf '%s\n' 0.61 "$(meson --version)" | sort --check=quiet --version-sort
}

need build-essential have "${CC:-cc}"
need pkg-config have pkg-config
need libgsl-dev pkg-config --exists gsl
need libopenmpi-dev have "${MPICC:-mpicc}"
need libhdf5-openmpi-dev have_parallel_hdf5 "$@"
need python3-venv python3 -c 'import ensurepip'
# Meson alone is no reason to ask for root, since pip has it too.
((${#missing[@]} == 0)) || need meson have meson
install_missing

# A virtual environment holds its own path, so one that was moved is made anew.
if ! "$venv/bin/pip" --version 2>/dev/null | grep -qF "$venv/"; then
    python3 -m venv --clear "$venv"
fi
have_meson || pip install --quiet --upgrade meson
have ninja || pip install --quiet ninja
hash -r

if [[ ! -f build/build.ninja ]]; then
    meson setup build "$@"
elif (($#)); then
    meson configure build "$@"
fi
ninja -C build

# The copy marks what is installed, so later runs need no network.
if ! cmp -s analysis/pyproject.toml "$venv/pyproject.toml"; then
    echo "Installing the Python package in $venv" >&2
    pip install --quiet --no-compile --editable analysis
    cp analysis/pyproject.toml "$venv/"
fi
