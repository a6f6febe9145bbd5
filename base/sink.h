#ifndef PLATEN_BASE_SINK_H
#define PLATEN_BASE_SINK_H

#include "base/buffer.h"

static inline bool sink_write(PlatenSink sink, const void *bytes, size_t length, PlatenError *error)
{
    return length == 0 || sink.write(sink.context, bytes, length, error);
}

/* Writers gather small pieces in a buffer. This writes and empties it; a failed one is an error. */
bool sink_drain(PlatenSink sink, Buffer *gathered, PlatenError *error);
/* The same, once it holds enough to be worth a system call. */
bool sink_drain_if_full(PlatenSink sink, Buffer *gathered, PlatenError *error);

#endif
