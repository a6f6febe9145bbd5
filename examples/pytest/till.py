"""The application under test. It knows nothing of Platen."""

import socket


class OutOfPaper(Exception):
    pass


def print_sale(address: tuple[str, int], prices: dict[str, float]) -> None:
    with socket.create_connection(address, timeout=30) as printer:
        printer.sendall(b"\x10\x04\x04")  # DLE EOT 4: how is the paper?
        if printer.recv(1)[0] & 0x60:
            raise OutOfPaper
        lines = [*prices.items(), ("Total", sum(prices.values()))]
        text = "".join(f"{name:<12}{price:>6.2f}\n" for name, price in lines)
        printer.sendall(b"\x1b@" + text.encode("cp437") + b"\x1dVB\x00")
