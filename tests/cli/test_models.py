"""Each built-in model prints as its manual says."""

import json

import pytest


def report(platen, model, job):
    return json.loads(platen.render(job, "json", "-p", model, "--set", "cutter.distance=0"))


def codes(platen, model, job):
    return {found["code"] for found in report(platen, model, job)["diagnostics"]}


@pytest.mark.parametrize("model, columns, spacing, feed_of_120_units", [
    ("default", 48, 30, 60), ("default-58", 32, 30, 60), ("a10plus", 42, 30, 60),
    ("lk-p30", 42, 30, 60), ("pos-58", 32, 33, 120), ("tm-t20ii", 48, 30, 60),
    ("tm-t88v", 42, 30, 60)])
def test_columns_spacing_and_units(platen, model, columns, spacing, feed_of_120_units):
    items = report(platen, model, b"x" * (columns + 1) + b"\x1bJ\x78y\n")["sheets"][0]["items"]
    assert [(len(item["text"]), item["y"]) for item in items] == [
        (columns, 0), (1, spacing), (1, spacing + feed_of_120_units)]


@pytest.mark.parametrize("model, number, codec", [
    ("default", 46, "cp1251"), ("a10plus", 46, "cp862"), ("a10plus", 59, "cp1250"),
    ("lk-p30", 17, "cp866"), ("tm-t88v", 45, "cp1250"), ("tm-t20ii", 19, "cp858")])
def test_code_page_numbers(platen, model, number, codec):
    text = bytes(range(0x92, 0x98))
    item, = report(platen, model, b"\x1bt%c%b\n" % (number, text))["sheets"][0]["items"]
    assert item["text"] == text.decode(codec)


@pytest.mark.parametrize("model, job, text", [
    ("pos-58", "欢迎".encode("gb18030"), "欢迎"),
    ("a10plus", b"\x1bt\xff" + "감사".encode("euc-kr"), "감사")])
def test_multi_byte_text(platen, model, job, text):
    assert report(platen, model, job + b"\n")["sheets"][0]["items"][0]["text"] == text


@pytest.mark.parametrize("command, models", [
    (b"\x1dV\x01", "default a10plus pos-58 tm-t20ii tm-t88v"),
    (b"\x1bL\x1bS", "default a10plus lk-p30 tm-t20ii tm-t88v"),
    (b"\x1bp\x00\x19\x19", "default a10plus pos-58 tm-t20ii tm-t88v"),
    (b"\x1d(k\x03\x001C\x04", "default a10plus tm-t20ii tm-t88v"),
    (b"\x1bZ\x00L\x03\x01\x00a", "default pos-58"),
    (b"\x1cM1", "default lk-p30"),
    (b"\x16\x01", "default a10plus"),
    (b"\x1d:\x1d:", "default tm-t20ii tm-t88v")])
def test_who_has_a_command(platen, command, models):
    having = [model for model in "default a10plus lk-p30 pos-58 tm-t20ii tm-t88v".split()
              if "unsupported-command" not in codes(platen, model, b"A\n" + command + b"B\n")]
    assert having == models.split()


@pytest.mark.parametrize("model, job, replies", [
    ("a10plus", b"\x1dI\x01\x1dI\x02\x1dI\x03\x1dIB\x1dIC", b"\x20\x02\x02_POSBANK\0_A10\0"),
    ("tm-t88v", b"\x1dIB\x1dIC", b"_EPSON\0_TM-T88V\0"),
    ("lk-p30", b"\x10\x04\x01\x1da\x0f", b"\x12\x10\0\0\0"),
    ("pos-58", b"\x10\x04\x01\x1dI\x01", b"\x16")])
def test_replies(platen, model, job, replies):
    assert bytes.fromhex(report(platen, model, job)["replies"]) == replies


@pytest.mark.parametrize("model, columns", [
    ("tm-t20iii", [48, 64]), ("tm-t88vi", [42, 56]), ("tm-m30", [48, 57, 64]),
    ("tm-p20ii", [32, 42, 42, 38, 48]), ("srp-350iii", [42, 56, 56]), ("ct-s310ii", [48, 64, 72]),
    ("xp-80", [48, 64]), ("nt-5890k", [32, 42]), ("sunmi-v2", [32, 42]), ("csn-a2", [32, 42])])
def test_each_font_has_its_columns_and_there_is_no_other(platen, model, columns):
    job = b"".join(b"\x1bM%c%b\n" % (font, b"x" * 75) for font in range(len(columns)))
    items = report(platen, model, job)["sheets"][0]["items"]
    assert [max(len(item["text"]) for item in items if item["style"]["font"] == font)
            for font in "ABCDE"[:len(columns)]] == columns
    assert "bad-parameter" in codes(platen, model, b"\x1bM%c" % len(columns))
