#include "output/sink.h"

enum {
    FULL_BYTES = 65536
};

static bool write_to_buffer(void *context, const void *bytes, size_t length, PlatenError *error)
{
    buffer_append(context, bytes, length);
    return buffer_check(context, error);
}

Sink sink_to_buffer(Buffer *buffer)
{
    return (Sink){write_to_buffer, buffer};
}

static bool write_to_file(void *context, const void *bytes, size_t length, PlatenError *error)
{
    return pending_file_write(context, bytes, length, error);
}

Sink sink_to_file(PendingFile *file)
{
    return (Sink){write_to_file, file};
}

bool sink_drain(Sink sink, Buffer *gathered, PlatenError *error)
{
    const bool done =
        buffer_check(gathered, error) && sink_write(sink, gathered->data, gathered->length, error);
    buffer_truncate(gathered, 0);
    return done;
}

bool sink_drain_if_full(Sink sink, Buffer *gathered, PlatenError *error)
{
    return gathered->length < FULL_BYTES ? buffer_check(gathered, error)
                                         : sink_drain(sink, gathered, error);
}
