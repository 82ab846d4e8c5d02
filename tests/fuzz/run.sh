#!/usr/bin/env bash
# Usage: tests/fuzz/run.sh [SECONDS [NAME...]]
#
# Fuzzes each parser under ASan and UBSan. Without SECONDS the run is short and the same each time.
# Needs clang with libFuzzer. The corpus and any input that fails stay in build-fuzz/NAME.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$here/../..
work=${FUZZ_BUILD:-$root/build-fuzz}
seconds=${1:-}
names=("${@:2}")
if ((${#names[@]} == 0)); then
    for source in "$here"/fuzz_*.c; do
        names+=("$(basename "${source#*/fuzz_}" .c)")
    done
fi

if [[ ! -f $work/build.ninja ]]; then
    CC=${FUZZ_CC:-clang} meson setup "$work" "$root" -Dprogram=false -Dtests=disabled \
        -Dbuildtype=debugoptimized -Doptimization=1 -Db_sanitize=address,undefined \
        -Db_lundef=false -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all -Wno-pass-failed' >/dev/null
fi
targets=("${names[@]/#/tests/fuzz/fuzz_}")
ninja -C "$work" --quiet "${targets[@]}"

for name in "${names[@]}"; do
    options=(-max_total_time="$seconds")
    if [[ -z $seconds ]]; then
        rm -rf "${work:?}/$name"
        options=(-seed=1 -runs=5000)
    fi
    mkdir -p "$work/$name/corpus"
    cd "$work/$name"
    cp "$here/seeds/speeds.csv" .
    [[ ! -d $here/seeds/$name ]] || cp "$here/seeds/$name"/* corpus
    if ! "../tests/fuzz/fuzz_$name" "${options[@]}" -dict="$here/words.dict" -max_len=4096 \
        -timeout=60 -malloc_limit_mb=256 corpus 2>log; then
        tail -n 60 log
        exit 1
    fi
    echo "$name: $(tail -n 1 log)"
done
