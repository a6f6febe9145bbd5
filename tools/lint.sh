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
    # The compiler checks the Windows side, in ./dev release.
    printf '%s\0' "$@" | { grep -zv ^base/os/windows/ || true; } | xargs -0 -r -n 1 -P "$(getconf _NPROCESSORS_ONLN)" \
        clang-tidy --config-file=tools/clang-tidy.yaml -p build --quiet 2> >(grep -v 'warnings\? generated\.$' >&2)
}

# Tests need no annotations.
# shellcheck disable=SC2317 # Called through check.
python_types() {
    local file sources=()
    for file in "$@"; do
        [[ $file == tests/* || $file == tools/load.py || $file == */test_*.py ]] || sources+=("$file")
    done
    [ ${#sources[@]} -eq 0 ] || mypy --strict --cache-dir build/mypy "${sources[@]}"
}

# The page is checked as a whole, against a browser's types; other sources against Node's.
# shellcheck disable=SC2317 # Called through check.
javascript_types() {
    local file page=false bindings=false project sources=() failed=0
    for file in "$@"; do
        case $file in
        app/server/web/*) page=true bindings=true ;;
        bindings/*) bindings=true ;;
        tests/* | *.test.*) ;;
        *) sources+=("$file") ;;
        esac
    done
    if $page; then
        tests/node_modules/.bin/tsc --project app/server/web || failed=1
    fi
    for project in js playground; do
        ! $bindings || tests/node_modules/.bin/tsc --noEmit --project "bindings/$project" || failed=1
    done
    if [ ${#sources[@]} -gt 0 ]; then
        tests/node_modules/.bin/tsc --allowJs --checkJs --noEmit --strict --skipLibCheck --target es2022 \
            --module nodenext --typeRoots tests/node_modules/@types --types node "${sources[@]}" || failed=1
    fi
    return "$failed"
}

check '\.[ch]$' clang-format --style=file:tools/clang-format.yaml --dry-run --Werror
check '\.c$' tidy
check '(\.sh|^dev|^\.ci/run)$' shellcheck -x
check '\.py$' flake8 --config tools/flake8.ini
check '\.py$' python_types
check '\.[cm]?js$' tests/node_modules/.bin/eslint --config tests/eslint.config.mjs --max-warnings 0
check '\.([cm]?js|ts)$' javascript_types
exit "$status"
