"""What `meson install` puts in place."""

import re

from installing import ROOT


def test_the_moved_program_finds_its_own_module(installed, tmp_path):
    said = installed.shell(
        'ln -s "$(command -v platen)" link; echo Tea | LD_DEBUG=files ./link render - -o tea.pdf',
        tmp_path, LD_LIBRARY_PATH="")
    assert (tmp_path / "tea.pdf").read_bytes().startswith(b"%PDF")
    modules = set(re.findall(r"file=(\S+platen-cairo\.so)", said))
    assert {(tmp_path / path).resolve() for path in modules} == {
        installed.libraries / "platen/platen-cairo.so"}


def test_nothing_refers_to_the_checkout(installed):
    files = [path for path in installed.prefix.rglob("*") if path.is_file()]
    assert len(files) > 20
    for place in ROOT, installed.build:
        assert [path for path in files if bytes(place) + b"/" in path.read_bytes()] == []


def test_the_licences_go_with_the_binaries(installed):
    for name in "LICENSE", "NOTICE.md":
        assert (installed.prefix / "share/doc/platen" / name).read_bytes() == (
            ROOT / name).read_bytes()


def test_the_manual_pages_say_all_that_help_does(installed, tmp_path):
    def page(name):
        command = f'man --warnings=w -M "$MANUAL" {name} 2>warnings'
        text = installed.shell(command, tmp_path, MANUAL=installed.prefix / "share/man",
                               MANWIDTH="80", LC_ALL="C.UTF-8")
        assert (tmp_path / "warnings").read_text() == ""
        return "".join(text.split())

    names = re.findall(r"^  ([a-z]+)  ", installed.shell("platen --help", tmp_path), re.M)
    assert "render" in names
    overview = page("platen")
    for name in names:
        assert f"platen-{name}(1)" in overview
        text = page(f"platen-{name}")
        for line in installed.shell(f"platen {name} --help", tmp_path).splitlines():
            if line not in ("Options:", "Examples:"):
                assert "".join(line.removeprefix("usage:").split()) in text
