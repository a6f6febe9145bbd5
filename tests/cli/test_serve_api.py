"""The HTTP API."""

import contextlib
import http.client
import json
import resource
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from serving import CUT, PAPER_STATUS, PATIENCE, PULSE, STOP, until

LONG_JOB = b"long\n" + (b"\x1d(k\xff\xff1P0" + bytes(65532)) * 100


def test_a_summary_has_what_a_list_shows(serve):
    server = serve()
    job = b"\n\x1ba\x01<b>Caf\x82</b>\n\x1ba\x09\x1bd\x06" + CUT + PULSE
    summary, = server.api("print", "POST", job)["receipts"]
    assert server.api("receipts") == {"receipts": [summary], "more": False}
    assert summary.pop("time").endswith("Z")
    counts = summary.pop("diagnostics")
    assert counts["errors"] + counts["warnings"] == 1
    assert summary == {"id": 1, "source": "http", "profile": "default", "width": 576,
                       "height": 8 * 30, "dpi": 203, "bytes": len(job), "cuts": 1, "pulses": 1,
                       "beeps": 0, "attached": None, "reply_differences": 0,
                       "lines": ["<b>Café</b>", "[cut]", *summary["lines"][2:]]}


@pytest.mark.parametrize("options", [(), ("--out", "out")])
def test_lists_are_paged_and_searched(serve, options):
    server = serve(*options)
    for word in b"tea Milk TEA cake tea".split():
        server.send(b"filler\n" * 5 + word + b"\n")
    assert server.ids("after=1&before=5") == [2, 3, 4]
    assert server.ids("order=newest&limit=2") == [5, 4]
    assert server.ids("q=Tea") == [1, 3, 5] and server.ids("q=coffee") == []
    assert [server.api(f"receipts?q=tea&limit={n}")["more"] for n in (2, 3)] == [True, False]
    server.api("receipts", "DELETE")
    assert server.ids() == [] and server.api("receipts/latest", status=404)
    server.send(b"again\n")
    assert server.ids() == [6]


def test_a_long_poll_waits_for_a_match(serve):
    server = serve()
    assert server.ids("wait=0.05") == []
    with ThreadPoolExecutor() as pool:
        poll = pool.submit(server.ids, f"q=cake&wait={PATIENCE - 5}")
        server.send(b"tea\n")
        server.send(b"cake\n")
        assert poll.result() == [2]


def test_clients_that_leave_early_harm_nothing(serve):
    server = serve()
    for path in ("receipts?wait=60", "events", "receipts/latest.png"):
        with socket.create_connection(server.web) as link:
            link.sendall(f"GET /api/v1/{path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
    for number in range(1, 5):
        server.send(b"text\n")
        assert server.ids()[-1] == number


def test_print_takes_any_form_and_returns_the_replies(serve):
    server = serve()
    printed = server.api("print", "POST", (b"\x1b@hex\n" + PAPER_STATUS).hex(" ").encode())
    assert (printed["receipts"][0]["lines"], printed["replies"]) == (["hex"], "00")
    assert server.api("print", "POST", b"")["receipts"] == []
    assert "limit" in server.api("print", "POST", b"\x1bd\xff" * 200, 413)["error"]


def test_render_does_not_touch_the_printer(serve, platen):
    server = serve()
    server.set(paper="out")
    job = b"\x1b@rendered\nunfed"
    assert server.http("/api/v1/render", "POST", job).startswith(b"\x89PNG")
    assert server.http("/api/v1/render?format=bin&input=hex", "POST", job.hex()) == job
    assert server.http("/api/v1/render?format=pbm&profile=pos-58&flush=true", "POST", job) == (
        platen.render(job, "pbm", "-p", "pos-58", "--flush"))
    (platen.folder / "own.ini").write_text("")
    assert "no profile" in server.api("render?profile=./own.ini", "POST", job, 400)["error"]
    assert server.ids() == []


def next_event(stream):
    fields = dict(line.decode().rstrip("\n").split(": ", 1) for line in iter(stream.readline, b"\n")
                  if not line.startswith(b":"))
    return (fields["event"], json.loads(fields["data"])) if fields else next_event(stream)


def test_events(serve):
    server = serve()
    server.set(drawer="open")
    with server.open("/api/v1/events") as stream:
        assert next_event(stream) == ("state", server.api("printer"))
        server.set(paper="low")
        assert next_event(stream)[1]["status"] == {"realtime": "1212121e", "automatic": "1000030f"}
        server.send(b"text\n" + PULSE + b"\x1bB\x02\x01")
        assert next_event(stream) == ("pulse", {"pin": 2, "on_ms": 50, "off_ms": 500})
        assert next_event(stream) == ("beep", {"count": 2})
        assert next_event(stream) == ("receipt", server.api("receipts/1"))
        server.api("receipts", "DELETE")
        assert next_event(stream) == ("clear", {})


def test_a_slow_reader_of_events_is_dropped(serve):
    server = serve()
    with server.open("/api/v1/events"):
        until(lambda: server.send(PULSE * 20000) or "dropped a reader" in server.log)


def test_bad_requests_are_explained(serve):
    server = serve()
    server.send(b"text\n")
    for method, path, body, status, words in [
            ("GET", "receipts?after=-1", None, 400, "whole number"),
            ("GET", "receipts?wait=nan", None, 400, "seconds"),
            ("GET", "receipts?limit", None, 400, "name=value"),
            ("GET", "receipts/0", None, 404, "no receipt"),
            ("GET", "receipts/99999999999999999999", None, 404, "no receipt"),
            ("GET", "receipts/1.gif", None, 404, "png"),
            ("GET", "receipts/1.png?sheet=2", None, 400, "no sheet 2"),
            ("GET", "receipts/1.json?scale=2", None, 400, "no scale"),
            ("GET", "receipts/../../x", None, 404, "no such path"),
            ("PUT", "receipts", b"", 405, "GET, DELETE"),
            ("PATCH", "printer", b"paper=out", 400, '{"paper": "out"}'),
            ("PATCH", "printer", b'{"cover": "open", "ink": "low"}', 400, "ink"),
            ("POST", "render?input=hex", b"zz", 400, "line 1")]:
        assert words in server.api(path, method, body, status)["error"]
    assert server.api("printer")["online"]


def read_reply(link):
    reply = http.client.HTTPResponse(link)
    reply.begin()
    return reply


def refusal(server, *pieces):
    """Sends the start of a request, and gives the reply's status and its error."""
    with socket.create_connection(server.web, PATIENCE) as link:
        for piece in pieces:
            link.sendall(piece)
        reply = read_reply(link)
        assert reply.getheader("Content-Type") == "application/json"
        return reply.status, json.load(reply)["error"]


def test_malformed_and_oversized_requests_are_refused_at_once(serve):
    server = serve("--max-job", 1)
    post = b"POST /api/v1/print HTTP/1.1\r\n"
    for request, status in [
            (b"\x1b@not http\r\n\r\n", 400),
            (post + b"Content-Length: -4\r\n\r\n", 400),
            (post + b"X: " + b"x" * 33000 + b"\r\n\r\n", 400),
            (post + b"Content-Length: 99999999999\r\n\r\n", 413),
            (post + b"Content-Length: 2000000\r\nExpect: 100-continue\r\n\r\n", 413),
            (post + b"Transfer-Encoding: chunked\r\n\r\n200000\r\n", 413),
            (post + b"Content-Length: 2\r\nExpect: luck\r\n\r\n", 417)]:
        with socket.create_connection(server.web, PATIENCE) as link:
            link.sendall(request)
            assert read_reply(link).status == status
    assert server.http("/healthz", "HEAD") == b""


def test_a_strangers_body_is_not_waited_for(serve):
    server = serve("--token", "a+b")
    start = b"POST /api/v1/print HTTP/1.1\r\nHost: localhost\r\nContent-Length: 999999\r\n"
    assert refusal(server, start, b"\r", b"\n")[0] == 401
    assert refusal(server, start, b"Authorization: Bearer a+b\r\nOrigin: null\r\n\r\n")[0] == 403
    body = bytes(4 << 20)
    server.http("/api/v1/print", "POST", body, status=401)
    server.http("/api/v1/print?wait=30&token=a+b", "POST", body)
    server.http("/api/v1/print", "POST", body, {"authorization": "Bearer a+b"})
    server.http("/api/v1/print", "POST", body, {"Cookie": "x=1; platen_token=a+b"})
    with server.open("/healthz") as response:
        assert response.will_close


def test_idle_http_clients_starve_nobody(serve):
    server = serve("--out", "out",
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (200, 200)))
    with server.open("/api/v1/events") as stream, contextlib.ExitStack() as links:
        for _ in range(220):
            links.enter_context(socket.create_connection(server.web, PATIENCE))
        server.send(b"crowded\n")
        assert server.words(1) == ["crowded"]
        assert [next_event(stream)[0] for _ in range(2)] == ["state", "receipt"]
    server.await_log("longest silent HTTP")
    assert "cannot" not in server.log


def test_other_sites_are_refused(serve):
    server = serve()
    server.http("/api/v1/printer", headers={"Origin": server.url})
    server.http("/api/v1/printer", headers={"Host": "printer.example"}, status=403)
    server.http("/api/v1/print", "POST", b"x\n", {"Origin": "http://127.0.0.1:1"}, status=403)
    assert server.ids() == []


def test_the_token(serve):
    server = serve("--token", "s3cret")
    server.http("/healthz")
    server.http("/api/v1/printer", status=401)
    server.http("/api/v1/printer?token=s3cre", status=401)
    server.http("/api/v1/printer", headers={"Authorization": "Bearer s3cret", "Host": "a.example"})
    with server.open("/api/v1/printer?token=s3cret") as response:
        cookie, *attributes = response.getheader("Set-Cookie").split("; ")
    assert {"HttpOnly", "SameSite=Strict"} <= set(attributes)
    server.http("/api/v1/printer", headers={"Cookie": cookie})
    server.http("/api/v1/printer", headers={"Cookie": cookie, "Origin": "null"}, status=403)
    assert "s3cret" not in server.log


def test_replies_have_the_fields_of_the_openapi_file(serve, testdata):
    server = serve()
    described = server.api("openapi.json")
    assert described == json.loads((testdata.parent / "app/server/http/openapi.json").read_text())
    replies = {"Printed": server.api("print", "POST", b"x\n"), "List": server.api("receipts"),
               "Summary": server.api("receipts/1"), "Printer": server.api("printer"),
               "Health": json.loads(server.http("/healthz")), "Error": server.api("x", status=404)}
    for name, reply in replies.items():
        assert set(reply) == set(described["components"]["schemas"][name]["properties"]), name


def start_long_download(server):
    """Asks for more than the system's buffers hold."""
    server.send(LONG_JOB)
    link = socket.socket()
    link.settimeout(PATIENCE)
    link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)
    link.connect(server.web)
    link.sendall(b"GET /api/v1/receipts/1.bin HTTP/1.1\r\n\r\n")
    return link


def test_a_client_that_has_stopped_sending_gets_its_whole_reply(serve):
    with start_long_download(serve()) as link:
        link.shutdown(socket.SHUT_WR)
        assert read_reply(link).read() == LONG_JOB


def test_a_stopping_server_finishes_its_replies(serve):
    server = serve()
    with start_long_download(server) as link, server.open("/api/v1/events") as events:
        reply = read_reply(link)
        server.process.send_signal(STOP)
        assert b"event: state" in events.read()  # It ends once the printer has stopped.
        assert "stopping" in server.api("printer", status=503)["error"]
        assert reply.read() == LONG_JOB
    assert server.wait() == 0


def test_a_reply_that_is_never_read_does_not_keep_the_server_from_stopping(serve):
    server = serve()
    with start_long_download(server) as link:
        assert read_reply(link).status == 200
        assert server.stop() == 0


def test_abandoned_long_polls_leave_room_for_other_requests(serve):
    server = serve(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (200, 200)))
    for _ in range(100):
        with socket.create_connection(server.web, PATIENCE) as link:
            link.sendall(b"GET /api/v1/receipts?wait=3600 HTTP/1.1\r\n\r\n")
    assert server.api("printer")["online"]


def test_connect_is_refused_and_ends_its_connection(serve):
    server = serve()
    with socket.create_connection(server.web, PATIENCE) as link:
        link.sendall(b"CONNECT localhost:1 HTTP/1.1\r\n\r\n")
        reply = read_reply(link)
        assert reply.status == 501
        assert reply.will_close


def test_events_reach_an_old_client_that_asks_to_keep_its_connection(serve):
    with socket.create_connection(serve().web, PATIENCE) as link:
        link.sendall(b"GET /api/v1/events HTTP/1.0\r\nConnection: keep-alive\r\n\r\n")
        assert read_reply(link).readline() == b"event: state\n"


def test_curl_uploads_a_form(serve, platen):
    server = serve()
    job = b"Tea\r\n--\r\n\r\n\0" + CUT
    (platen.folder / "job.bin").write_bytes(job)

    def curl(path, *options):
        return subprocess.check_output(["curl", "-s", *options, f"{server.url}/api/v1/{path}"],
                                       cwd=platen.folder)
    curl("print", "-F", "job=@job.bin")
    assert server.part(1, "bin") == curl("render?format=bin", "-F", "a=@job.bin") == job
    assert b"several parts" in curl("print", "-F", "a=@job.bin", "-F", "wait=1")
    assert b"damaged" in curl("print", "-H", "Content-Type: multipart/form-data", "-d", "Tea")
    assert server.ids() == [1]


def test_values_as_languages_spell_them(serve):
    server = serve()
    for word, text in ("1", b"a\n"), ("True", b"a\n"), ("on", b"a\n"), ("False", b""), ("0", b""):
        assert server.http(f"/api/v1/render?format=txt&flush={word}", "POST", b"a") == text
    assert server.set(roll_mm=500.0)["roll_left_mm"] == 500
    assert server.ids("limit=500.0&order=Newest") == []
    server.api("printer", "PATCH", {"roll_mm": 500.5}, status=400)
    server.api("receipts?limit=1.5", status=400)


def test_print_flushes_as_render_does(serve):
    server = serve()
    assert server.api("print?flush=1", "POST", b"Tea")["receipts"][0]["lines"] == ["Tea"]
    assert server.api("print", "POST", b"Tea")["receipts"] == []


def test_http_errors_name_no_flag(serve):
    server = serve("--max-job", 1)
    said = server.http("/api/v1/printer", headers={"Host": "other.test"}, status=403)
    zeros = b"00000000: 1b40 610a" + b" 0000" * 6 + b"\n00000010:" + b" 0000" * 8
    said += server.http("/api/v1/print", "POST", zeros + b"\n*\n00200000: 0a\n", status=413)
    server.set(paper="out")
    for status in 202, 202, 503:
        said += server.http("/api/v1/print", "POST", b"a\n" + bytes(600_000), status=status)
    assert b"Host" in said and b"one receipt" in said and b"--" not in said
