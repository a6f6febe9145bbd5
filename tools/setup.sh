# shellcheck shell=bash
# What the tasks of ./dev share: packages, build folders and the test runner.

# as_root COMMAND...: runs it, through sudo if need be.
as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "dev: there is no sudo. Run this as root, in $PWD:" >&2
        echo "  $*" >&2
        exit 2
    fi
}

# need PACKAGE...: installs those of the Debian packages that are missing.
need() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "dev: this system has no apt. Install its equivalents of these Debian packages:" >&2
        echo "  $*" >&2
        return
    fi
    local package installed missing=()
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" -ne 0 ] && ! { command -v sudo >/dev/null && sudo true; }; then
        echo "dev: packages are missing, and sudo is not available. Run this as root:" >&2
        echo "  apt-get update && apt-get install --no-install-recommends ${missing[*]}" >&2
        exit 2
    fi
    echo "dev: installing ${missing[*]}" >&2
    as_root apt-get update -qq || true # One dead source need not stop the others.
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# unpacked PACKAGE PATH: prints where this file of a Debian package is. A missing package is only
# unpacked, as installing it would start a service on this machine.
unpacked() {
    local folder=$PWD/build-unpacked/$1
    if [ -e "$2" ] || ! command -v apt-get >/dev/null; then
        folder=
    elif [ ! -e "$folder$2" ]; then
        rm -rf "$folder" && mkdir -p "$folder"
        (cd "$folder" &&
            { apt-get download -qq "$1" || { as_root apt-get update -qq; apt-get download -qq "$1"; }; } &&
            dpkg-deb -x ./*.deb .) >&2 || return
    fi
    echo "$folder$2"
}

# Installs the packages of package-lock.json, unless they are there. .npmrc forbids their scripts.
need_node_modules() {
    command -v npm >/dev/null || need nodejs npm
    [ tests/node_modules/.package-lock.json -nt tests/package-lock.json ] || npm ci --prefix tests
}

# configure FOLDER [OPTION...]: sets a build folder up, unless it already has these options.
# WERROR=true makes warnings errors in a new one.
configure() {
    local folder=$1 fonts=
    shift
    if [ ! -f "$folder/build.ninja" ]; then
        if [ ! -d fonts/baked ] && command -v dpkg-query >/dev/null; then
            fonts=$(run_python packaging/release/font_folders.py)
        fi
        meson setup "$folder" -Dwerror="${WERROR:-false}" ${fonts:+"$fonts"} "$@"
    elif [ $# -gt 0 ] && [ "$(cat "$folder/dev-options" 2>/dev/null)" != "$*" ]; then
        meson setup --reconfigure "$folder" "$@"
    fi
    [ $# -eq 0 ] || echo "$*" >"$folder/dev-options"
}

# Debian's Python modules are only seen by Debian's own interpreter.
run_python() {
    local python=python3
    if [ -f /etc/debian_version ]; then
        python=/usr/bin/python3
    fi
    PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=$PWD/tests/support \
        PLATEN=${PLATEN:-$PWD/build/platen} "$python" "$@"
}

run_pytest() {
    run_python -m pytest -q -p no:cacheprovider "$@"
}
