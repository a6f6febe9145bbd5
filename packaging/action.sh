#!/usr/bin/env bash
# The body of action.yml: installs Platen, once a job, and checks goldens if it is given any.
set -euo pipefail

prefix=$RUNNER_TEMP/platen
if [ -n "${INPUT_ARCHIVE:-}" ]; then
    unpacked=$(mktemp -d "$RUNNER_TEMP/unpacked.XXXXXX")
    case $INPUT_ARCHIVE in
    *.zip) unzip -q "$INPUT_ARCHIVE" -d "$unpacked" ;;
    *) tar -xzf - -C "$unpacked" <"$INPUT_ARCHIVE" ;;
    esac
    program=$(find "$unpacked" -maxdepth 2 -type f \( -name platen -o -name platen.exe \))
    if [ -z "$program" ]; then
        echo "$INPUT_ARCHIVE has no program; give an archive such as platen-VERSION-linux-x64.tar.gz" >&2
        exit 2
    fi
    mkdir -p "$prefix/bin"
    mv -f "$program" "$prefix/bin/"
fi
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
