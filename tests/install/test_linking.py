"""libplaten, as a program that embeds it meets it."""

import re
import shutil

import pytest

from installing import ROOT

SYMBOLS = (ROOT / "tests/install/symbols.txt").read_text().split()
EXAMPLE = ROOT / "examples/c"
SAID = 'The paper is out.\n"Tea 2.50" is 96 dots wide.\n'  # 8 * 12
STRICT = "-Wall -Wextra -Wpedantic -Werror"


@pytest.mark.parametrize("listing", ["-D libplaten.so", "-g libplaten.a"])
def test_only_the_listed_symbols_are_exported(installed, listing):
    """A name may be added to the list. Losing one breaks users, so it takes a new soname."""
    said = installed.shell(f"nm --defined-only {listing}", installed.libraries)
    assert sorted(re.findall(r"^\w+ \w (\S+)$", said, re.M)) == SYMBOLS


def test_the_header_declares_the_listed_symbols(installed):
    header = (installed.prefix / "include/platen.h").read_text()
    assert sorted(re.findall(r"^PLATEN_API [^(]*\b(platen_\w+)\(", header, re.M)) == SYMBOLS


def test_the_shared_library_has_a_soname_and_spares_the_programs_libraries(installed):
    said = installed.shell("readelf -d libplaten.so", installed.libraries)
    assert "[libplaten.so.0]" in said
    assert not re.search("libevent|libcairo|libpcap|libfreetype|RUNPATH|RPATH|TEXTREL", said)


@pytest.mark.parametrize("compiler", ["cc -std=c99", "c++ -std=c++11 -x c++"])
def test_the_c_example_links_by_pkg_config(installed, tmp_path, compiler):
    said = installed.shell(
        f'{compiler} {STRICT} "$EXAMPLE" $(pkg-config --cflags --libs platen); ./a.out', tmp_path,
        EXAMPLE=EXAMPLE / "print.c")
    assert said == SAID
    assert (tmp_path / "sale.png").read_bytes().startswith(b"\x89PNG")


def test_the_shared_library_finds_its_cairo_module(installed, tmp_path):
    (tmp_path / "pdf.c").write_text("""#include <platen.h>
        #include <stdio.h>
        int main(void) {
            PlatenBuffer pdf = {0};
            PlatenProfile *profile = platen_profile_load("default", NULL);
            PlatenReceipt *receipt = platen_render(profile, "A\\n", 2, 0, NULL);
            platen_receipt_write(receipt, "pdf", NULL, platen_buffer_sink(&pdf), NULL);
            printf("%.5s", pdf.data);
        }""")
    script = "cc pdf.c $(pkg-config --cflags --libs platen); ./a.out"
    assert installed.shell(script, tmp_path) == "%PDF-"


def test_the_static_library_is_whole_and_leaves_its_inner_names_free(installed, tmp_path):
    archive = shutil.copy(installed.libraries / "libplaten.a", tmp_path)
    (tmp_path / "own.c").write_text("int buffer_free(void) { return 0; } int bitmap_free;\n")
    said = installed.shell(
        'cc "$EXAMPLE" own.c -L. $(pkg-config --cflags --static --libs platen); '
        "LD_LIBRARY_PATH= ./a.out", tmp_path, EXAMPLE=EXAMPLE / "print.c")
    assert said == SAID
    with open(archive, "rb") as file:
        assert file.read(8) == b"!<arch>\n"  # A thin archive starts otherwise.


def test_it_builds_as_a_subproject_with_no_program_or_tests(installed, tmp_path):
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    (tmp_path / "subprojects").mkdir()
    (tmp_path / "subprojects/platen").symlink_to(ROOT)
    clean = {"PKG_CONFIG_PATH": "", "LD_LIBRARY_PATH": ""}
    said = installed.shell("meson setup build --buildtype=plain --force-fallback-for=platen",
                           tmp_path, **clean)
    assert not re.search("libevent|cairo|dependency check", said)
    assert installed.shell("meson introspect build --tests", tmp_path).strip() == "[]"
    for kind in "shared", "static":
        installed.shell(f"meson configure build -Dplaten:default_library={kind}; ninja -C build",
                        tmp_path, **clean)
        assert installed.shell("build/print", tmp_path, **clean) == SAID
        needs = installed.shell("readelf -d build/print", tmp_path)
        assert ("libplaten.so" in needs) == (kind == "shared")
