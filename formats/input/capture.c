#include "formats/input/capture.h"

#include "base/array.h"
#include "formats/input/packet.h"

enum {
    SHORTEST_ETHERNET_FRAME = 60,
};

typedef struct Capture {
    Streams streams;
    Radio *radio;
    bool has_unknown_link;
    uint32_t unknown_link;
} Capture;

/* Those with an EtherType come first, since they are the surer guess for LINK_UNTOLD. */
static const struct {
    LinkType type;
    Link link;
} ip_links[] = {
    {LINK_ETHERNET, {14, 12}}, {LINK_COOKED, {16, 14}}, {LINK_COOKED_2, {20, 0}},
    {LINK_RAW, {0, -1}},       {LINK_RAW_BSD, {0, -1}}, {LINK_IPV4, {0, -1}},
    {LINK_IPV6, {0, -1}},      {LINK_NULL, {4, -1}},    {LINK_LOOP, {4, -1}},
};

/* What a printer answers is no stream of its own. */
static void add_tcp(Streams *streams, const Packet *packet, size_t number)
{
    if (packet->sender.port != PRINTING_PORT || packet->receiver.port == PRINTING_PORT) {
        streams_add(streams, packet, number);
    }
}

/* False if the link is not one that carries IP. */
static bool read_ip(const Frame *frame, Streams *streams)
{
    bool is_known = false;
    for (size_t index = 0; index < ARRAY_LENGTH(ip_links); index++) {
        if (frame->link != ip_links[index].type && frame->link != LINK_UNTOLD) {
            continue;
        }
        Packet packet;
        is_known = true;
        if (packet_parse(ip_links[index].link, frame->bytes, frame->length, frame->wire_bytes,
                         &packet)) {
            add_tcp(streams, &packet, frame->number);
            break;
        }
    }
    return is_known;
}

static bool read_frame(void *context, const Frame *frame, PlatenError *error)
{
    Capture *capture = context;
    switch (frame->link) {
    case LINK_USBMON:
    case LINK_USBMON_MAPPED:
    case LINK_USBPCAP:
        usb_read(frame, &capture->streams);
        break;
    case LINK_H4_WITH_DIRECTION:
    case LINK_BLUEZ_MONITOR:
    case LINK_SNOOP_HCI:
    case LINK_SNOOP_H4:
    case LINK_SNOOP_MONITOR:
        bluetooth_read(&capture->radio, frame, &capture->streams);
        break;
    default:
        if (!read_ip(frame, &capture->streams)) {
            capture->has_unknown_link = true;
            capture->unknown_link = frame->link;
        }
    }
    return buffer_ok(&capture->streams.payloads, error);
}

bool is_printing_frame(const Buffer *bytes)
{
    Packet packet;
    return packet_parse(ETHERNET, bytes->data, bytes->length, bytes->length, &packet) &&
           (packet.receiver.port == PRINTING_PORT || packet.sender.port == PRINTING_PORT);
}

/* A short frame is filled up with zeros on the wire, but not where it is captured leaving. */
static size_t frame_length(const uint8_t *frame, size_t available, const Packet *packet)
{
    const size_t length = (size_t)(packet->payload - frame) + packet->payload_bytes;
    size_t filled = length;
    while (filled < SHORTEST_ETHERNET_FRAME && filled < available && frame[filled] == 0) {
        filled++;
    }
    Packet next;
    const bool is_filled = filled == SHORTEST_ETHERNET_FRAME &&
                           !packet_parse(ETHERNET, frame + length, available - length, 0, &next);
    return is_filled ? filled : length;
}

static bool read_bare_frames(const Buffer *frames, Streams *streams, PlatenError *error)
{
    for (size_t at = 0, number = 1; at < frames->length; number++) {
        const size_t available = frames->length - at;
        Packet packet;
        if (!packet_parse(ETHERNET, frames->data + at, available, available, &packet)) {
            return error_set(error, PLATEN_ERROR_INVALID,
                             "packet %zu is not TCP over Ethernet; copy only the packets of the "
                             "job, or give the capture file",
                             number);
        }
        add_tcp(streams, &packet, number);
        at += frame_length(frames->data + at, available, &packet);
    }
    return true;
}

bool capture_read(const Buffer *content, StreamChoice *choice, Buffer *job, PlatenError *error)
{
    Capture capture = {0};
    bool ok = !is_capture(content) && is_printing_frame(content)
                  ? read_bare_frames(content, &capture.streams, error)
                  : capture_file_visit(content, read_frame, &capture, error);
    bluetooth_finish(capture.radio, &capture.streams);
    if (ok && capture.has_unknown_link && capture.streams.count == 0) {
        ok = error_set(error, PLATEN_ERROR_INVALID,
                       "the capture has link type %u, which is not read; capture on the computer "
                       "that prints: its network interface, usbmon, USBPcap or its Bluetooth log",
                       (unsigned)capture.unknown_link);
    }
    ok = ok && streams_choose(&capture.streams, choice, job, error);
    streams_free(&capture.streams);
    return ok;
}
