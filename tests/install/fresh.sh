#!/usr/bin/env bash
# Meets Platen as strangers do, each in a clean Debian root. Nothing else shows that the package
# lists in ./dev and the dependencies of the .deb are whole. Run it through ./dev test fresh.
#
#   FRESH_CASES   which of "package archive repackage root user" to run; by default all that apply
#   FRESH_PARTS   what the last two give to ./dev test; nothing by default
#   FRESH_SUITE   the release of Debian, such as trixie; this machine's by default
set -euo pipefail
cd "$(dirname "$0")/../.."

# Mounts and processes end with their namespaces, however this script ends.
if [ "${1:-}" != --confined ]; then
    exec unshare --mount --pid --fork --kill-child --mount-proc "$PWD/tests/install/fresh.sh" --confined
fi

# shellcheck disable=SC2016 # These are apt's variables.
read -r suite mirror < <(apt-get indextargets --format '$(CODENAME) $(REPO_URI)' 'Label: Debian' |
    grep -v '^[a-z]*-') || {
    echo "fresh: apt knows no Debian mirror; run this on Debian, after apt-get update" >&2
    exit 2
}
cases="archive repackage root user"
# The package in dist/ is for this machine's release.
[ "${FRESH_SUITE:-$suite}" != "$suite" ] || cases="package $cases"
suite=${FRESH_SUITE:-$suite}
base=$PWD/build-fresh/$suite.tar
root=$(mktemp -d /tmp/platen-fresh.XXXXXX)

empty_root() {
    ! mountpoint -q "$root" || umount --recursive --lazy "$root"
    rm -rf --one-file-system "$root"
}

make_base() {
    mkdir -p "$(dirname "$base")"
    debootstrap --variant=minbase "$suite" "$root" "$mirror"
    tar -C "$root" -cf "$base.part" .
    mv "$base.part" "$base"
}

new_root() {
    empty_root
    mkdir "$root"
    tar -C "$root" -xf "$base"
    chmod 755 "$root"
    mount --bind "$root" "$root"
    mount -t proc proc "$root/proc"
    mount -t devpts -o newinstance,ptmxmode=666 devpts "$root/dev/pts"
    cp /etc/hosts /etc/resolv.conf "$root/etc/"
    # Its apt must reach the mirror in the way that this machine's does.
    apt-config dump | { grep -iE '^Acquire::(https?::|Check-)' || true; } \
        >"$root/etc/apt/apt.conf.d/90host"
    echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/fast"
    printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root/usr/sbin/policy-rc.d"
}

# as USER: runs the commands on standard input in the root, in that user's home.
as() {
    env -i DEBIAN_FRONTEND=noninteractive "$(command -v chroot)" "$root" \
        /usr/sbin/runuser --login "$1" --whitelist-environment=DEBIAN_FRONTEND \
        --command "set -eux; $(cat)" </dev/null
}

add_guest() {
    as root <<<"useradd --create-home --shell /bin/bash guest"
}

give_guest_sudo() {
    as root <<<"apt-get update -qq; apt-get install -qq sudo
        echo 'guest ALL=NOPASSWD: ALL' >/etc/sudoers.d/guest"
}

# Only what is committed gets there.
clone_as() {
    git clone --quiet --bare --no-local . "$root/srv/platen.git"
    as root <<<"apt-get update -qq; apt-get install -qq --no-install-recommends git
        chown -R $1 /srv/platen.git"
    as "$1" <<<"git clone file:///srv/platen.git"
}

demo_and_test_as() {
    as "$1" <<<"cd platen; ./dev demo; test -s build/demo.png; ./dev test ${FRESH_PARTS:-}"
}

case_package() {
    cp dist/*.deb testdata/receipts/shop.listing examples/c/print.c "$root/tmp/"
    as root <<'END'
        apt-get update -qq
        apt-get install -qq --no-install-recommends /tmp/*.deb
        platen render /tmp/shop.listing -f pdf -o - | grep -ac ^%PDF
        export STATE_DIRECTORY=$PWD PLATEN_LISTEN=127.0.0.1:0 PLATEN_HTTP=127.0.0.1:0
        /usr/libexec/platen/serve -- bash -c 'echo Tea >/dev/tcp/$PLATEN_HOST/$PLATEN_PORT'
        grep Tea receipts/0001.txt
        apt-get install -qq --no-install-recommends gcc libc6-dev pkg-config
        cc /tmp/print.c $(pkg-config --cflags --libs platen) -o print
        ./print
        apt-get purge -qq platen
        test ! -e /usr/bin/platen
END
}

# The GitHub Action's script builds and installs the archive, as a runner's user would.
case_archive() {
    cp dist/*.tar.gz testdata/receipts/shop.listing "$root/tmp/"
    add_guest
    give_guest_sudo
    as guest <<'END'
        tar -xf /tmp/platen-*.tar.gz
        RUNNER_TEMP=$PWD GITHUB_PATH=/dev/null platen-*/packaging/action.sh
        platen-*/dev install
        cc platen-*/examples/c/print.c $(pkg-config --cflags --libs platen) -o print
        ./print
        platen render /tmp/shop.listing -o shop.svg
        sudo ninja -C platen-*/build-install uninstall
        test ! -e /usr/local/bin/platen
        rm -rf platen-*
        mv platen 'some where else'
        'some where else/bin/platen' render /tmp/shop.listing -f pdf -o - | grep -ac ^%PDF
END
}

# Makes the package from the archive, with no Git.
case_repackage() {
    cp dist/*.tar.gz "$root/tmp/"
    as root <<<"tar -xf /tmp/platen-*.tar.gz; platen-*/dev package; test -s platen-*/dist/*.deb"
}

# This root's libraries may be other versions than a release's, which must not show in goldens.
case_root() {
    clone_as root
    demo_and_test_as root
    install -D dist/linux-x64/platen "$root/root/platen/dist/linux-x64/platen"
    as root <<<"cd platen; bash -c '. tools/setup.sh; run_pytest tests/release/test_same_dots.py'"
}

case_user() {
    add_guest
    clone_as guest
    as guest <<'END'
        status=0
        platen/dev demo 2>said || status=$?
        test $status = 2
        grep 'apt-get install .* meson ' said
END
    give_guest_sudo
    demo_and_test_as guest
}

trap 'echo "fresh: failed; $root is kept for you to look into, and then to delete" >&2' EXIT
[ -f "$base" ] || make_base
for name in ${FRESH_CASES:-$cases}; do
    echo "fresh: $name"
    new_root
    "case_$name"
    echo "fresh: $name passed"
done
trap empty_root EXIT
