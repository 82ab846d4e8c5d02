#!/usr/bin/env bash
# Usage: tests/setup.sh [MESON_OPTION...]
#
# jobs/setup.sh, and what the tests need besides.
set -euo pipefail
# shellcheck source=jobs/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../jobs/common.sh"
cd "$root"

need libcmocka-dev pkg-config --exists cmocka
need netcdf-bin have ncdump
need git have git
install_missing

# A build made before cmocka was installed has no unit tests until it is told.
unit_tests=()
if pkg-config --exists cmocka 2>/dev/null; then
    unit_tests=(-Dtests=enabled)
fi
jobs/setup.sh "${unit_tests[@]}" "$@"
pip install --quiet --no-compile --requirement tests/requirements.txt
