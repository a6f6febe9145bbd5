"""What all subcommands share: parsing, help, messages and exit status."""

import re
import subprocess
from pathlib import Path

import pytest

from pixels import on_terminal

ROOT = Path(__file__).resolve().parents[2]


def test_every_command_has_help_that_fits_the_screen(platen):
    names = re.findall(r"^  (\w+) ", platen("--help").stdout.decode(), re.M)
    assert {"render", "show"} <= set(names)
    for name in names:
        text = platen(name, "--help").stdout.decode()
        assert text.startswith(f"usage: platen {name} ")
        assert text == platen("help", name).stdout.decode()
        options = text.partition("\nOptions:\n")[2].partition("\nExamples:\n")[0]
        assert max(map(len, options.splitlines())) <= 80


def test_version(platen):
    assert re.fullmatch(rb"platen \d+\.\d+\.\d+\n", platen("--version").stdout)


@pytest.mark.parametrize("words, said", [
    ("", "usage: platen COMMAND"),
    ("redner a", "did you mean 'render'?"),
    ("render a --spilt", "did you mean '--split'?"),
    ("render a -flush", "did you mean '--flush'?"),
    ("render a -x", "unknown option '-x'"),
    ("render", "an argument is missing"),
    ("render a -o", "--output needs a value"),
    ("render a -o --split", "--output needs a value"),
    ("render a --split=yes", "--split takes no value"),
    ("render a -f gif", "png|pbm|txt"),
    ("render a --scale 9", "from 1 to 8, not '9'"),
    ("render a --scale 2x", "from 1 to 8, not '2x'"),
    ("render a --set paper.width", "KEY=VALUE"),
    ("render a --input morse", "raw"),
])
def test_wrong_usage_is_explained(platen, words, said):
    done = platen(*words.split(), status=2)
    assert said in done.stderr.decode() and done.stdout == b""


@pytest.mark.parametrize("words", [
    "-f txt -o - -- -a", "./-a --format=txt --output=-",
    "-ftxt ./-a -o-", "-f png -f txt -o - ./-a",
])
def test_spellings_of_options(platen, words):
    (platen.folder / "-a").write_bytes(b"A\n")
    assert platen("render", *words.split()).stdout == b"A\n"


def test_set_is_repeatable_and_the_last_wins(platen):
    settings = ["--set=paper.width=64", "--set=text.line_spacing=40", "--set=paper.width=128"]
    assert platen.render(b"A\n", "pbm", *settings).startswith(b"P4\n128 40\n")


def test_a_file_name_cannot_steer_the_terminal(platen):
    said = platen("render", "a\x1b[2J\nb", status=2).stderr
    assert b"a\\x1b[2J\\x0ab" in said and said.count(b"\n") == 1


def test_a_diagnostic_has_place_code_and_cure(platen):
    said = platen("render", "-", data=b"Tea\x1ba\x01\n").stderr.decode()
    assert re.fullmatch(r"standard input: byte 3: warning: .+ \[ignored-mid-line\]\n  \S.+\n", said)


def test_a_flood_of_warnings_stops_at_150_lines_and_keeps_the_error(platen):
    job = b"".join(b"\x1b" + bytes([n]) for n in range(128, 256)) + b"A\nunfed"
    said = platen("render", "-", "--set", "limits.findings_per_code=1000", data=job).stderr.decode()
    assert 140 < said.count("\n") <= 150
    assert "[unprinted-text]" in said and "more not shown" in said
    assert "limit of 150 lines" in said and "limits.message_lines" in said


@pytest.mark.parametrize("command", ["render", "lint", "show"])
@pytest.mark.parametrize("lines, shown", [(5, 1), (43, 20), (1000, 100)])
def test_the_limit_on_lines_can_be_changed(platen, command, lines, shown):
    job = b"".join(b"\x1b" + bytes([n]) + b"A\n" for n in range(128, 228))
    done = platen(command, "-", "--set", "limits.findings_per_code=1000",
                  "--set", f"limits.message_lines={lines}", data=job, status=int(command == "lint"))
    said = (done.stdout if command == "lint" else done.stderr).decode()
    assert said.count("[unknown-command]") == shown and said.count("\n") <= lines
    assert (f"{100 - shown} more not shown" in said) == (shown < 100)


@pytest.mark.parametrize("variables, coloured",
                         [({}, True), ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False)])
def test_colour_on_a_terminal(platen, variables, coloured):
    (platen.folder / "a.bin").write_bytes(b"unfed")
    said = on_terminal(platen, "render", "a.bin", **variables)
    assert b"error:" in said and bool(re.search(rb"\x1b\[[0-9;]+m", said)) == coloured


def test_the_input_limit_names_its_option(platen):
    said = platen("render", "-", "--max-input", "1", data=bytes(2 << 20), status=2).stderr
    assert b"limit" in said and b"--max-input" in said


def strings_of(path):
    """Those of a C file, with their pieces joined."""
    literal = r'"(?:[^"\\\n]|\\.)*"'
    runs = re.findall(rf"/\*.*?\*/|'\\?.'|((?:{literal}\s*)+)", path.read_text(), re.S)
    return ["".join(piece[1:-1] for piece in re.findall(literal, run)) for run in runs if run]


def test_the_librarys_messages_have_the_phrases_that_become_flags():
    phrases = re.findall(r'^ +{"(.+?)",', (ROOT / "app/flags.c").read_text(), re.M)
    said = [text for folder in ("emulator", "formats", "profiles")
            for path in (ROOT / folder).rglob("*.c") for text in strings_of(path)]
    assert phrases and [phrase for phrase in phrases if phrase not in "\n".join(said)] == []
    # A comparison's words, which name text.face, also go to platen.ini's and the packages' users.
    known = "|".join(map(re.escape, [*phrases, "print with text.face"]))
    like_a_flag = r"profile setting|another profile|the input form|the \w+ option\b| '?\w+\.[\w%]+="
    assert [text for text in said if re.search(like_a_flag, re.sub(known, "@", text))] == []


@pytest.mark.parametrize("command", ["render", "show", "lint", "trace", "check"])
def test_each_command_names_the_flag_that_cures_an_error(platen, command):
    (platen.folder / "a.bin").write_bytes(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n1 0 obj\n")
    assert b"--input raw" in platen(command, "a.bin", status=2).stderr


def test_help_to_a_full_disk_is_an_error(platen):
    with open("/dev/full", "wb") as full:
        done = subprocess.run([platen.path, "--help"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2 and b"standard output" in done.stderr
