/* What an inspector shows of a job: its commands, and the printer's settings along them. */

#include <string.h>

#include "base/json.h"
#include "emulator/printer.h"
#include "emulator/snapshot.h"

/* A command of one byte takes a hundred to describe. */
enum {
    MAX_COMMANDS = 300000
};

typedef struct TraceJob {
    const PlatenProfile *profile;
    const PlatenMemory *memory;
    const uint8_t *bytes;
    size_t length;
} TraceJob;

typedef struct CommandList {
    Buffer *json;
    size_t count;
    size_t listed_bytes;
} CommandList;

/* An image's notation is many times its size, so only the first line is sent. */
static void append_entry(Buffer *json, const PlatenTraceEntry *entry)
{
    const size_t first_line = strcspn(entry->notation, "\n");
    buffer_append_text(json, entry->offset > 0 ? ",\n" : "\n");
    append_compact_json(json,
                        json_pack("{ss sI sI ss ss%+ ss}", "name", entry->name, "offset",
                                  (json_int_t)entry->offset, "length", (json_int_t)entry->length,
                                  "status", entry->status, "notation", entry->notation, first_line,
                                  entry->notation[first_line] != '\0' ? " …" : "", "meaning",
                                  entry->meaning));
}

static bool list_command(void *context, const PlatenTraceEntry *entry, PlatenError *error)
{
    CommandList *list = context;
    if (++list->count > MAX_COMMANDS) {
        return error_set(error, PLATEN_ERROR_LIMIT,
                         "The rest is past the limit of %d commands; platen trace lists them all",
                         MAX_COMMANDS);
    }
    append_entry(list->json, entry);
    list->listed_bytes = entry->offset + entry->length;
    return buffer_ok(list->json, error);
}

/* Past the limit, one entry stands for the rest, and the job is shortened to what was listed. */
static bool append_commands(TraceJob *job, Buffer *json, PlatenError *error)
{
    CommandList list = {.json = json};
    const bool done = platen_trace(job->profile, job->memory, job->bytes, job->length, list_command,
                                   &list, error);
    if (list.count <= MAX_COMMANDS) {
        return done;
    }
    append_entry(json, &(PlatenTraceEntry){.offset = list.listed_bytes,
                                           .length = job->length - list.listed_bytes,
                                           .name = "data",
                                           .status = "unread",
                                           .notation = "…",
                                           .meaning = error->message});
    job->length = list.listed_bytes;
    return true;
}

typedef struct Histories {
    const PlatenProfile *profile;
    Snapshot last;
    Buffer values[SNAPSHOT_SIZE];
} Histories;

static void note_value(Histories *histories, size_t index, size_t offset)
{
    Buffer *values = &histories->values[index];
    Buffer words = {0};
    snapshot_describe(&histories->last, index, histories->profile, &words);
    buffer_append_text(values, values->length > 0 ? "," : "");
    append_compact_json(values, words.failed ? NULL
                                             : json_pack("{sI ss}", "from", (json_int_t)offset,
                                                         "value", buffer_text(&words)));
    buffer_free(&words);
}

static void note_changes(void *context, const Printer *printer, const Step *step)
{
    Histories *histories = context;
    const Snapshot before = histories->last;
    histories->last = snapshot_take(printer);
    for (size_t index = 0; index < SNAPSHOT_SIZE; index++) {
        if (before.values[index] != histories->last.values[index]) {
            note_value(histories, index, step->command.offset + step->command.length);
        }
    }
}

static bool record_histories(const TraceJob *job, Printer *printer, Histories *histories,
                             PlatenError *error)
{
    if (job->memory != NULL && !platen_printer_load_memory(printer, job->memory, error)) {
        return false;
    }
    histories->last = snapshot_take(printer);
    for (size_t index = 0; index < SNAPSHOT_SIZE; index++) {
        note_value(histories, index, 0);
    }
    printer_observe_steps(printer, note_changes, histories);
    return platen_printer_feed(printer, job->bytes, job->length, error);
}

static bool append_settings(const TraceJob *job, Buffer *json, PlatenError *error)
{
    Histories histories = {.profile = job->profile};
    Printer *printer = platen_printer_new(job->profile, error);
    const bool done = printer != NULL && record_histories(job, printer, &histories, error);
    platen_printer_free(printer);
    for (size_t index = 0; index < SNAPSHOT_SIZE; index++) {
        Buffer *values = &histories.values[index];
        buffer_printf(json, "%s\n{\"name\":\"%s\",\"scope\":\"%s\",\"values\":[",
                      index > 0 ? "," : "", snapshot_name(index), snapshot_scope(index));
        buffer_append(json, values->data, values->length);
        buffer_append_text(json, "]}");
        json->failed |= values->failed;
        buffer_free(values);
    }
    return done;
}

bool platen_inspect(const PlatenProfile *profile, const PlatenMemory *memory, const void *bytes,
                    size_t length, const char *form, PlatenBuffer *json, PlatenError *error)
{
    PlatenError unwanted;
    error = error != NULL ? error : &unwanted;
    buffer_append_text(json, "{\"form\":");
    append_compact_json(json, form != NULL ? json_string(form) : json_null());
    buffer_append_text(json, ",\"commands\":[");
    TraceJob listed = {profile, memory, bytes, length};
    bool done = append_commands(&listed, json, error);
    buffer_append_text(json, "],\n\"settings\":[");
    done = done && append_settings(&listed, json, error);
    buffer_append_text(json, "]}\n");
    return done && buffer_ok(json, error);
}
