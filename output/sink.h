#ifndef PLATEN_OUTPUT_SINK_H
#define PLATEN_OUTPUT_SINK_H

#include "base/buffer.h"
#include "system/file.h"

/* Where encoded bytes go, piece by piece, so that a whole roll is never held twice. */
typedef struct Sink {
    bool (*write)(void *context, const void *bytes, size_t length, PlatenError *error);
    void *context;
} Sink;

Sink sink_to_buffer(Buffer *buffer);
Sink sink_to_file(PendingFile *file);

static inline bool sink_write(Sink sink, const void *bytes, size_t length, PlatenError *error)
{
    return length == 0 || sink.write(sink.context, bytes, length, error);
}

/* Writers gather small pieces in a buffer. This writes and empties it; a failed one is an error. */
bool sink_drain(Sink sink, Buffer *gathered, PlatenError *error);
/* The same, once it holds enough to be worth a system call. */
bool sink_drain_if_full(Sink sink, Buffer *gathered, PlatenError *error);

#endif
