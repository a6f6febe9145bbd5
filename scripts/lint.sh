#!/usr/bin/env bash
# Checks the named files, or all of them. Run it through ./dev lint, which sets up build/.
set -euo pipefail

if [ $# -gt 0 ]; then
    files=("$@")
else
    mapfile -t files < <(git ls-files --cached --others --exclude-standard)
fi
status=0

# check PATTERN COMMAND...: runs the command on the files whose paths match.
check() {
    local pattern=$1 file chosen=()
    shift
    for file in "${files[@]}"; do
        if [[ -f $file && $file =~ $pattern ]]; then
            chosen+=("$file")
        fi
    done
    if [ ${#chosen[@]} -gt 0 ]; then
        echo "lint: $1, ${#chosen[@]} files"
        "$@" "${chosen[@]}" || status=1
    fi
}

# One file a process: given several, clang-tidy 14 takes every va_list for uninitialised.
# shellcheck disable=SC2317 # Called through check.
tidy() {
    printf '%s\0' "$@" | xargs -0 -n 1 -P "$(getconf _NPROCESSORS_ONLN)" \
        clang-tidy -p build --quiet 2> >(grep -v 'warnings\? generated\.$' >&2)
}

# Tests need no annotations.
# shellcheck disable=SC2317 # Called through check.
python_types() {
    local file sources=()
    for file in "$@"; do
        [[ $file == tests/* || $file == */test_*.py ]] || sources+=("$file")
    done
    [ ${#sources[@]} -eq 0 ] || mypy --strict --cache-dir build/mypy "${sources[@]}"
}

check '\.[ch]$' clang-format --dry-run --Werror
check '\.c$' tidy
check '(\.sh|^dev|^\.ci/run)$' shellcheck -x
check '\.py$' flake8
check '\.py$' python_types
exit "$status"
