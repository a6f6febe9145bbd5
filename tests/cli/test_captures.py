"""Capture files, built here from the layouts of pcap, pcapng, Ethernet, IP and TCP."""

import random
import struct

import pytest

JOB = b"\x1b@" + b"".join(b"Line %d\n" % number for number in range(40)) + b"\x1dVB\x00"
FIN, SYN, RST, ACK = 1, 2, 4, 16


def tcp(sequence, data=b"", flags=ACK, ports=(50000, 9100)):
    return struct.pack(">HHIIBBHHH", *ports, sequence % 2**32, 0, 6 << 4, flags, 512, 0, 0) \
        + b"\1" * 4 + data


def ipv4(segment, fragment=0x4000):
    return struct.pack(">BBHHHBBH", 0x45, 0, 20 + len(segment), 0, fragment, 64, 6, 0) \
        + bytes([192, 0, 2, 1, 192, 0, 2, 2]) + segment


def ipv6(segment):
    options = bytes([6, 0, 1, 4, 0, 0, 0, 0])
    header = struct.pack(">IHBB", 6 << 28, 8 + len(segment), 60, 64) + bytes(range(32))
    return header + options + segment


def ether_type(packet):
    return b"\x08\x00" if packet[0] >> 4 == 4 else b"\x86\xdd"


def ethernet(packet, tags=b""):
    return (b"\2" * 12 + tags + ether_type(packet) + packet).ljust(60, b"\0")


LINKS = {
    "ethernet": (1, ethernet),
    "vlan": (1, lambda packet: ethernet(packet, b"\x88\xa8\0\1\x81\0\0\2")),
    "loopback": (0, lambda packet: b"\2\0\0\0" + packet),
    "raw": (101, lambda packet: packet),
    "cooked": (113, lambda packet: bytes(14) + ether_type(packet) + packet),
    "cooked2": (276, lambda packet: ether_type(packet) + bytes(18) + packet),
}


def pcap(frames, link=1, snap=65535, order="<"):
    return struct.pack(order + "IHHIIII", 0xa1b2c3d4, 2, 4, 0, 0, snap, link) + b"".join(
        struct.pack(order + "IIII", 0, 0, len(frame[:snap]), len(frame)) + frame[:snap]
        for frame in frames)


def pcapng(frames, link=1):
    def block(kind, body):
        body += bytes(-len(body) % 4)
        return struct.pack("<II", kind, len(body) + 12) + body + struct.pack("<I", len(body) + 12)

    return (block(0x0a0d0d0a, struct.pack("<IHHq", 0x1a2b3c4d, 1, 0, -1))
            + block(1, struct.pack("<HHI", link, 0, 65535))
            + b"".join(block(6, struct.pack("<5I", 0, 0, 0, len(frame), len(frame)) + frame)
                       for frame in frames))


def connection(job=JOB, start=1000, port=50000):
    ports = (port, 9100)
    end = start + 1 + len(job)
    return ([tcp(start, flags=SYN, ports=ports)]
            + [tcp(start + 1 + at, job[at:at + 50], ports=ports) for at in range(0, len(job), 50)]
            + [tcp(end, flags=FIN | ACK, ports=ports), tcp(end + 1, ports=ports)])


def frames_of(segments):
    return [ethernet(ipv4(segment)) for segment in segments]


def refusal(platen, data):
    return platen("render", "-", "-f", "bin", "-o", "-", data=data, status=2).stderr.decode()


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("ip", [ipv4, ipv6])
def test_each_link_gives_the_job(platen, link, ip):
    number, wrap = LINKS[link]
    frames = [wrap(ip(segment)) for segment in connection()]
    for capture in (pcap(frames, number), pcap(frames, number, order=">"), pcapng(frames, number)):
        assert platen.render(capture, "bin") == JOB


@pytest.mark.parametrize("seed", range(5))
def test_disorder_and_repeats_across_the_wrap(platen, seed):
    start = 2**32 - 120
    first, *rest = connection(start=start)
    rest += rest[:3] + [first, tcp(start + 31, JOB[30:130]), tcp(start + 50, b"\0")]
    random.Random(seed).shuffle(rest)
    assert platen.render(pcap(frames_of([first] + rest)), "bin") == JOB


def test_connections_follow_in_order_and_other_traffic_is_left_out(platen):
    one, two = connection(port=50002), connection(b"second\n" * 20, port=50001)
    others = [tcp(7, b"\x16", ports=(9100, 50002)), tcp(7, b"GET /", ports=(50000, 80)),
              tcp(99999, flags=RST, ports=(50002, 9100))]
    again = connection(b"third\n", start=5, port=50002)
    arp = b"\2" * 12 + b"\x08\x06" + bytes(46)
    frames = frames_of(one[:2] + two + others + one[2:] + again) + [arp]
    assert platen.render(pcap(frames), "bin") == JOB + b"second\n" * 20 + b"third\n"


def test_a_capture_may_begin_after_the_handshake(platen):
    assert platen.render(pcap(frames_of(connection()[1:])), "bin") == JOB


def test_packets_copied_as_a_dump(platen):
    frames = frames_of(connection() + [tcp(7, b"\x16", ports=(9100, 50000))])
    dump = "\n".join("".join(f"{at:04x}   {frame[at:at + 16].hex(' ')}\n"
                             for at in range(0, len(frame), 16)) for frame in frames)
    assert platen.render(dump.encode(), "bin") == JOB


def test_what_is_missing_is_named(platen):
    frames = frames_of(connection())
    assert "gap before packet 3: 50 bytes" in refusal(platen, pcap(frames[:2] + frames[3:]))
    assert "gap before packet 2: 50 bytes" in refusal(platen, pcap(frames[:1] + frames[2:]))
    assert f"{len(JOB) % 50} bytes" in refusal(platen, pcap(frames[:-3] + frames[-2:]))
    assert "packet 2 is truncated: 12 bytes" in refusal(platen, pcap(frames, snap=96))
    assert f"packet {len(frames)} of the capture" in refusal(platen, pcap(frames)[:-5])
    assert "no data sent to TCP port 9100" in refusal(platen, pcap(frames[:1]))
    assert "fragment" in refusal(platen, pcap([ethernet(ipv4(tcp(1, JOB), fragment=0x2000))]))
    assert "link type 220" in refusal(platen, pcap(frames, link=220))
