"""The benchmark's jobs. Each takes a size in metres of paper, and is the same on every run."""

import random
from collections.abc import Callable

DOTS_PER_METRE = 7992
LINE_DOTS = 30
CUT = b"\x1dVB\x00"
WORDS = ("apple barley candle dozen eggs flour ginger honey icing jam kettle lemon mustard nutmeg "
         "olives pepper quince rye saffron thyme vanilla walnut yeast 250g 1kg 4.99 12.50").split()


def word(value: int) -> bytes:
    return value.to_bytes(2, "little")


def text_lines(count: int, seed: int = 1) -> list[bytes]:
    chance = random.Random(seed)
    return [" ".join(chance.choices(WORDS, k=12))[:48].encode() + b"\n" for _ in range(count)]


def dense_text(metres: float, seed: int = 1) -> bytes:
    return b"".join(text_lines(int(metres * DOTS_PER_METRE / LINE_DOTS), seed)) + CUT


def cjk(metres: float) -> bytes:
    chance = random.Random(2)
    lines = (b"".join(bytes([chance.randint(0xB0, 0xD6), chance.randint(0xA1, 0xFE)])
                      for _ in range(24)) + b"\n"
             for _ in range(int(metres * DOTS_PER_METRE / LINE_DOTS)))
    return b"\x1c&" + b"".join(lines) + CUT


def raster(metres: float) -> bytes:
    """Like a dithered photograph: patches of white, of black, and of noise in between."""
    chance = random.Random(3)
    parts = []
    for _ in range(int(metres * DOTS_PER_METRE / 200)):
        mask = int.from_bytes(b"".join(chance.choice([b"\0", b"\xff", b"\xef", b"\xaa"]) * 8
                                       for _ in range(9)) * 200, "big")
        dots = (chance.getrandbits(8 * 72 * 200) & mask).to_bytes(72 * 200, "big")
        parts.append(b"\x1dv0\x00" + word(72) + word(200) + dots.replace(b"\x10", b"\x11"))
    return b"".join(parts) + CUT


def page_mode(metres: float, direction: int = 0) -> bytes:
    """The lines of dense_text, 19 to a square page."""
    lines = text_lines(int(metres * DOTS_PER_METRE / LINE_DOTS))
    start = b"\x1bL\x1bW" + word(0) + word(0) + word(576) + word(2 * 576)
    start += b"\x1bT" + bytes([direction])
    return b"".join(start + b"".join(lines[at:at + 19]) + b"\x0c"
                    for at in range(0, len(lines), 19)) + CUT


def symbols(metres: float) -> bytes:
    """A QR code and a barcode for each ticket, all different."""
    def qr(body: bytes) -> bytes:
        return b"\x1d(k" + word(len(body) + 1) + b"1" + body
    parts = [b"\x1ba\x01\x1dh\x50\x1dH\x02" + qr(b"C\x06")]
    for number in range(int(metres * DOTS_PER_METRE / 320)):
        parts.append(qr(b"P0https://example.com/t/%06d" % number) + qr(b"Q0") + b"\n"
                     + b"\x1dkI\x0a{BT-%06d\n" % number)
    return b"".join(parts) + CUT


def shop_receipt(shop: bytes, number: int) -> bytes:
    """The sample receipt with another order number, in its text and its QR code."""
    return shop.replace(b"1042", b"%04d" % (number % 10000))


def kinds(shop: bytes) -> dict[str, Callable[[float], bytes]]:
    def shop_receipts(metres: float) -> bytes:
        return b"".join(shop_receipt(shop, number) for number in range(int(metres * 9)))
    return {"shop receipts": shop_receipts, "dense text": dense_text, "large raster": raster,
            "CJK": cjk, "page mode": page_mode, "many symbols": symbols}
