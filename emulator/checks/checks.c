#include "emulator/checks/checks.h"

#include <string.h>

#include "base/array.h"
#include "emulator/state.h"

enum {
    MAX_LANDMARKS = 65536
};

static bool ends_line(const Step *step)
{
    const uint8_t first = step->command.bytes[0];
    return (step->kind == STEP_COMMAND && (first == LF || first == FF)) ||
           step_is(step, ESC, 'd') || step_is(step, ESC, 'J') || step_is(step, ESC, '@');
}

static void check_realtime_in_data(Printer *printer, const Command *command)
{
    RealtimeScanner scanner = {0};
    const size_t end = printer_scan(printer, &scanner, command->params, command->param_count);
    if (scanner.found == NULL) {
        return;
    }
    const Command inner = {scanner.found, .params = scanner.held + 2,
                           .param_count = scanner.count - 2};
    const size_t start = command->offset + command->spec->prefix_length + end - scanner.count;
    report(printer, DIAGNOSTIC_REALTIME_IN_DATA, (Span){start, scanner.count},
           "the data of %s holds the bytes of %s; they print, and the printer also obeys them at "
           "once\nChange one of those dots, or expect the extra reply or drawer pulse.",
           command->spec->name, described(&inner).text);
}

/* An encoder, a line-end translation or a missing parameter leaves one of these. ESC p is
 * so often sent short that it is always looked at. */
static bool has_telling_byte(const Command *command)
{
    for (size_t index = 0; index < command->param_count; index++) {
        const uint8_t byte = command->params[index];
        if (byte >= 0x80 || byte == LF || byte == CR || byte == ESC || byte == FS || byte == GS) {
            return true;
        }
    }
    return false;
}

static void keep_landmark(Printer *printer, const Step *step)
{
    const Command *command = &step->command;
    LandmarkList *list = &printer->checks.landmarks;
    if (list->count == MAX_LANDMARKS ||
        (command->spec->length == NULL && !has_telling_byte(command) && !step_is(step, ESC, 'p'))) {
        return;
    }
    Landmark *entries =
        array_grow(list->entries, &list->capacity, list->count + 1, sizeof *entries);
    if (entries == NULL) {
        check_memory(printer, false);
        return;
    }
    list->entries = entries;
    entries[list->count++] = (Landmark){command->spec, command->offset, command->byte_count,
                                        step->kind == STEP_TRUNCATED};
}

void checks_after_step(Printer *printer, const Step *step)
{
    const Command *command = &step->command;
    const bool line_ended = ends_line(step);
    encoding_check_step(printer, step, line_ended);
    wrap_check_step(printer, step, line_ended);
    mode_check_step(printer, step, line_ended);
    stripe_check_step(printer, step, line_ended);
    const bool is_spilled =
        command->offset != printer->log.muted_from && command->offset < printer->log.muted_until;
    if (is_spilled || command->spec == NULL || command->param_count == 0 ||
        step->kind == STEP_UNSUPPORTED) {
        return;
    }
    keep_landmark(printer, step);
    if (step->kind == STEP_COMMAND && command->spec->applies != APPLIES_IN_REAL_TIME) {
        check_realtime_in_data(printer, command);
    }
}

Span checks_first_waiting(const Printer *printer)
{
    const ItemList *items =
        printer->page.items.count > 0 ? &printer->page.items : &printer->line.items;
    const PlatenItem *item = items->count > 0 ? items->entries : &printer->line.run;
    return (Span){item->offset, item->length};
}

/* Spaces alone are no loss. */
static bool line_has_ink(const Line *line)
{
    return bitmap_has_ink(&line->canvas, line->used);
}

/* What was sent for an earlier receipt has been reported with that one. */
void checks_report_unprinted(Printer *printer, const char *because)
{
    const size_t receipt_offset = printer->decoder.receipt_offset;
    const Span first = checks_first_waiting(printer);
    const bool has_line = line_has_ink(&printer->line);
    if (first.offset >= receipt_offset && printer->page.active &&
        (printer->page.unprinted || has_line)) {
        report(printer, DIAGNOSTIC_UNPRINTED_TEXT, first,
               "the page was never printed, because %s before any FF\nEnd the page with FF.",
               because);
    } else if (first.offset >= receipt_offset && has_line) {
        report(printer, DIAGNOSTIC_UNPRINTED_TEXT, first,
               "%s was never printed, because %s before any feed\n"
               "End the line with LF: a printer prints only when it feeds.",
               line_content(printer).text, because);
    }
    const Images *images = &printer->images;
    if (images->buffered.height > 0 && images->buffered_bytes.offset >= receipt_offset) {
        report(printer, DIAGNOSTIC_UNPRINTED_TEXT, images->buffered_bytes,
               "these graphics were never printed, because %s before their print command\n"
               "Follow them with GS ( L 2 0 48 50.",
               because);
    }
}

void checks_end_job(Printer *printer)
{
    Checks *checks = &printer->checks;
    encoding_check_passage(printer);
    if (printer_backlog(printer) == 0) {
        checks_report_unprinted(printer, "the job ends");
    }
    checks->wrap.count = 0;
    checks->band.columns = 0;
    memset(checks->unused_modes, 0, sizeof checks->unused_modes);
}
