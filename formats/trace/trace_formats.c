#include <jansson.h>
#include <string.h>

#include "base/json.h"
#include "base/sink.h"
#include "formats/input/listing.h"
#include "platen.h"
#include "profiles/profile.h"

enum {
    COMMENT_COLUMN = 52,
    JSON_VERSION = 1,
};

typedef struct TraceWriter {
    PlatenSink sink;
    Buffer text;
} TraceWriter;

/* The comment goes on the first line, where long data does not hide it. */
static bool write_listing_entry(void *context, const PlatenTraceEntry *entry, PlatenError *error)
{
    TraceWriter *writer = context;
    Buffer *listing = &writer->text;
    const size_t first_line = strcspn(entry->notation, "\n");
    buffer_append(listing, entry->notation, first_line);
    buffer_append_repeated(listing, ' ',
                           first_line + 2 < COMMENT_COLUMN ? COMMENT_COLUMN - first_line : 2);
    buffer_printf(listing, "# %5zu  ", entry->offset);
    buffer_append_text(listing, entry->meaning);
    buffer_append_text(listing, entry->notation + first_line);
    buffer_append_byte(listing, '\n');
    return sink_drain_if_full(writer->sink, &writer->text, error);
}

static bool write_json_entry(void *context, const PlatenTraceEntry *entry, PlatenError *error)
{
    TraceWriter *writer = context;
    Buffer *json = &writer->text;
    buffer_append_text(json, entry->offset > 0 ? ",\n  " : "\n  ");
    /* Not "s*", which also leaves out a string for which there was no memory. */
    append_json(json,
                json_pack(entry->text != NULL ? "{ss sI sI ss ss ss ss}" : "{ss sI sI ss ss ss}",
                          "name", entry->name, "offset", (json_int_t)entry->offset, "length",
                          (json_int_t)entry->length, "status", entry->status, "notation",
                          entry->notation, "meaning", entry->meaning, "text", entry->text));
    return sink_drain_if_full(writer->sink, &writer->text, error);
}

bool platen_trace_write(const PlatenProfile *profile, const PlatenMemory *memory, const void *bytes,
                        size_t length, PlatenTraceFormat format, PlatenSink sink,
                        PlatenError *error)
{
    const bool is_json = format == PLATEN_TRACE_JSON;
    TraceWriter writer = {sink};
    if (is_json) {
        buffer_printf(&writer.text, "{\"version\": %d, \"profile\": ", JSON_VERSION);
        append_json(&writer.text, json_string(profile->model.name));
        buffer_append_text(&writer.text, ", \"commands\": [");
    } else {
        buffer_printf(&writer.text, LISTING_HEADING " %d\n", LISTING_VERSION);
    }
    PlatenError stop;
    const bool finished =
        platen_trace(profile, memory, bytes, length,
                     is_json ? write_json_entry : write_listing_entry, &writer, &stop);
    buffer_append_text(&writer.text, is_json ? "\n]}\n" : "");
    const bool going =
        (!finished && stop.status != PLATEN_ERROR_LIMIT) || sink_drain(sink, &writer.text, error);
    buffer_free(&writer.text);
    return going && (finished || error_set(error, stop.status, "%s", stop.message));
}
