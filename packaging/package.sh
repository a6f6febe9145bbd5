#!/usr/bin/env bash
# package.sh BUILD_PACKAGE...: makes a source archive in dist/, and from that archive a .deb.
# Run it through ./dev package, which installs the tools.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

version=$(sed -n "s/^  version: '\(.*\)',$/\1/p" meson.build | head -n 1)
name=platen-$version
dist=$PWD/dist
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# An unpacked archive has no repository.
if [ -e .git ]; then
    address=$(git config user.email || git log -1 --format=%ae)
    : "${SOURCE_DATE_EPOCH:=$(git log -1 --format=%ct)}"
else
    address=$(id -un)@localhost.localdomain
    : "${SOURCE_DATE_EPOCH:=$(date -r meson.build +%s)}"
fi
maintainer="Platen <${DEBEMAIL:-$address}>"

# Adds what Debian's tools want and the project keeps elsewhere.
make_debian_folder() {
    local control package build_packages=
    for package in "$@"; do
        # Every Debian build has these.
        [[ $package == gcc || $package == libc6-dev ]] || build_packages+="$package, "
    done
    cp -r packaging/debian debian
    control=$(<debian/control)
    control=${control/@MAINTAINER@/"$maintainer"}
    echo "${control/@BUILD_PACKAGES@/"${build_packages%, }"}" >debian/control
    cat LICENSE - >debian/copyright <<<$'\nThe licences of the built-in fonts are in NOTICE.md.'
    printf 'platen (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' \
        "$version" "$version" "$maintainer" "$(date -uRd "@$SOURCE_DATE_EPOCH")" >debian/changelog
}

SOURCE_DATE_EPOCH=$SOURCE_DATE_EPOCH packaging/source.sh build/fonts "$work/$name.tar.gz"
tar -C "$work" -xf "$work/$name.tar.gz"
cd "$work/$name"
make_debian_folder "$@"
dpkg-buildpackage --build=binary --no-sign

mkdir -p "$dist"
rm -f "$dist"/platen-*.tar.gz "$dist"/platen_*.deb
mv "$work/$name.tar.gz" "$work"/platen_*.deb "$dist"
ls -1 "$dist"/platen[-_]*
