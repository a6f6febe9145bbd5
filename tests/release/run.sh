#!/usr/bin/env bash
# run.sh TARGET...: tests the programs in dist/. Run it through ./dev test release.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=tools/setup.sh
. tools/setup.sh

export WINEPREFIX=${PLATEN_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/platen}/wine
export WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
if [[ " $* " == *" windows-x64 "* ]]; then
    # Started by a test, wine's services would keep that test's pipes open.
    mkdir -p "$WINEPREFIX"
    wineserver --persistent </dev/null &>/dev/null || true
    trap 'wineserver --kill' EXIT
    wineboot </dev/null &>/dev/null
fi

status=0
RELEASE_TARGETS=$* run_pytest tests/release || status=1
for target in "$@"; do
    case $target in
    linux-x64) program=dist/linux-x64/platen ;;
    macos-*) continue ;;
    *) program=tests/release/$target ;;
    esac
    echo "The command-line tests, on $target"
    PLATEN=$PWD/$program PLATEN_TARGET=$target run_pytest tests/cli || status=1
done
exit "$status"
