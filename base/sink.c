#include "base/sink.h"

enum {
    FULL_BYTES = 65536
};

static bool write_to_buffer(void *context, const void *bytes, size_t length, PlatenError *error)
{
    return platen_buffer_append(context, bytes, length, error);
}

PlatenSink platen_buffer_sink(Buffer *buffer)
{
    return (PlatenSink){write_to_buffer, buffer};
}

bool sink_drain(PlatenSink sink, Buffer *gathered, PlatenError *error)
{
    const bool done =
        buffer_ok(gathered, error) && sink_write(sink, gathered->data, gathered->length, error);
    buffer_truncate(gathered, 0);
    return done;
}

bool sink_drain_if_full(PlatenSink sink, Buffer *gathered, PlatenError *error)
{
    return gathered->length < FULL_BYTES ? buffer_ok(gathered, error)
                                         : sink_drain(sink, gathered, error);
}
