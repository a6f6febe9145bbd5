/* libpcap would read two of the three, but only from a file, and only with one link type. */
#include "formats/input/capture_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"

#define PCAP_MICROSECONDS 0xA1B2C3D4U
#define PCAP_NANOSECONDS 0xA1B23C4DU

enum {
    SHORTEST_FILE = 12,
    PCAP_VERSION = 2,
    PCAP_HEADER_BYTES = 24,
    PCAP_RECORD_BYTES = 16,
    SNOOP_HEADER_BYTES = 16,
    SNOOP_RECORD_BYTES = 24,
    BLOCK_FRAMING_BYTES = 12, /* Its type and length, and the length again at its end. */
    BLOCK_SECTION = 0x0A0D0D0A,
    BLOCK_INTERFACE = 1,
    BLOCK_OLD_PACKET = 2,
    BLOCK_SIMPLE_PACKET = 3,
    BLOCK_PACKET = 6,
    PACKET_FIELD_BYTES = 20,
    ORDER_MARK = 0x1A2B3C4D,
};

typedef struct FrameWalk {
    const uint8_t *at;
    size_t left;
    Frame frame;
    FrameVisitor *visit;
    void *context;
    PlatenError *error;
    uint16_t *links; /* Of the interfaces of a pcapng section. */
    size_t link_count, link_capacity;
} FrameWalk;

static bool is_pcap(const uint8_t *bytes, bool is_high_first)
{
    const uint32_t magic = read_ordered(bytes, 4, is_high_first);
    return (magic == PCAP_MICROSECONDS || magic == PCAP_NANOSECONDS) &&
           read_ordered(bytes + 4, 2, is_high_first) == PCAP_VERSION;
}

static bool is_section(const uint8_t *bytes, bool is_high_first)
{
    return read_ordered(bytes, 4, true) == BLOCK_SECTION &&
           read_ordered(bytes + 8, 4, is_high_first) == ORDER_MARK;
}

static bool is_snoop(const uint8_t *bytes)
{
    return memcmp(bytes, "btsnoop", sizeof "btsnoop") == 0;
}

bool is_capture(const Buffer *content)
{
    const uint8_t *bytes = content->data;
    return content->length >= SHORTEST_FILE &&
           (is_pcap(bytes, false) || is_pcap(bytes, true) || is_section(bytes, false) ||
            is_section(bytes, true) || is_snoop(bytes));
}

static uint32_t field(const FrameWalk *walk, size_t offset, size_t width)
{
    return read_ordered(walk->at + offset, width, walk->frame.is_high_first);
}

static void pass(FrameWalk *walk, size_t count)
{
    walk->at += count;
    walk->left -= count;
}

static bool refuse(const FrameWalk *walk, const char *cause)
{
    return error_set(walk->error, PLATEN_ERROR_INVALID,
                     "packet %zu of the capture cannot be read: %s; stop the capture before you "
                     "copy it, and copy it in binary mode",
                     walk->frame.number + 1, cause);
}

static bool require_bytes(const FrameWalk *walk, uint64_t count)
{
    return count <= walk->left || refuse(walk, "the file ends inside it");
}

static bool visit_frame(FrameWalk *walk, size_t offset, size_t length, size_t wire_bytes)
{
    walk->frame.number++;
    walk->frame.bytes = walk->at + offset;
    walk->frame.length = length;
    walk->frame.wire_bytes = max_size(length, wire_bytes);
    return walk->visit(walk->context, &walk->frame, walk->error);
}

/* A record is a header with two lengths in it, and then the frame. */
static bool visit_record(FrameWalk *walk, size_t header_bytes, size_t length_at, size_t wire_at)
{
    const size_t length = field(walk, length_at, 4);
    if (!require_bytes(walk, (uint64_t)header_bytes + length) ||
        !visit_frame(walk, header_bytes, length, field(walk, wire_at, 4))) {
        return false;
    }
    pass(walk, header_bytes + length);
    return true;
}

static bool walk_pcap(FrameWalk *walk)
{
    walk->frame.is_high_first = is_pcap(walk->at, true);
    bool ok = require_bytes(walk, PCAP_HEADER_BYTES);
    if (ok) {
        walk->frame.link = field(walk, 20, 4) & UINT16_MAX;
        pass(walk, PCAP_HEADER_BYTES);
    }
    while (ok && walk->left > 0) {
        ok = require_bytes(walk, PCAP_RECORD_BYTES) && visit_record(walk, PCAP_RECORD_BYTES, 8, 12);
    }
    return ok;
}

static bool walk_snoop(FrameWalk *walk)
{
    walk->frame.is_high_first = true;
    if (!require_bytes(walk, SNOOP_HEADER_BYTES)) {
        return false;
    }
    walk->frame.link = field(walk, 12, 4);
    for (pass(walk, SNOOP_HEADER_BYTES); walk->left > 0;) {
        if (!require_bytes(walk, SNOOP_RECORD_BYTES)) {
            return false;
        }
        if (field(walk, 12, 4) > 0) {
            return error_set(walk->error, PLATEN_ERROR_INVALID,
                             "the log says that it dropped packets before packet %zu; log again",
                             walk->frame.number + 1);
        }
        walk->frame.flags = field(walk, 8, 4);
        if (!visit_record(walk, SNOOP_RECORD_BYTES, 4, 0)) {
            return false;
        }
    }
    return true;
}

static bool add_interface(FrameWalk *walk)
{
    uint16_t *links =
        array_grow(walk->links, &walk->link_capacity, walk->link_count + 1, sizeof *links);
    if (links == NULL) {
        return error_out_of_memory(walk->error);
    }
    walk->links = links;
    links[walk->link_count++] = (uint16_t)field(walk, 8, 2);
    return true;
}

static bool visit_packet_block(FrameWalk *walk, uint32_t type, size_t body_bytes)
{
    const bool is_simple = type == BLOCK_SIMPLE_PACKET;
    const size_t field_bytes = is_simple ? 4 : PACKET_FIELD_BYTES;
    if (body_bytes < field_bytes) {
        return refuse(walk, "its block is too short");
    }
    const size_t room = body_bytes - field_bytes;
    const size_t wire_bytes = field(walk, is_simple ? 8 : 24, 4);
    const size_t length = is_simple ? min_size(wire_bytes, room) : field(walk, 20, 4);
    walk->frame.interface = is_simple ? 0 : field(walk, 8, type == BLOCK_PACKET ? 4 : 2);
    if (length > room || walk->frame.interface >= walk->link_count) {
        return refuse(walk, "its length or its interface is wrong");
    }
    walk->frame.link = walk->links[walk->frame.interface];
    return visit_frame(walk, 8 + field_bytes, length, wire_bytes);
}

static bool visit_block(FrameWalk *walk)
{
    if (is_section(walk->at, false) || is_section(walk->at, true)) {
        walk->frame.is_high_first = is_section(walk->at, true);
        walk->link_count = 0;
    }
    const uint32_t type = field(walk, 0, 4);
    const size_t length = field(walk, 4, 4);
    if (!require_bytes(walk, length)) {
        return false;
    }
    if (length < BLOCK_FRAMING_BYTES || field(walk, length - 4, 4) != length) {
        return refuse(walk, "the two lengths of a block differ");
    }
    const bool is_packet =
        type == BLOCK_PACKET || type == BLOCK_OLD_PACKET || type == BLOCK_SIMPLE_PACKET;
    const bool ok = is_packet ? visit_packet_block(walk, type, length - BLOCK_FRAMING_BYTES)
                              : type != BLOCK_INTERFACE || add_interface(walk);
    pass(walk, length);
    return ok;
}

bool capture_file_visit(const Buffer *content, FrameVisitor *visit, void *context,
                        PlatenError *error)
{
    if (!is_capture(content)) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "this is not a pcap, pcapng or btsnoop file; leave the input form out to "
                         "have its form recognised");
    }
    FrameWalk walk = {content->data, content->length, .visit = visit, context, error};
    if (is_snoop(walk.at)) {
        return walk_snoop(&walk);
    }
    if (is_pcap(walk.at, false) || is_pcap(walk.at, true)) {
        return walk_pcap(&walk);
    }
    bool ok = true;
    while (ok && walk.left > 0) {
        ok = require_bytes(&walk, BLOCK_FRAMING_BYTES) && visit_block(&walk);
    }
    free(walk.links);
    return ok;
}

static void append_fields(Buffer *file, const uint32_t *fields, size_t count)
{
    for (size_t at = 0; at < 4 * count; at++) {
        buffer_append_byte(file, (uint8_t)(fields[at / 4] >> at % 4 * 8));
    }
}

void capture_file_append(Buffer *file, const Buffer *frame)
{
    const uint32_t header[] = {PCAP_MICROSECONDS, PCAP_VERSION, 0, 0, 0, LINK_UNTOLD};
    const uint32_t record[] = {0, 0, (uint32_t)frame->length, (uint32_t)frame->length};
    append_fields(file, header, file->length == 0 ? ARRAY_LENGTH(header) : 0);
    append_fields(file, record, ARRAY_LENGTH(record));
    buffer_append(file, frame->data, frame->length);
    file->failed |= frame->failed;
}
