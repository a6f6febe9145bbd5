#ifndef PLATEN_INPUT_STREAM_H
#define PLATEN_INPUT_STREAM_H

/* Puts together what captured packets carried to the printing port. */

#include "base/buffer.h"
#include "input/packet.h"

typedef struct Segment Segment;

/* `{0}` is empty. */
typedef struct Streams {
    Segment *segments;
    size_t count, capacity;
    Buffer payloads;
} Streams;

/* `number` counts the capture's packets from 1, as Wireshark does. */
bool streams_add(Streams *streams, const Packet *packet, size_t number, PlatenError *error);
/* Appends each connection's bytes, in the order in which the connections began. */
bool streams_join(Streams *streams, Buffer *job, PlatenError *error);
void streams_free(Streams *streams);

#endif
