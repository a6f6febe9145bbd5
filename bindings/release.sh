#!/usr/bin/env bash
# The targets of ./dev release that stand on the programs: wasm, npm, python and playground.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=tools/setup.sh
. tools/setup.sh

for target in "$@"; do
    [ "$target" != npm ] || need_node_modules
    [ "$target" != playground ] || need esbuild
done
PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=packaging/release python3 bindings/build/targets.py "$@"
