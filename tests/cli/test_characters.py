"""Code pages and multi-byte text through the whole program. Python's codecs are the reference."""

import re
import unicodedata

import pytest

from installing import ROOT

PAGES = [name for line in (ROOT / "fonts" / "code_pages.txt").read_text().splitlines()
         if line.startswith("page ") for name in line.split()[1:]]


def has_codec(name):
    try:
        return bool(b"a".decode(name))
    except LookupError:
        return False


def visible(code, codec):
    """The one character that the code stands for, if it leaves ink."""
    try:
        text = code.decode(codec)
    except UnicodeDecodeError:
        return None
    return text if len(text) == 1 and unicodedata.category(text)[0] not in "CZ" else None


def misprinted(platen, select, codes, codec, *options):
    expected = {code: text for code in codes if (text := visible(code, codec))}
    assert expected
    job = select + b"".join(expected) + b"\n"
    printed = "".join(platen.render(job, "txt", "--input", "raw", *options).decode().split())
    assert len(printed) == len(expected)
    return {code.hex() for code, text in zip(expected, printed) if text != expected[code]}


@pytest.mark.parametrize("page", filter(has_codec, PAGES))
def test_a_page_agrees_with_python(platen, page):
    codes = [bytes([byte]) for byte in range(128, 256)]
    assert not misprinted(platen, b"\x1bt\x01", codes, page, "--set", f"code_pages.1={page}")


def pairs(first_lead=0x81, last_lead=0xFE):
    return [bytes([lead, trail]) for lead in range(first_lead, last_lead + 1)
            for trail in range(0x40, 0xFF)]


@pytest.mark.parametrize("select, encoding, codec, codes", [
    (b"\x1c&", "gb18030", "gb18030", pairs()),
    # Python puts Kana in C6 and C7, which code page 950 leaves to the user.
    (b"\x1c&", "big5", "cp950", pairs(0xA1, 0xC5) + pairs(0xC9, 0xF9)),
    (b"\x1c&", "euc-kr", "cp949", pairs()),
    (b"\x1cC\x01", "gb18030", "cp932", pairs()),
], ids=["gb18030", "big5", "euc-kr", "shift-jis"])
def test_codes_of_two_bytes_agree_with_python(platen, select, encoding, codec, codes):
    assert not misprinted(platen, select, codes, codec, "--set", f"kanji.encoding={encoding}")


def test_long_gb18030_codes_agree_with_python(platen):
    codes = [chr(character).encode("gb18030") for character in range(0xA1, 0x10000, 7)
             if not 0xD800 <= character < 0xE000]
    assert not misprinted(platen, b"\x1c&", codes, "gb18030")


def test_the_manual_names_every_page():
    manual = (ROOT / "docs" / "characters.md").read_text()
    table = manual[manual.index("| Script |"):].split("\n\n")[0]
    assert sorted(re.findall(r"`(.+?)`", table)) == sorted(PAGES)
