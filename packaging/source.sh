#!/usr/bin/env bash
# source.sh BAKED_FOLDER FOLDER/platen-VERSION.tar.gz: makes the source archive. With the baked
# glyphs and code pages in it, it builds where there are no fonts, FreeType or iconv.
set -euo pipefail
baked=$(realpath -m "$1")
archive=$(realpath "$2")
name=$(basename "$archive" .tar.gz)
cd "$(dirname "$0")/.."
[ ! -d fonts/baked ] || baked=$PWD/fonts/baked

# An unpacked archive has no repository.
list_files() {
    if [ -e .git ]; then
        git ls-files -z
    else
        find . \( -path ./build -o -path './build-*' -o -path ./dist -o -path ./fonts/baked \
            -o -name node_modules \) -prune -o ! -type d -printf '%P\0' | LC_ALL=C sort -z
    fi
}

list_files | tar --create --null --files-from - -C "$baked" baked_latin.c baked_world.c \
    --transform 's,^baked_,fonts/baked/&,S' --transform "s,^,$name/,S" \
    --owner 0 --group 0 --numeric-owner --mode go=u,go-w --mtime "@$SOURCE_DATE_EPOCH" |
    gzip -n >"$archive"
