#ifndef PLATEN_FORMATS_INPUT_PACKET_H
#define PLATEN_FORMATS_INPUT_PACKET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

enum {
    PRINTING_PORT = 9100
};

/* What comes before the IP header. */
typedef struct Link {
    size_t header_bytes;
    int type_offset; /* Of the EtherType; -1 if there is none. */
} Link;

#define ETHERNET ((Link){14, 12})

typedef struct Endpoints {
    uint8_t addresses[32]; /* The sender's, then the receiver's. */
    uint8_t sender_port[2];
} Endpoints;

/* A TCP packet. Its payload is lent by the frame. */
typedef struct Packet {
    Endpoints endpoints;
    unsigned port; /* The receiver's. */
    uint32_t sequence;
    bool opens, closes, resets;
    bool is_fragment;
    const uint8_t *payload;
    size_t payload_bytes;
    size_t lost_bytes; /* Of the payload, which the capture cut off. */
} Packet;

/* False if the frame is not TCP over IP. `wire_bytes` is its length before any cutting. */
bool packet_parse(Link link, const uint8_t *frame, size_t length, size_t wire_bytes,
                  Packet *packet);

/* Puts together what captured packets carried to the printing port. */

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
