#ifndef PLATEN_FORMATS_INPUT_STREAM_H
#define PLATEN_FORMATS_INPUT_STREAM_H

/* A stream is all that a capture shows being sent to one receiver, connection after connection. */

#include "base/buffer.h"

enum {
    PRINTING_PORT = 9100,
    ADDRESS_BYTES = 16,
};

typedef enum Transport {
    TRANSPORT_IPV4,
    TRANSPORT_IPV6,
    TRANSPORT_USB,
    TRANSPORT_RFCOMM,
    TRANSPORT_ATT,
} Transport;

/* It has no padding, so that it can be compared as bytes. */
typedef struct Endpoint {
    /* USB: two bytes of bus and two of device. Bluetooth: six of address, or else zeros and two of
     * connection handle. All high first. */
    uint8_t address[ADDRESS_BYTES];
    uint16_t port; /* Or the endpoint, channel or attribute. */
    uint16_t transport;
    uint32_t interface; /* Keeps apart two views of one bus. TCP's numbers see to that. */
} Endpoint;

/* Its payload is lent by the frame. */
typedef struct Packet {
    Endpoint receiver;
    const uint8_t *payload;
    size_t payload_bytes;
    size_t lost_bytes; /* Of the payload, which the capture cut off. */

    /* TCP only. */
    Endpoint sender;
    uint32_t sequence;
    bool opens, closes, resets;
    bool is_fragment;

    uint64_t transfer; /* The others: what a later report of failure knows it by. */
} Packet;

typedef struct Segment Segment;

/* `{0}` is empty. */
typedef struct Streams {
    Segment *segments;
    size_t count, capacity;
    Buffer payloads; /* Its `failed` stands for all. */
} Streams;

/* Which stream is wanted, and what is told of the choice. */
typedef struct StreamChoice {
    const char *wanted;      /* A number or a name. NULL for the only printer. */
    Buffer *others;          /* Gets a list of all, if some were left out unasked. May be NULL. */
    const char *description; /* Becomes such as "a USB capture". */
} StreamChoice;

/* `number` counts the capture's packets from 1, as Wireshark does. */
void streams_add(Streams *streams, const Packet *packet, size_t number);
/* A recent transfer failed after `delivered` bytes; SIZE_MAX if the capture does not say. */
void streams_cut_short(Streams *streams, uint64_t transfer, size_t delivered);
/* Appends the bytes of one stream. */
bool streams_choose(Streams *streams, StreamChoice *choice, Buffer *job, PlatenError *error);
void streams_free(Streams *streams);

/* What stream.c gives to stream_choice.c. */

typedef struct Stream {
    Endpoint receiver;
    size_t first, end; /* Its segments. */
    size_t first_packet;
} Stream;

/* Sorts the segments. Call it once, before the two below. */
void streams_sort(Streams *streams);
/* The stream whose segments begin at `first`. */
Stream streams_at(const Streams *streams, size_t first);
/* Appends its bytes. With a fault in it, gives false and appends those that are there. */
bool streams_join(const Streams *streams, const Stream *stream, Buffer *job, PlatenError *error);

#endif
