"""The routes behind the web page. tests/web uses the page itself."""

import json
import re
from pathlib import Path

WEB = Path(__file__).resolve().parents[2] / "app/server/web"


def settings_of(inspection):
    return {setting["name"]: [(value["from"], value["value"]) for value in setting["values"]]
            for setting in inspection["settings"]}


def test_every_file_of_the_page_is_served_as_it_is(serve):
    server = serve()
    files = [path for path in WEB.iterdir() if path.suffix in (".html", ".css", ".js", ".svg")]
    assert len(files) > 3
    for path in files:
        assert server.http("/web/" + path.name) == path.read_bytes()
    assert server.http("/") == (WEB / "index.html").read_bytes()
    for path in "missing.js", "openapi.json", "../meson.build", "main":
        server.http("/web/" + path, status=404)


def test_the_policy_allows_nothing_inline_and_no_other_site(serve):
    with serve().open("/") as response:
        policy = response.getheader("Content-Security-Policy")
    directives = dict(directive.strip().split(" ", 1) for directive in policy.split(";"))
    assert directives.pop("require-trusted-types-for") == "'script'"
    assert directives["default-src"] == directives["frame-ancestors"] == "'none'"
    assert set(directives.values()) == {"'none'", "'self'"}


def test_only_the_files_need_no_token(serve):
    server = serve("--token", "s3cret")
    server.http("/")
    server.http("/web/main.js")
    server.api("server", status=401)
    server.api("inspect", "POST", b"x", status=401)
    server.api("listing", "POST", b"x", status=401)
    assert server.api("server?token=s3cret")["needs_token"]


def test_the_server_tells_its_ports_and_models(serve):
    server = serve("--pty", "port")
    facts = server.api("server")
    assert (facts["host"], facts["port"], facts["serial"]) == (*server.address, "port")
    widths = {profile["name"]: profile["width"] for profile in facts["profiles"]}
    assert (widths["default"], widths["default-58"]) == (576, 384)
    schemas = server.api("openapi.json")["components"]["schemas"]
    assert set(facts) == set(schemas["Server"]["properties"])
    assert set(server.api("inspect", "POST", b"")) == set(schemas["Inspection"]["properties"])


def test_an_inspection_tells_where_each_setting_changes(serve):
    job = (b'ESC a 2  GS ! 0x21  ESC - 2  ESC 3 61  ESC t 16  ESC R 2  GS H 3  "ab" LF '
           b'GS ( k w[ 49 69 50 ]  FS &  ESC @  ESC L')
    inspection = serve().api("inspect", "POST", job)
    settings = settings_of(inspection)
    assert inspection["form"] == "a listing"
    assert [command["offset"] for command in inspection["commands"]] == [
        0, 3, 6, 9, 12, 15, 18, 21, 23, 24, 32, 34, 36]
    assert settings["Justification"] == [(0, "left"), (3, "right"), (36, "left")]
    assert settings["Character width"][1] == (6, "3×")
    assert settings["Character height"][1] == (6, "2×")
    assert settings["Underline"][1] == (9, "2 dots")
    assert settings["Line spacing"][:2] == [(0, "30 dots"), (12, "30.5 dots")]
    assert settings["Code page"][1] == (15, "16 (cp1252)")
    assert settings["National set"][1] == (18, "Germany")
    assert settings["Readable line"][1] == (21, "both")
    assert settings["Position in line"][-2:] == [(23, "72 dots"), (24, "0 dots")]
    assert settings["QR correction"][1] == (32, "Q")
    assert settings["Multi-byte text"][1] == (34, "GB18030")
    assert settings["Mode"] == [(0, "standard"), (38, "page")]


def test_an_inspection_does_not_grow_with_a_picture(serve):
    picture = b"\x1dv0\0\x48\0\0\x04" + bytes(range(256)) * 288
    reply = serve().http("/api/v1/inspect?profile=tm-t20ii", "POST", picture)
    assert len(reply) < 5000
    assert [command["length"] for command in json.loads(reply)["commands"]] == [len(picture)]


def test_a_flood_of_commands_meets_a_limit(serve):
    server = serve()
    *listed, rest = server.api("inspect?input=raw", "POST", b"\r" * 300_005)["commands"]
    assert (len(listed), rest["offset"], rest["length"]) == (300_000, 300_000, 5)
    assert "limit" in rest["meaning"]
    assert "limit" in server.api("listing", "POST", b"\x1b@" * (5 << 20), status=413)["error"]


def test_a_listing_assembles_to_its_job_and_a_mistake_names_its_line(serve):
    server = serve()
    job = b"\x1b@" + bytes(range(255, 31, -1)) + b"\n\x1dv0"
    listing = server.http("/api/v1/listing", "POST", job)
    assert re.search(rb"^ESC @ +# +0 ", listing, re.MULTILINE)
    assert server.http("/api/v1/render?format=bin", "POST", listing) == job
    for route in "listing", "inspect":
        refusal = server.api(route + "?input=listing", "POST", b"LF\nESC a 300", status=400)
        assert refusal["error"].startswith("line 2, column 7: ")
