#include "app/server/store/store.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "app/flags.h"
#include "base/array.h"
#include "base/json.h"
#include "base/numbers.h"

enum {
    FIRST_LINES = 4,
    LOGGED_DIAGNOSTICS = 5,
};

static int count_events(const PlatenReceipt *receipt, PlatenEventType type)
{
    int count = 0;
    for (size_t index = 0; index < receipt->event_count; index++) {
        count += receipt->events[index].type == type;
    }
    return count;
}

static int count_diagnostics(const PlatenReceipt *receipt, PlatenSeverity severity)
{
    int count = 0;
    for (size_t index = 0; index < receipt->diagnostics.count; index++) {
        count += receipt->diagnostics.entries[index].severity == severity;
    }
    return count;
}

static json_t *first_lines(const PlatenReceipt *receipt)
{
    char *transcript = platen_receipt_text(receipt, NULL);
    json_t *lines = transcript != NULL ? json_array() : NULL;
    for (const char *line = transcript; lines != NULL && json_array_size(lines) < FIRST_LINES;) {
        line += strspn(line, " \n");
        const size_t length = strcspn(line, "\n");
        if (length == 0) {
            break;
        }
        if (json_array_append_new(lines, printable_to_json(line, length)) != 0) {
            json_decref(lines);
            lines = NULL;
        }
        line += length;
    }
    platen_text_free(transcript);
    return lines;
}

static json_t *date_string(int64_t date_ms)
{
    const time_t seconds = (time_t)(date_ms / 1000);
    struct tm parts = {0};
    char text[48] = "";
    gmtime_r(&seconds, &parts);
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", &parts);
    return json_sprintf("%s.%03dZ", text, (int)(date_ms % 1000));
}

void summary_append_json(Buffer *text, ReceiptId id, const Origin *origin,
                         const PlatenReceipt *receipt)
{
    const char *profile = receipt->profile_name;
    /* clang-format off */
    append_compact_json(text, json_pack("{sI so ss so si si si sI so si si si ss? si s{si si si}}",
        "id", (json_int_t)id,
        "time", date_string(origin->date_ms),
        "source", origin->source,
        "profile", printable_to_json(profile, strlen(profile)),
        "width", receipt->dots.width,
        "height", receipt->dots.height,
        "dpi", receipt->dpi,
        "bytes", (json_int_t)receipt->bytes.length,
        "lines", first_lines(receipt),
        "cuts", count_events(receipt, PLATEN_EVENT_CUT),
        "pulses", count_events(receipt, PLATEN_EVENT_PULSE),
        "beeps", count_events(receipt, PLATEN_EVENT_BEEP),
        "attached", attachment_format(origin->attachment.kind)->name,
        "reply_differences", origin->attachment.differences,
        "diagnostics",
            "errors", count_diagnostics(receipt, PLATEN_SEVERITY_ERROR),
            "warnings", count_diagnostics(receipt, PLATEN_SEVERITY_WARNING),
            "notes", count_diagnostics(receipt, PLATEN_SEVERITY_NOTE)));
    /* clang-format on */
}

static void append_events(Buffer *text, const PlatenReceipt *receipt)
{
    const char *const names[] = {[PLATEN_EVENT_CUT] = "cut",
                                 [PLATEN_EVENT_PULSE] = "drawer pulse",
                                 [PLATEN_EVENT_BEEP] = "beep"};
    for (size_t type = 0; type < ARRAY_LENGTH(names); type++) {
        const int count = count_events(receipt, (PlatenEventType)type);
        if (count > 0) {
            buffer_printf(text, ", %d %s%s", count, names[type], count > 1 ? "s" : "");
        }
    }
}

void summary_append_words(Buffer *text, const PlatenReceipt *receipt)
{
    buffer_printf(text, "%zu bytes, ", receipt->bytes.length);
    if (receipt->is_blank) {
        buffer_append_text(text, "nothing printed");
    } else {
        buffer_printf(text, "%dx%d dots", receipt->dots.width, receipt->dots.height);
    }
    append_events(text, receipt);
    const size_t shown = min_size(receipt->diagnostics.count, LOGGED_DIAGNOSTICS);
    for (size_t index = 0; index < shown; index++) {
        const PlatenDiagnostic *diagnostic = &receipt->diagnostics.entries[index];
        buffer_printf(text, "; byte %zu: %s: %s [%s]", diagnostic->offset,
                      platen_severity_name(diagnostic->severity), diagnostic->message,
                      diagnostic->code);
        /* A job that printed nothing leaves no receipt in which to look this up. */
        if (diagnostic->severity == PLATEN_SEVERITY_ERROR && diagnostic->cure != NULL) {
            buffer_append_byte(text, ' ');
            append_with_flags(text, diagnostic->cure);
        }
    }
    if (shown < receipt->diagnostics.count) {
        buffer_printf(text, "; and %zu more", receipt->diagnostics.count - shown);
    }
}

bool summary_is_worth_telling(const PlatenReceipt *receipt)
{
    return receipt->event_count > 0 || receipt->diagnostics.count > 0;
}
