"""Capture files, built here from the layouts of their formats, and checked with tshark."""

import random
import struct
import subprocess

import pytest

JOB = b"\x1b@" + b"".join(b"Line %d\n" % number for number in range(40)) + b"\x1dVB\x00"
FIN, SYN, RST, ACK = 1, 2, 4, 16


def tcp(sequence, data=b"", flags=ACK, ports=(50000, 9100)):
    return struct.pack(">HHIIBBHHH", *ports, sequence % 2**32, 0, 6 << 4, flags, 512, 0, 0) \
        + b"\1" * 4 + data


def ipv4(segment, fragment=0x4000, hosts=(1, 2)):
    return struct.pack(">BBHHHBBH", 0x45, 0, 20 + len(segment), 0, fragment, 64, 6, 0) \
        + bytes([192, 0, 2, hosts[0], 192, 0, 2, hosts[1]]) + segment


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


def block(kind, body, order="<"):
    body += bytes(-len(body) % 4)
    length = struct.pack(order + "I", len(body) + 12)
    return struct.pack(order + "I", kind) + length + body + length


def pcapng(*interfaces, order="<"):
    """Each interface is a link type and its frames."""
    out = block(0x0a0d0d0a, struct.pack(order + "IHHq", 0x1a2b3c4d, 1, 0, -1), order)
    for number, (link, frames) in enumerate(interfaces):
        out += block(1, struct.pack(order + "HHI", link, 0, 65535), order) + b"".join(
            block(6, struct.pack(order + "5I", number, 0, 0, len(frame), len(frame)) + frame, order)
            for frame in frames)
    return out


def connection(job=JOB, start=1000, port=50000):
    ports = (port, 9100)
    end = start + 1 + len(job)
    return ([tcp(start, flags=SYN, ports=ports)]
            + [tcp(start + 1 + at, job[at:at + 50], ports=ports) for at in range(0, len(job), 50)]
            + [tcp(end, flags=FIN | ACK, ports=ports), tcp(end + 1, ports=ports)])


def frames_of(segments):
    return [ethernet(ipv4(segment)) for segment in segments]


def refusal(platen, data, *options):
    done = platen("render", "-", "-f", "bin", "-o", "-", *options, data=data, status=2)
    return done.stderr.decode()


def tshark(capture, *options):
    return subprocess.run(["tshark", "-n", "-r", "-", *options], input=capture, check=True,
                          capture_output=True).stdout


def field(capture, name, only):
    """The bytes that tshark finds in one field of the packets that pass a filter."""
    return bytes.fromhex(tshark(capture, "-Y", only, "-T", "fields", "-e", name).decode())


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("ip", [ipv4, ipv6])
def test_each_link_gives_the_job(platen, link, ip):
    number, wrap = LINKS[link]
    frames = [wrap(ip(segment)) for segment in connection()]
    for capture in (pcap(frames, number), pcap(frames, number, order=">"),
                    pcapng((number, frames)), pcapng((number, frames), order=">")):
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
    assert "link type 127" in refusal(platen, pcap(frames, link=127))


def test_two_printers_are_listed_and_never_joined(platen):
    other = [ethernet(ipv4(segment, hosts=(1, 3))) for segment in connection(b"\x1b@Soup\n")]
    capture = pcap(frames_of(connection()) + other)
    said = refusal(platen, capture)
    assert f"1 is 192.0.2.2:9100 ({len(JOB)} bytes), 2 is 192.0.2.3:9100 (7 bytes)" in said
    assert "--stream" in said
    assert platen.render(capture, "bin", "--stream", "2") == b"\x1b@Soup\n"
    assert platen.render(capture, "bin", "--stream", "192.0.2.2:9100") == JOB
    assert "no such stream: 1 is" in refusal(platen, capture, "--stream", "3")


def test_other_traffic_is_listed_and_its_damage_is_no_matter(platen):
    web = [tcp(7, b"GET /", ports=(50000, 80)), tcp(99, b"gap", ports=(50000, 80))]
    capture = pcap(frames_of(web + [tcp(1, JOB, ports=(50000, 4000))]))
    done = platen("render", "-", "-f", "bin", "-o", "-", data=capture)
    assert done.stdout == JOB
    assert b"2 is 192.0.2.2:80 (8 bytes, other traffic)" in done.stderr
    assert "no stream of the capture looks like a job" in refusal(platen, pcap(frames_of(web)))


def test_the_text_of_tshark_and_tcpdump(platen):
    reply = ethernet(ipv4(tcp(7, b"\x16", ports=(9100, 50000)), hosts=(2, 1)))
    frames = frames_of(connection())
    capture = pcap(frames[:2] + [reply] + frames[2:])
    texts = [tshark(capture, "-q", "-z", "follow,tcp,raw,0"),
             tshark(pcap([reply] + frames[1:]), "-z", "follow,tcp,hex,0")]
    texts += [subprocess.run(["tcpdump", "-n", "-r", "-", option], input=capture, check=True,
                             capture_output=True).stdout for option in ("-X", "-vXX", "-x", "-qX")]
    for text in texts:
        assert platen.render(text, "bin") == JOB
    for text in texts[1:]:
        lines = text.splitlines(keepends=True)
        lost = next(at for at, line in enumerate(lines) if b"0010" in line[:9])
        assert f"line {lost + 1}: " in refusal(platen, b"".join(lines[:lost] + lines[lost + 1:]))
    assert "closing line" in refusal(platen, texts[0][:texts[0].rindex(b"\n=")])
    assert "follow,tcp,raw" in refusal(platen, tshark(capture, "-q", "-z", "follow,tcp,ascii,0"))


PIECES = [JOB[at:at + 150] for at in range(0, len(JOB), 150)]


def usbmon(data, device=5, endpoint=1, event=b"S", status=0, length=None, order="<", size=64):
    length = len(data) if length is None else length
    return struct.pack(order + "QcBBBHcBqiiII", 77, event, 3, endpoint, device, 1, b"-",
                       0 if data else ord(">"), 0, 0, status, length,
                       len(data)).ljust(size, b"\0") + data


def usbpcap(data, device=5, endpoint=1, done=0, status=0):
    return struct.pack("<HQIHBHHBBI", 27, 77, status, 9, done, 1, device, endpoint, 3,
                       len(data)) + data


@pytest.mark.parametrize("link, order, transfer", [
    (220, "<", usbmon),
    (220, ">", lambda data, **fields: usbmon(data, order=">", **fields)),
    (189, "<", lambda data, **fields: usbmon(data, size=48, **fields)),
    (249, "<", usbpcap),
])
def test_usb_beside_a_disk(platen, link, order, transfer):
    frames = [frame for piece in PIECES for frame in (
        transfer(piece), transfer(b"USBC" + b"\x1b@" * 9, device=2),
        transfer(b"\x12", endpoint=130))]
    capture = pcap(frames, link, order=order)
    assert field(capture, "usb.capdata", 'usb.dst == "1.5.1"') == JOB
    assert platen.render(capture, "bin") == JOB
    assert "is truncated" in refusal(platen, pcap(frames, link, snap=100, order=order))


def test_what_a_failed_usb_transfer_left_is_sent_again(platen):
    frames = [usbmon(JOB), usbmon(b"", event=b"C", status=-2, length=64), usbmon(JOB[64:])]
    assert platen.render(pcap(frames, 220), "bin") == JOB
    frames = [usbpcap(JOB), usbpcap(b"", done=1, status=0xC0010000), usbpcap(JOB[64:])]
    assert "packet 1 failed" in refusal(platen, pcap(frames, 249))


def test_a_pcapng_with_two_link_types(platen):
    capture = pcapng((1, frames_of(connection())), (220, [usbmon(b"\x1b@Soup\n")]))
    assert field(capture, "tcp.payload", "tcp.len > 0") == JOB
    assert "2 is usb:1.5.1 (7 bytes)" in refusal(platen, capture)
    assert platen.render(capture, "bin", "--stream", "usb:1.5.1") == b"\x1b@Soup\n"
    assert platen.render(capture, "bin", "--stream", "1") == JOB


def l2cap(channel, body, received=0, handle=1):
    """Pairs of a direction and an H4 packet, in fragments as small as Bluetooth LE's."""
    whole = struct.pack("<HH", len(body), channel) + body
    return [(received, struct.pack("<BHH", 2, handle | (0x1000 if at else 0x2000),
                                   len(whole[at:at + 27])) + whole[at:at + 27])
            for at in range(0, len(whole), 27)]


def connected(last_byte, handle=1):
    address = bytes([last_byte, 0, 0, 0, 0, 2])
    return [(1, struct.pack("<BBBBH", 4, 3, 11, 0, handle) + address + b"\1\0")]


def rfcomm(data, credits=b"", **link):
    # The check bytes of address 0x0B are from the table in TS 07.10, annex B.
    length = bytes([len(data) << 1 | 1]) if len(data) < 128 else struct.pack("<H", len(data) << 1)
    control, check = (b"\xff", b"\x86") if credits else (b"\xef", b"\x9a")
    return l2cap(0x41, b"\x0b" + control + length + credits + data + check, **link)


def btsnoop(packets, link=1002, snap=9999):
    def record(received, packet):
        flags = received | 2 * (packet[0] == 4)
        if link == 2001:
            flags = 3 if packet[0] == 4 else 4 + received
        packet = packet[link != 1002:]
        return struct.pack(">IIIIq", len(packet), len(packet[:snap]), flags, 0,
                           0x00E03AB44A676000) + packet[:snap]

    return b"btsnoop\0" + struct.pack(">II", 1, link) + b"".join(record(*each) for each in packets)


OPENING = (connected(7) + l2cap(1, struct.pack("<BBHHH", 2, 1, 4, 3, 0x40))
           + l2cap(1, struct.pack("<BBHHHHH", 3, 1, 8, 0x41, 0x40, 0, 0), received=1))


def test_rfcomm_in_each_kind_of_log(platen):
    packets = (OPENING + rfcomm(PIECES[0]) + rfcomm(b"", b"\x05") + rfcomm(b"\x12", received=1)
               + rfcomm(PIECES[1], b"\x01") + rfcomm(PIECES[2]))
    with_direction = [struct.pack(">I", received) + packet for received, packet in packets]
    for log in (btsnoop(packets), btsnoop(packets, 1001), btsnoop(packets, 2001),
                pcap(with_direction, 201)):
        assert field(log, "data.data", "btrfcomm.len > 1") == JOB
        assert platen.render(log, "bin") == JOB
    assert platen.render(btsnoop(packets[len(OPENING):]), "bin") == JOB
    assert "not Filtered" in refusal(platen, btsnoop(packets, snap=15))
    assert "is truncated" in refusal(platen, btsnoop(packets[:5] + packets[6:]))


def test_a_bluetooth_printer_is_known_by_its_address_and_not_its_handle(platen):
    log = btsnoop(connected(7) + rfcomm(JOB[:9]) + connected(8) + rfcomm(b"\x1b@Soup\n")
                  + connected(7, handle=2) + rfcomm(JOB[9:], handle=2))
    assert "2 is rfcomm:02:00:00:00:00:08/1 (7 bytes)" in refusal(platen, log)
    assert platen.render(log, "bin", "--stream", "1") == JOB


def test_writes_over_bluetooth_le(platen):
    def write(opcode, data, attribute=42):
        return l2cap(4, struct.pack("<BH", opcode, attribute) + data)

    notify = write(0x12, b"\1\0", attribute=44)
    log = btsnoop(notify + write(0x52, PIECES[0]) + write(0x12, PIECES[1]) + write(0x52, PIECES[2]))
    assert field(log, "btatt.value", "btatt.handle == 42") == JOB
    assert platen.render(log, "bin") == JOB
    refused = write(0x12, JOB[:20]) + l2cap(4, b"\x01\x12\x2a\0\x05", received=1)
    long = write(0x16, b"\0\0" + JOB[:18]) + write(0x16, b"\x12\0" + JOB[18:30])
    log = btsnoop(refused + long + l2cap(4, b"\x18\0") + long + l2cap(4, b"\x18\1")
                  + write(0x52, JOB[30:]))
    assert platen.render(log, "bin") == JOB


def test_the_api_chooses_a_stream_too(serve):
    capture = pcap([usbmon(JOB), usbmon(b"\x1b@Soup\n", device=6)], 220)
    assert serve().http("/api/v1/render?format=bin&stream=2", "POST", capture) == b"\x1b@Soup\n"
