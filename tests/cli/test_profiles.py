"""platen profiles: listing, showing and importing."""

import json
from pathlib import Path

import pytest

DOCS = Path(__file__).resolve().parents[2] / "docs"


def shown(platen, *arguments):
    return json.loads(platen("profiles", *arguments, "-f", "json").stdout)


def import_models(platen, models, *options, **expectations):
    return platen("profiles", "import", "-", *options,
                  data=json.dumps({"profiles": models}).encode(), **expectations)


def test_the_list_has_every_model_in_both_forms(platen):
    models = {entry["name"]: (entry["width"], entry["dpi"]) for entry in shown(platen)["profiles"]}
    assert models == {"default": (576, 203), "default-58": (384, 203), "a10plus": (512, 180),
                      "lk-p30": (512, 180), "pos-58": (384, 203), "tm-t20ii": (576, 203),
                      "tm-t88v": (512, 180), "tm-t20iii": (576, 203), "tm-t88vi": (512, 180),
                      "tm-m30": (576, 203), "tm-p20ii": (384, 203), "srp-350iii": (512, 180),
                      "ct-s310ii": (576, 203), "xp-80": (576, 203), "nt-5890k": (384, 203),
                      "sunmi-v2": (384, 203), "csn-a2": (384, 203)}
    rows = [line.split()[:4] for line in platen("profiles").stdout.decode().splitlines()[1:]]
    assert rows == [[name, str(width), str(dpi), str(width // 12)]
                    for name, (width, dpi) in models.items()]


def test_a_shown_profile_loads_as_the_same(platen, tmp_path):
    for entry in shown(platen)["profiles"]:
        changed = (entry["name"], "--set", "paper.width=400", "--set", "commands.remove=esc a")
        (tmp_path / "till.ini").write_bytes(platen("profiles", *changed).stdout)
        assert shown(platen, "till.ini") == shown(platen, *changed)
        assert shown(platen, "till")["paper"]["width"] == 400


def test_json_has_the_types_of_the_keys(platen):
    profile = shown(platen, "lk-p30")
    assert profile["cutter"] == {"kind": "none", "distance": 0, "assumed_distance": 0, "modes": []}
    assert profile["card_reader"] == {"present": True}
    assert profile["status"]["queries"] == [1, 2, 3, 4, 5, 7]
    assert profile["code_pages"]["255"] == "blank"
    assert "FS M" in profile["commands"]["only"]
    assert shown(platen, "default")["commands"] == {"all_but": [], "lacking": "skip"}


def test_the_source_keeps_its_guesses(platen):
    assert b"; Guess: " in platen("profiles", "a10plus", "--source").stdout


def test_an_unknown_command_is_named_with_its_line(platen, tmp_path):
    (tmp_path / "till.ini").write_text("[commands]\nadd = ESC a\nremove = ESC 6\n")
    for command in (["profiles", "till.ini"], ["render", "-", "-o", "-", "-p", "till.ini"]):
        complaint = platen(*command, data=b"A\n", status=2).stderr
        assert b"till.ini:3" in complaint and b"ESC 6" in complaint


@pytest.mark.parametrize("arguments", [
    ["default", "pos-58"], ["import"], ["--force"], ["import", "x.json", "-o", "-"],
    ["import", "x.json", "--set", "paper.width=8"], ["--keys", "-f", "json"], ["--source"],
])
def test_wrong_usage_is_refused(platen, tmp_path, arguments):
    assert platen("profiles", *arguments, status=2).stdout == b""
    assert not list(tmp_path.iterdir())


def test_the_docs_describe_every_key(platen):
    table, code_pages = platen("profiles", "--keys").stdout.decode().split("\n\n")
    assert "| `paper.width` |" in table and "`cp437`" in code_pages
    assert table in (DOCS / "profiles.md").read_text(encoding="utf-8"), \
        "end docs/profiles.md with the table of `platen profiles --keys`"


def test_import_carries_over_what_is_known(platen, testdata):
    platen("profiles", "import", testdata / "profiles" / "capabilities.json")
    counter = shown(platen, "profiles/counter-80.ini")
    assert counter["model"] == {"name": "counter-80", "title": "Example Counter 80"}
    assert (counter["paper"]["width"], counter["paper"]["dpi"]) == (512, 180)
    assert counter["units"] == {"horizontal": 180, "vertical": 360}
    assert counter["code_pages"] == {"0": "cp437", "1": "katakana", "7": "cp1251",
                                     "15": "iso8859-7", "30": "tcvn3-1", "53": "rk1048",
                                     "255": "uncharted"}
    assert counter["cutter"]["kind"] == "partial"
    assert min(counter["barcodes"]["types"]) == 65 and min(counter["symbols"]["types"]) == 49


@pytest.mark.parametrize("width, columns", [(576, [48, 57, 64]), (576, [42, 60]), (400, [33, 40])])
def test_an_imported_model_has_its_name_and_wraps_at_its_columns(platen, width, columns):
    fonts = {str(number): {"columns": count} for number, count in enumerate(columns)}
    import_models(platen, {"m": {"vendor": "Acme", "name": "Till 9", "fonts": fonts,
                                 "media": {"width": {"pixels": width}}}})
    job = b"".join(b"\x1bM%c%b\n" % (number, b"x" * (count + 1))
                   for number, count in enumerate(columns))
    report = json.loads(platen.render(job + b"\x1dIB\x1dIC", "json", "-p", "profiles/m.ini"))
    assert [len(item["text"]) for item in report["sheets"][0]["items"]] == [
        length for count in columns for length in (count, 1)]
    assert bytes.fromhex(report["replies"]) == b"_Acme\0_Till 9\0"


def test_import_says_what_it_guesses(platen, testdata, tmp_path):
    said = platen("profiles", "import", testdata / "profiles" / "capabilities.json", "pocket-58",
                  "-o", "a/b").stdout
    assert b"a/b/pocket-58.ini" in said and b"Guess: the width is unknown" in said
    assert [path.name for path in (tmp_path / "a/b").iterdir()] == ["pocket-58.ini"]
    pocket = shown(platen, "a/b/pocket-58.ini")
    assert pocket["paper"]["width"] == 32 * 12 and pocket["text"]["code_page"] == 2
    assert set(pocket["commands"]["all_but"]) == {
        "GS k", "ESC *", "GS ( L", "GS 8 L", "GS V", "ESC i", "ESC m", "GS ( k", "ESC p"}


def test_import_replaces_nothing_unasked(platen, tmp_path):
    import_models(platen, {"b": {}})
    import_models(platen, {"b": {}})
    (tmp_path / "profiles/b.ini").write_text("; mine\n")
    assert b"--force" in import_models(platen, {"a": {}, "b": {}}, status=2).stderr
    assert [path.read_text() for path in (tmp_path / "profiles").iterdir()] == ["; mine\n"]
    import_models(platen, {"a": {}, "b": {}}, "--force")
    assert "inherits" in (tmp_path / "profiles/b.ini").read_text()


def test_odd_names_stay_in_the_folder_and_apart(platen, tmp_path):
    names = ["../up", str(tmp_path / "abs"), "..", "", "a b", "A-B", "a-b-2", "a\\b", "x" * 999,
             "\x1b[2J\npaper.width = 8", "票"]
    models = {name: {"name": name * 40, "vendor": '";', "codePages": {"0": name}} for name in names}
    assert b"\x1b" not in import_models(platen, models).stdout
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert len(files) == len(names) and {path.parent.name for path in files} == {"profiles"}
    for path in files:
        assert shown(platen, path)["paper"]["width"] == 576


@pytest.mark.parametrize("odd", [None, "Unknown", -1, 1e300, [], {"width": 3}, "nan", True])
def test_odd_values_still_give_a_profile_that_loads(platen, odd):
    inner = {"media": {"dpi": odd, "width": {"pixels": odd, "mm": odd}}, "fonts": {"0": odd},
             "codePages": {"0": odd, "300": odd}, "features": {"qrCode": odd}, "name": odd}
    said = import_models(platen, {"inner": inner, "outer": dict.fromkeys(inner, odd)}).stdout
    assert b"left out" in said
    for name in ("inner", "outer"):
        assert shown(platen, f"profiles/{name}.ini")["paper"]["width"] == 576


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_import_reads_what_windows_saves(platen, encoding):
    text = '{"profiles":\r\n{"a": {"name": "Café", "media": {"width": {"pixels": "420"}}}}}'
    platen("profiles", "import", "-", data=text.encode(encoding))
    profile = shown(platen, "profiles/a.ini")
    assert (profile["model"]["title"], profile["paper"]["width"]) == ("Café", 420)


@pytest.mark.parametrize("data, models, cause", [
    (b'{\n"profiles": {', [], b"standard input:2: not valid JSON"),
    (b"[]", [], b"no models"),
    (b'{"profiles": {"a": 1}}', [], b"'a' is not a JSON object"),
    (b'{"profiles": {"TM-P80": {}}}', ["TM-P8"], b"did you mean 'TM-P80'"),
])
def test_import_names_what_is_wrong(platen, tmp_path, data, models, cause):
    assert cause in platen("profiles", "import", "-", *models, data=data, status=2).stderr
    assert not list(tmp_path.iterdir())
