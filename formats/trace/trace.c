#include "platen.h"

#include <string.h>

#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/printer.h"
#include "formats/trace/disassemble.h"

enum {
    MOST_TEXT_IN_MEANING = 200
};

typedef struct StepLabel {
    char name[8]; /* For bytes that are no command. */
    char status[12];
    char remark[48];
} StepLabel;

static const StepLabel labels[] = {
    [STEP_TEXT] = {"text", "ok", "Text"},
    [STEP_COMMAND] = {"data", "ok", ""},
    [STEP_UNSUPPORTED] = {"unknown", "unsupported", "Not on this model"},
    [STEP_IGNORED] = {"data", "ignored", "Ignored here"},
    [STEP_UNKNOWN] = {"unknown", "unknown", "Unknown, and dropped"},
    [STEP_PADDING] = {"NUL", "ok", "Padding"},
    [STEP_DESELECTED] = {"data", "deselected", "Not obeyed, after ESC =, power-off or GS ( A"},
    [STEP_TRUNCATED] = {"unknown", "truncated", "Cut short by the end of the job"},
};
static const StepLabel unread = {"data", "unread", "Not read by the printer"};

/* Bytes that make one entry. It waits for the next step, which may lengthen it. */
typedef struct TracedBytes {
    const StepLabel *label;
    const CommandSpec *spec;
    size_t offset, length;
} TracedBytes;

typedef struct Tracer {
    const PlatenProfile *profile;
    const uint8_t *bytes;
    size_t length;
    PlatenTraceVisitor *visit;
    void *context;
    TracedBytes held;
    Buffer text, notation, meaning;
    bool failed;
    PlatenError *error;
} Tracer;

/* Plain ASCII is already there to read in the notation. */
static void explain_text(Tracer *tracer, const uint8_t *bytes)
{
    const Buffer *text = &tracer->text;
    size_t plain = 0;
    while (plain < min_size(text->length, tracer->held.length) && bytes[plain] < 0x7F &&
           bytes[plain] == text->data[plain]) {
        plain++;
    }
    if (plain == tracer->held.length || text->length == 0) {
        return;
    }
    size_t shown = min_size(text->length, MOST_TEXT_IN_MEANING);
    while (shown > 0 && utf8_sequence_length(text->data[shown]) == 0) {
        shown--;
    }
    buffer_append_text(&tracer->meaning, ": ");
    utf8_append_printable(&tracer->meaning, text->data, shown);
    buffer_append_text(&tracer->meaning, shown < text->length ? "..." : "");
}

static void describe(Tracer *tracer)
{
    const TracedBytes *held = &tracer->held;
    const uint8_t *bytes = tracer->bytes + held->offset;
    buffer_append_text(&tracer->meaning, held->label->remark);
    if (held->spec != NULL) {
        disassemble_command(held->spec, bytes, held->length, &tracer->notation);
        buffer_append_text(&tracer->meaning, tracer->meaning.length > 0 ? ": " : "");
        explain_command(held->spec, bytes, held->length, tracer->profile, &tracer->meaning);
    } else if (held->label == &labels[STEP_TEXT]) {
        disassemble_text(bytes, held->length, &tracer->notation);
        explain_text(tracer, bytes);
    } else {
        disassemble_bytes(bytes, held->length, &tracer->notation);
    }
}

static void release_held(Tracer *tracer)
{
    TracedBytes *held = &tracer->held;
    if (held->length > 0 && !tracer->failed) {
        describe(tracer);
        const PlatenTraceEntry entry = {
            .offset = held->offset,
            .length = held->length,
            .name = held->spec != NULL ? held->spec->name : held->label->name,
            .status = held->label->status,
            .notation = buffer_text(&tracer->notation),
            .meaning = buffer_text(&tracer->meaning),
            .text = held->label == &labels[STEP_TEXT] ? buffer_text(&tracer->text) : NULL,
        };
        tracer->failed = !buffer_ok(&tracer->text, tracer->error) ||
                         !buffer_ok(&tracer->notation, tracer->error) ||
                         !buffer_ok(&tracer->meaning, tracer->error) ||
                         !tracer->visit(tracer->context, &entry, tracer->error);
    }
    buffer_truncate(&tracer->text, 0);
    buffer_truncate(&tracer->notation, 0);
    buffer_truncate(&tracer->meaning, 0);
    *held = (TracedBytes){.offset = held->offset + held->length};
}

/* Covers with an unread entry any bytes before `offset` that made no step. */
static void release_up_to(Tracer *tracer, size_t offset)
{
    release_held(tracer);
    tracer->held.label = &unread;
    tracer->held.length = offset - tracer->held.offset;
    release_held(tracer);
}

static bool forms_runs(StepKind kind)
{
    return kind == STEP_TEXT || kind == STEP_PADDING || kind == STEP_DESELECTED;
}

static void observe(void *context, const Printer *printer, const Step *step)
{
    (void)printer;
    Tracer *tracer = context;
    TracedBytes *held = &tracer->held;
    const Command *command = &step->command;
    const size_t covered = held->offset + held->length;
    const size_t start = max_size(command->offset, covered);
    const size_t end = min_size(command->offset + command->length, tracer->length);
    if (end <= start) {
        return;
    }
    const StepLabel *label = &labels[step->refused ? STEP_IGNORED : step->kind];
    if (start > covered || held->label != label || !forms_runs(step->kind)) {
        release_up_to(tracer, start);
        held->label = label;
        held->spec = forms_runs(step->kind) ? NULL : command->spec;
    }
    held->length = end - held->offset;
    if (step->kind == STEP_TEXT && step->text != NULL) {
        buffer_append_text(&tracer->text, step->text);
    }
}

static bool run_printer(Tracer *tracer, Printer *printer, const PlatenMemory *memory,
                        PlatenError *error)
{
    if (memory != NULL && !platen_printer_load_memory(printer, memory, error)) {
        return false;
    }
    printer_observe_steps(printer, observe, tracer);
    if (!platen_printer_feed(printer, tracer->bytes, tracer->length, error)) {
        return false;
    }
    printer_drop_unfinished(printer);
    return printer_ok(printer, error);
}

bool platen_trace(const PlatenProfile *profile, const PlatenMemory *memory, const void *bytes,
                  size_t length, PlatenTraceVisitor *visit, void *context, PlatenError *error)
{
    Printer *printer = platen_printer_new(profile, error);
    if (printer == NULL) {
        return false;
    }
    Tracer tracer = {profile, bytes, length, visit, context, .error = error};
    PlatenError stop = {PLATEN_OK};
    const bool finished = run_printer(&tracer, printer, memory, &stop);
    platen_printer_free(printer);
    if (finished || stop.status == PLATEN_ERROR_LIMIT) {
        release_up_to(&tracer, length);
    }
    buffer_free(&tracer.text);
    buffer_free(&tracer.notation);
    buffer_free(&tracer.meaning);
    return !tracer.failed && (finished || error_set(error, stop.status, "%s", stop.message));
}
