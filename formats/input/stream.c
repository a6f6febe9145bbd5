/* Puts captured packets back in the order in which they were sent. */
#include "formats/input/stream.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"

enum {
    MOST_PENDING = 256 /* How many packets may pass between a transfer and its failure. */
};

struct Segment {
    Packet packet; /* Its payload has moved to this offset. */
    size_t payload_offset;
    size_t number;
    size_t connection; /* The number of its connection's first packet. */
    int64_t place;     /* Of its first byte, from the connection's first and never wrapping. */
    bool has_failed;
};

void streams_add(Streams *streams, const Packet *packet, size_t number)
{
    if (packet->resets || streams->payloads.failed) {
        return;
    }
    Segment *segments =
        array_grow(streams->segments, &streams->capacity, streams->count + 1, sizeof *segments);
    if (segments == NULL) {
        streams->payloads.failed = true;
        return;
    }
    streams->segments = segments;
    segments[streams->count] = (Segment){*packet, streams->payloads.length, number};
    segments[streams->count++].packet.sequence += packet->opens;
    buffer_append(&streams->payloads, packet->payload, packet->payload_bytes);
}

static bool is_tcp(const Packet *packet)
{
    return packet->receiver.transport <= TRANSPORT_IPV6;
}

void streams_cut_short(Streams *streams, uint64_t transfer, size_t delivered)
{
    for (size_t back = 1; back <= min_size(streams->count, MOST_PENDING); back++) {
        Segment *segment = &streams->segments[streams->count - back];
        Packet *packet = &segment->packet;
        if (is_tcp(packet) || packet->transfer != transfer) {
            continue;
        }
        segment->has_failed = delivered == SIZE_MAX;
        packet->lost_bytes = delivered > packet->payload_bytes ? packet->lost_bytes : 0;
        packet->payload_bytes = min_size(packet->payload_bytes, delivered);
        /* USB uses its numbers again. A long write over ATT has one for all its parts. */
        if (packet->receiver.transport == TRANSPORT_USB) {
            return;
        }
    }
}

static int compare(int64_t one, int64_t other)
{
    return (one > other) - (one < other);
}

static int compare_ends(const Packet *one, const Packet *other)
{
    const int order = memcmp(&one->receiver, &other->receiver, sizeof one->receiver);
    return order != 0 ? order : memcmp(&one->sender, &other->sender, sizeof one->sender);
}

static int by_ends(const void *left, const void *right)
{
    const Segment *one = left;
    const Segment *other = right;
    const int order = compare_ends(&one->packet, &other->packet);
    return order != 0 ? order : compare((int64_t)one->number, (int64_t)other->number);
}

static int by_place(const void *left, const void *right)
{
    const Segment *one = left;
    const Segment *other = right;
    int order = memcmp(&one->packet.receiver, &other->packet.receiver, sizeof(Endpoint));
    order = order != 0 ? order : compare((int64_t)one->connection, (int64_t)other->connection);
    order = order != 0 ? order : compare(one->place, other->place);
    return order != 0 ? order : compare((int64_t)one->number, (int64_t)other->number);
}

/* Sequence numbers wrap, so the nearer way round is the true one. Only TCP has them. */
static int64_t distance(const Packet *from, const Packet *to)
{
    const uint32_t forward = to->sequence - from->sequence;
    if (!is_tcp(from)) {
        return (int64_t)from->payload_bytes;
    }
    return forward <= INT32_MAX ? (int64_t)forward : (int64_t)forward - UINT32_MAX - 1;
}

/* A sender may use a port again: a SYN that does not repeat the first begins another connection. */
void streams_sort(Streams *streams)
{
    if (streams->count == 0) {
        return;
    }
    qsort(streams->segments, streams->count, sizeof *streams->segments, by_ends);
    const Segment *first = NULL;
    for (size_t index = 0; index < streams->count; index++) {
        Segment *segment = &streams->segments[index];
        const Packet *packet = &segment->packet;
        if (first == NULL || compare_ends(&first->packet, packet) != 0 ||
            (packet->opens && packet->sequence != first->packet.sequence)) {
            first = segment;
        } else {
            segment->place = segment[-1].place + distance(&segment[-1].packet, packet);
        }
        segment->connection = first->number;
    }
    qsort(streams->segments, streams->count, sizeof *streams->segments, by_place);
}

Stream streams_at(const Streams *streams, size_t first)
{
    const Segment *segments = streams->segments;
    Stream stream = {segments[first].packet.receiver, first, first, segments[first].connection};
    while (stream.end < streams->count &&
           memcmp(&segments[stream.end].packet.receiver, &stream.receiver, sizeof(Endpoint)) == 0) {
        stream.end++;
    }
    return stream;
}

static bool require_whole(const Segment *segment, int64_t gap, PlatenError *error)
{
    const Packet *packet = &segment->packet;
    if (packet->lost_bytes > 0) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "packet %zu is truncated: %zu bytes of the job were not captured; %s",
                         segment->number, packet->lost_bytes,
                         packet->receiver.transport >= TRANSPORT_RFCOMM
                             ? "set Android's snoop log to Enabled, not Filtered, and log again"
                             : "capture whole packets, as with tcpdump -s 0");
    }
    if (packet->is_fragment) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "packet %zu is an IP fragment, which is not put together; in Wireshark, "
                         "save Follow TCP Stream as raw, and give that file",
                         segment->number);
    }
    if (segment->has_failed) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the transfer in packet %zu failed, and the capture does not say how much "
                         "of it arrived; capture again, with the printer ready",
                         segment->number);
    }
    /* A FIN takes up one number, so a bare acknowledgement may lie one past the data. */
    const int64_t slack = packet->payload_bytes == 0 && !packet->closes;
    return gap <= slack ||
           error_set(error, PLATEN_ERROR_INVALID,
                     "a gap before packet %zu: %lld bytes of the job are missing from the "
                     "capture; capture again, with a larger buffer (tcpdump -B)",
                     segment->number, (long long)gap);
}

bool streams_join(const Streams *streams, const Stream *stream, Buffer *job, PlatenError *error)
{
    bool is_whole = true;
    bool has_begun = false;
    int64_t end = 0;
    for (size_t index = stream->first; index < stream->end; index++) {
        const Segment *segment = &streams->segments[index];
        const int64_t count = (int64_t)segment->packet.payload_bytes;
        if (!has_begun || segment->connection != segment[-1].connection) {
            has_begun = segment->packet.opens || count > 0;
            end = segment->place;
        }
        is_whole = is_whole && require_whole(segment, segment->place - end, error);
        const int64_t known = end > segment->place ? end - segment->place : 0;
        if (count > known) {
            buffer_append(job, streams->payloads.data + segment->payload_offset + known,
                          (size_t)(count - known));
            end = segment->place + count;
        }
    }
    return is_whole;
}

void streams_free(Streams *streams)
{
    free(streams->segments);
    buffer_free(&streams->payloads);
    *streams = (Streams){0};
}
