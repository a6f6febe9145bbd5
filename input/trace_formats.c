#include <jansson.h>
#include <string.h>

#include "input/listing.h"
#include "input/trace.h"
#include "profiles/profile.h"

enum {
    COMMENT_COLUMN = 52,
    JSON_VERSION = 1,
    DRAIN_BYTES = 1 << 16,
};

typedef struct Output {
    const TraceJob *job;
    Buffer *text;
} Output;

static bool end_entry(const Output *output, PlatenError *error)
{
    return buffer_check(output->text, error) &&
           (output->job->drain == NULL || output->text->length < DRAIN_BYTES ||
            output->job->drain(output->text, error));
}

/* The comment goes on the first line, where long data does not hide it. */
static bool write_listing_entry(void *context, const TraceEntry *entry, PlatenError *error)
{
    const Output *output = context;
    Buffer *listing = output->text;
    const size_t first_line = strcspn(entry->notation, "\n");
    buffer_append(listing, entry->notation, first_line);
    buffer_append_repeated(listing, ' ',
                           first_line + 2 < COMMENT_COLUMN ? COMMENT_COLUMN - first_line : 2);
    buffer_printf(listing, "# %5zu  ", entry->offset);
    buffer_append_text(listing, entry->meaning);
    buffer_append_text(listing, entry->notation + first_line);
    buffer_append_byte(listing, '\n');
    return end_entry(output, error);
}

bool trace_listing(const TraceJob *job, Buffer *listing, PlatenError *error)
{
    buffer_printf(listing, LISTING_HEADING " %d\n", LISTING_VERSION);
    return buffer_check(listing, error) &&
           trace_visit(job, write_listing_entry, &(Output){job, listing}, error);
}

static int append_json_piece(const char *piece, size_t length, void *json)
{
    buffer_append(json, piece, length);
    return 0;
}

/* Takes over the value. Entries are written one by one, so a long job is never a tree in memory. */
static void append_json(Buffer *json, json_t *value)
{
    if (value == NULL || json_dump_callback(value, append_json_piece, json, JSON_ENCODE_ANY) != 0) {
        json->failed = true;
    }
    json_decref(value);
}

static bool write_json_entry(void *context, const TraceEntry *entry, PlatenError *error)
{
    const Output *output = context;
    Buffer *json = output->text;
    buffer_append_text(json, entry->offset > 0 ? ",\n  " : "\n  ");
    /* Not "s*", which also leaves out a string for which there was no memory. */
    append_json(json,
                json_pack(entry->text != NULL ? "{ss sI sI ss ss ss ss}" : "{ss sI sI ss ss ss}",
                          "name", entry->name, "offset", (json_int_t)entry->offset, "length",
                          (json_int_t)entry->length, "status", entry->status, "notation",
                          entry->notation, "meaning", entry->meaning, "text", entry->text));
    return end_entry(output, error);
}

bool trace_json(const TraceJob *job, Buffer *json, PlatenError *error)
{
    buffer_printf(json, "{\"version\": %d, \"profile\": ", JSON_VERSION);
    append_json(json, json_string(job->profile->model.name));
    buffer_append_text(json, ", \"commands\": [");
    const bool finished = trace_visit(job, write_json_entry, &(Output){job, json}, error);
    buffer_append_text(json, "\n]}\n");
    return buffer_check(json, error) && finished;
}
