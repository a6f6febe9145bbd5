"""platen serve --epos."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from epos_xml import SERVICE, document, envelope, exchange, post
from serving import CUT, POLL, ask, finish, until

TEA = "<text>Tea&#10;</text><cut/>"


@pytest.fixture
def epos(serve):
    def start(*options):
        server = serve("--epos", "127.0.0.1:0", *options)
        return server, server.announced("ePOS on http://")
    return start


@pytest.mark.parametrize("options", [(), ("--out", "kept")])
def test_the_xml_is_kept_with_the_receipt(epos, platen, options):
    server, address = epos(*options)
    xml = envelope(TEA, printjobid="a&lt;1")
    assert post(address, xml) == {"success": "true", "code": "", "status": "251658262",
                                  "battery": "0", "id": "a<1"}
    assert server.ids() == [1] and server.part(1, "xml") == xml
    assert server.part(1, "bin") == platen.render(xml, "bin")
    server.send(b"raw\n")
    assert [entry["attached"] for entry in server.api("receipts")["receipts"]] == ["xml", None]
    server.api("receipts/2.xml", status=404)
    if options:
        server.kill()
        again = epos(*options)[0]
        assert again.part(1, "xml") == xml
        again.api("receipts", "DELETE")
        assert list(platen.folder.glob("kept/0*")) == []


def test_devid_chooses_the_printer_and_its_model(epos):
    server, address = epos("--printer", "bar=tm-t88v")
    job = '<feed unit="100"/>' + TEA
    assert post(address, envelope(job), "devid=bar")["success"] == "true"
    assert post(address, envelope(job, devid="bar"))["success"] == "true"
    assert post(address, envelope(job), "devid=pub")["code"] == "DeviceNotFound"
    assert server.ids() == []
    for number in 1, 2:
        assert b"\x1dP\xb4\xb4" in server.http(f"/api/v1/printers/bar/receipts/{number}.bin")


@pytest.mark.parametrize("part, state, code", [
    ("paper", "out", "EPTR_REC_EMPTY"), ("cover", "open", "EPTR_COVER_OPEN"),
    ("cutter", "jammed", "EPTR_CUTTER"), ("head", "hot", "EPTR_AUTOMATICAL")])
def test_a_fault_is_told_and_nothing_is_held(epos, part, state, code):
    server, address = epos()
    server.set(**{part: state})
    assert [post(address, envelope(job))["code"] for job in ("", TEA)] == [code, code]
    assert server.api("printer")["waiting_bytes"] == 0


def test_a_roll_that_runs_out_ends_the_job(epos):
    server, address = epos("--roll", 50)
    reply = post(address, envelope("<text>line&#10;</text>" * 40 + "<text>end&#10;</text><cut/>"))
    assert (reply["code"], reply["status"]) == ("EPTR_REC_EMPTY", "252641308")
    server.set(roll_mm=0)
    assert post(address, envelope(TEA))["success"] == "true"
    assert set(server.words(1)) == {"line"} and server.words(2) == ["Tea", "[cut]"]


@pytest.mark.parametrize("code", ["EX_TIMEOUT", "EPTR_COVER_OPEN"])
def test_a_job_that_waits_its_turn_is_withdrawn(epos, code):
    server, address = epos("--idle", 60, "--turn", 60)
    with server.connect() as link, ThreadPoolExecutor() as pool:
        ask(link, b"slow\n" + POLL)
        reply = pool.submit(post, address, envelope(TEA, timeout=1000 if "TIME" in code else 60000))
        if "COVER" in code:
            until(lambda: server.api("printer")["waiting_bytes"])
            server.set(cover="open")
        assert reply.result()["code"] == code
        server.set(cover="closed")
        finish(link, CUT)
    server.send(b"last\n")
    assert server.words(2) == ["last"]


def test_a_bad_document_prints_nothing_and_is_logged(epos):
    server, address = epos()
    assert post(address, envelope(TEA + '\n<text width="9"/>'))["code"] == "SchemaError"
    server.await_log("SchemaError: line 2: width of <text>")
    assert post(address, document(TEA).encode())["code"] == "SchemaError"
    assert post(address, b"")["code"] == "SchemaError"
    assert post(address, envelope(TEA + " " * (4 << 20)))["code"] == "RequestEntityTooLarge"
    assert server.ids() == []


def test_it_serves_nothing_else(epos):
    _, address = epos()
    for method, path, status in [("GET", "/", 404), ("GET", "/socket.io/1/", 404),
                                 ("POST", "/api/v1/print", 404), ("GET", SERVICE, 405)]:
        response, _ = exchange(address, method, path)
        assert (response.status, response.getheader("Access-Control-Allow-Origin")) == (status, "*")


def test_only_listed_origins_print(epos):
    server, address = epos("--epos-origin", "http://a.test/,https://b.test", "--epos-origin",
                           "http://c.test:8069")
    for origin, allowed in [("http://a.test", True), ("http://c.test:8069", True),
                            ("http://c.test", False), ("http://b.test", False), ("null", False)]:
        response, _ = exchange(address, "POST", SERVICE, envelope(TEA), {"Origin": origin})
        assert (response.status, response.getheader("Access-Control-Allow-Origin")) == (
            (200, origin) if allowed else (403, None))
    assert server.ids() == [1, 2]


def test_it_needs_no_api(platen):
    script = f'curl -s --data-binary @- "$PLATEN_EPOS_URL{SERVICE}"'
    done = platen("serve", "--http", "off", "--epos", ":0", "--", "sh", "-c", script,
                  data=envelope(TEA))
    assert b'success="true"' in done.stdout
