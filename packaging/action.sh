#!/usr/bin/env bash
# The body of action.yml: installs Platen, once a job, and checks goldens if it is given any.
set -euo pipefail

prefix=$RUNNER_TEMP/platen
[ -x "$prefix/bin/platen" ] || "$(dirname "$0")/../dev" install "$prefix"
echo "$prefix/bin" >>"$GITHUB_PATH"

paths=()
while read -r path; do
    path=${path%$'\r'}
    [ -z "$path" ] || paths+=("$path")
done <<<"${INPUT_CHECK:-}"
[ ${#paths[@]} -gt 0 ] || exit 0

exec "$prefix/bin/platen" check ${INPUT_PROFILE:+"--profile=$INPUT_PROFILE"} \
    ${INPUT_JUNIT:+"--junit=$INPUT_JUNIT"} -- "${paths[@]}"
