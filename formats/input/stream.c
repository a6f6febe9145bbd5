#include "formats/input/packet.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"

struct Segment {
    Endpoints endpoints;
    size_t number;
    size_t connection; /* The number of its connection's first packet. */
    uint32_t sequence; /* Of its first byte of data. */
    int64_t place;     /* The same, from the connection's first packet and never wrapping. */
    size_t payload_offset, payload_bytes;
    bool opens, closes;
};

bool streams_add(Streams *streams, const Packet *packet, size_t number, PlatenError *error)
{
    if (packet->port != PRINTING_PORT || packet->resets) {
        return true;
    }
    if (packet->lost_bytes > 0) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "packet %zu is truncated: %zu bytes of the job were not captured; capture "
                         "whole packets, as with tcpdump -s 0",
                         number, packet->lost_bytes);
    }
    if (packet->is_fragment) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "packet %zu is an IP fragment, which is not put together; in Wireshark, "
                         "save Follow TCP Stream as raw, and give that file",
                         number);
    }
    Segment *segments =
        array_grow(streams->segments, &streams->capacity, streams->count + 1, sizeof *segments);
    if (segments == NULL) {
        return error_out_of_memory(error);
    }
    streams->segments = segments;
    segments[streams->count++] = (Segment){.endpoints = packet->endpoints,
                                           .number = number,
                                           .sequence = packet->sequence + packet->opens,
                                           .payload_offset = streams->payloads.length,
                                           .payload_bytes = packet->payload_bytes,
                                           .opens = packet->opens,
                                           .closes = packet->closes};
    buffer_append(&streams->payloads, packet->payload, packet->payload_bytes);
    return buffer_ok(&streams->payloads, error);
}

static int compare(int64_t one, int64_t other)
{
    return (one > other) - (one < other);
}

static int by_endpoints(const void *left, const void *right)
{
    const Segment *one = left;
    const Segment *other = right;
    const int order = memcmp(&one->endpoints, &other->endpoints, sizeof one->endpoints);
    return order != 0 ? order : compare((int64_t)one->number, (int64_t)other->number);
}

static int by_place(const void *left, const void *right)
{
    const Segment *one = left;
    const Segment *other = right;
    if (one->connection != other->connection) {
        return compare((int64_t)one->connection, (int64_t)other->connection);
    }
    return one->place != other->place ? compare(one->place, other->place)
                                      : compare((int64_t)one->number, (int64_t)other->number);
}

/* Sequence numbers wrap, so the nearer way round is the true one. */
static int64_t distance(uint32_t from, uint32_t to)
{
    const uint32_t forward = to - from;
    return forward <= INT32_MAX ? (int64_t)forward : (int64_t)forward - UINT32_MAX - 1;
}

/* A sender may use a port again: a SYN that does not repeat the first begins another connection. */
static void place_segments(Streams *streams)
{
    const Segment *first = NULL;
    for (size_t index = 0; index < streams->count; index++) {
        Segment *segment = &streams->segments[index];
        if (first == NULL ||
            memcmp(&first->endpoints, &segment->endpoints, sizeof first->endpoints) != 0 ||
            (segment->opens && segment->sequence != first->sequence)) {
            first = segment;
        } else {
            segment->place = segment[-1].place + distance(segment[-1].sequence, segment->sequence);
        }
        segment->connection = first->number;
    }
}

typedef struct StreamProgress {
    size_t connection;
    bool has_begun;
    int64_t end;
} StreamProgress;

static bool join_segment(const Streams *streams, const Segment *segment, StreamProgress *progress,
                         Buffer *job, PlatenError *error)
{
    if (segment->connection != progress->connection) {
        *progress = (StreamProgress){segment->connection};
    }
    if (!progress->has_begun) {
        progress->has_begun = segment->opens || segment->payload_bytes > 0;
        progress->end = segment->place;
    }
    /* A FIN takes up one number, so a bare acknowledgement may lie one past the data. */
    const int64_t slack = segment->payload_bytes == 0 && !segment->closes;
    const int64_t gap = segment->place - progress->end;
    if (gap > slack) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "a gap before packet %zu: %lld bytes of the job are missing from the "
                         "capture; capture again, with a larger buffer (tcpdump -B)",
                         segment->number, (long long)gap);
    }
    const int64_t fresh = (int64_t)segment->payload_bytes + gap;
    if (gap <= 0 && fresh > 0) {
        buffer_append(job, streams->payloads.data + segment->payload_offset - gap, (size_t)fresh);
        progress->end += fresh;
    }
    return true;
}

bool streams_join(Streams *streams, Buffer *job, PlatenError *error)
{
    if (streams->payloads.length == 0) {
        return error_set(error, PLATEN_ERROR_INVALID,
                         "the capture holds no data sent to TCP port %d; for another port, save "
                         "Wireshark's Follow TCP Stream as raw, and give that file",
                         PRINTING_PORT);
    }
    qsort(streams->segments, streams->count, sizeof *streams->segments, by_endpoints);
    place_segments(streams);
    qsort(streams->segments, streams->count, sizeof *streams->segments, by_place);
    StreamProgress progress = {0};
    for (size_t index = 0; index < streams->count; index++) {
        if (!join_segment(streams, &streams->segments[index], &progress, job, error)) {
            return false;
        }
    }
    return buffer_ok(job, error);
}

void streams_free(Streams *streams)
{
    free(streams->segments);
    buffer_free(&streams->payloads);
    *streams = (Streams){0};
}
