#!/usr/bin/env bash
# The body of ./dev fuzz. What each target learns stays in build-fuzz/corpus for the next run.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/setup.sh
. tools/setup.sh

seconds=60
if [ "${1:-}" = -t ]; then
    seconds=${2:-}
    shift 2 || true
fi
if [[ ! $seconds =~ ^[0-9]+$ ]]; then
    echo "dev: -t takes a whole number of seconds" >&2
    exit 2
fi

known=(tests/fuzz/seeds/*)
known=("${known[@]##*/}")
targets=("$@")
[ $# -gt 0 ] || targets=("${known[@]}")
for target in "${targets[@]}"; do
    if [[ " ${known[*]} " != *" $target "* ]]; then
        echo "dev: there is no fuzz target '$target'; choose from: ${known[*]}" >&2
        exit 2
    fi
done

add_seeds() {
    local target=$1 corpus=$2 seed
    mkdir -p "$corpus"
    for seed in "tests/fuzz/seeds/$target"/*; do
        case $seed in
        *.listing) build-fuzz/platen render "$seed" -o "$corpus/${seed##*/}.bin" 2>/dev/null ;;
        *) cp "$seed" "$corpus" ;;
        esac
    done
}

# A slow input and a large allocation are findings too. Quick inputs get more turns, or the dumps
# that expand to megabytes would take nearly all of the time.
run_target() {
    local target=$1 corpus=build-fuzz/corpus/$1 log=build-fuzz/$1.log length=-runs=0
    [ "$seconds" -eq 0 ] || length=-max_total_time=$seconds
    add_seeds "$target" "$corpus"
    if ! "build-fuzz/tests/fuzz/fuzz-$target" "$corpus" "$length" -max_len=2500 -len_control=20 \
        -timeout=20 -malloc_limit_mb=256 -dict="tests/fuzz/dictionaries/$target.dict" \
        -entropic_scale_per_exec_time=1 -artifact_prefix="build-fuzz/$target-" 2>"$log"; then
        tail -n 60 "$log" >&2
        return 1
    fi
    echo "$target: $(tail -n 1 "$log")"
}

export CC=clang UBSAN_OPTIONS=print_stacktrace=1
configure build-fuzz -Dtests=enabled -Dfuzzers=true -Dwerror=true -Dbuildtype=debug \
    -Doptimization=1 -Db_sanitize=address,undefined -Db_lundef=false \
    -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all'
ninja -C build-fuzz platen "${targets[@]/#/tests/fuzz/fuzz-}"

status=0
for target in "${targets[@]}"; do
    run_target "$target" || status=1
done
exit $status
