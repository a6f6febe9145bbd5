#include "emulator/state/report.h"

#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "emulator/state/state.h"

enum {
    REPORT_WORK = 16,
    QUOTED_CHARACTERS = 24,
    QUOTED_BYTES = 150,
    SHOWN_PARAMS = 8,
    DOTS_PER_WORK_UNIT = 1024,
};

void report(Printer *printer, DiagnosticCode code, Span bytes, const char *format, ...)
{
    printer->log.refused |= code == DIAGNOSTIC_BAD_PARAMETER || code == DIAGNOSTIC_WRONG_MODE ||
                            code == DIAGNOSTIC_UNSUPPORTED_COMMAND;
    if (bytes.offset < printer->log.muted_until || !charge_work(printer, REPORT_WORK)) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    require_memory(printer,
                   diagnostic_list_format(
                       &printer->log.diagnostics, (Finding){code, bytes.offset, bytes.length},
                       (size_t)printer->profile->limits.findings_per_code, format, arguments));
    va_end(arguments);
}

void report_bad_parameter(Printer *printer, const Command *command, const char *allowed)
{
    report(printer, DIAGNOSTIC_BAD_PARAMETER, span_of(command),
           "%s was ignored because a value is out of range\n%s takes %s",
           described_with_hex(command).text, command->spec->name,
           range_words(allowed, command->param_count == 1 ? command->params[0] : NO_SINGLE_VALUE)
               .text);
}

void report_unsupported(Printer *printer, const Command *command)
{
    report(printer, DIAGNOSTIC_UNSUPPORTED_COMMAND, span_of(command),
           "%s was ignored because %s does not have it\n"
           "Leave it out for this model, or choose the right model with another profile.",
           described(command).text, printer->profile->model.name);
}

/* The bytes of the first thing that waits in the page or the line. */
static Span first_waiting(const Printer *printer)
{
    const ItemList *items =
        printer->page.items.count > 0 ? &printer->page.items : &printer->line.items;
    const PlatenItem *item = items->count > 0 ? items->entries : &printer->line.run;
    return (Span){item->offset, item->length};
}

void report_mid_line(Printer *printer, const Command *command)
{
    printer->log.refused = true;
    /* The line began with what an earlier mistake spilled. */
    const size_t first = first_waiting(printer).offset;
    if (line_has_data(&printer->line) && first >= printer->log.muted_from &&
        first < printer->log.muted_until) {
        return;
    }
    const bool is_justification = command->spec->role == ROLE_JUSTIFICATION;
    const bool ended_early = command->spec->mid_line_length != NULL;
    report(printer, DIAGNOSTIC_IGNORED_MID_LINE, span_of(command),
           "%s was ignored because the line already holds %s%s\n%s%s.", command->spec->name,
           line_content(printer).text, ended_early ? "; its data may print as text" : "",
           is_justification ? "For a left and a right part, pad with spaces or move with ESC $. A "
                              "line has one justification, so begin the line with "
                            : "End the line with LF before ",
           command->spec->name);
}

void report_wrong_mode(Printer *printer, const Command *command)
{
    if (!printer->page.active && command_set_find(&printer->commands, ROLE_PAGE_MODE) == NULL) {
        report(printer, DIAGNOSTIC_WRONG_MODE, span_of(command),
               "%s was ignored because %s has no page mode\nLeave it out for this model. If your "
               "printer has one, add it with the profile setting 'commands.add=ESC L'.",
               command->spec->name, printer->profile->model.name);
        return;
    }
    report(printer, DIAGNOSTIC_WRONG_MODE, span_of(command), "%s was ignored in %s mode\n%s",
           command->spec->name, printer->page.active ? "page" : "standard",
           printer->page.active ? "Send it after FF or ESC S has ended the page."
                                : "Send ESC L first, at the start of a line.");
}

/* What was sent for an earlier receipt has been reported with that one. */
void report_unprinted_text(Printer *printer, const char *because)
{
    const Span first = first_waiting(printer);
    /* Spaces alone are no loss. */
    const bool has_line = bitmap_has_ink(&printer->line.canvas, printer->line.used);
    if (first.offset < printer->decoder.receipt_offset) {
        return;
    }
    if (printer->page.active && (printer->page.unprinted || has_line)) {
        report(printer, DIAGNOSTIC_UNPRINTED_TEXT, first,
               "the page was never printed, because %s before any FF\nEnd the page with FF.",
               because);
    } else if (has_line) {
        report(printer, DIAGNOSTIC_UNPRINTED_TEXT, first,
               "%s was never printed, because %s before any feed\n"
               "End the line with LF: a printer prints only when it feeds.",
               line_content(printer).text, because);
    }
}

void report_unprinted(Printer *printer, const char *because)
{
    const Images *images = &printer->images;
    report_unprinted_text(printer, because);
    if (images->buffered.height > 0 &&
        images->buffered_bytes.offset >= printer->decoder.receipt_offset) {
        report(printer, DIAGNOSTIC_UNPRINTED_TEXT, images->buffered_bytes,
               "these graphics were never printed, because %s before their print command\n"
               "Follow them with GS ( L 2 0 48 50.",
               because);
    }
}

Phrase cleared_by(const Command *command)
{
    Phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%s cleared it", command->spec->name);
    return phrase;
}

void report_spill(Printer *printer, const Command *command, size_t count)
{
    Log *log = &printer->log;
    /* Chance commands inside spilled data must not stretch the silence past its end. */
    if (command->offset >= log->muted_until) {
        log->muted_from = command->offset;
        log->muted_until = command->offset + command->length + count;
    }
    log->mute_stray_bytes = true;
}

PRINTF_LIKE(2, 3) static void phrase_add(Phrase *phrase, const char *format, ...)
{
    const size_t used = strlen(phrase->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase->text + used, sizeof phrase->text - used, format, arguments);
    va_end(arguments);
}

Phrase described(const Command *command)
{
    Phrase phrase = {""};
    phrase_add(&phrase, "%s", command->spec->name);
    for (size_t index = 0; index < min_size(command->param_count, SHOWN_PARAMS); index++) {
        phrase_add(&phrase, " %d", command->params[index]);
    }
    if (command->param_count > SHOWN_PARAMS) {
        phrase_add(&phrase, "...");
    }
    return phrase;
}

Phrase described_with_hex(const Command *command)
{
    Phrase phrase = described(command);
    const size_t count = min_size(command->param_count, SHOWN_PARAMS);
    for (size_t index = 0; index < count; index++) {
        phrase_add(&phrase, " %s0x%02X%s", index == 0 ? "(" : "", command->params[index],
                   index + 1 == count ? ")" : "");
    }
    return phrase;
}

Phrase quoted(const void *bytes, size_t length)
{
    size_t shown = 0;
    for (int count = 0; count < QUOTED_CHARACTERS && shown < length; count++) {
        uint32_t character = 0;
        shown +=
            max_size(1, utf8_decode((const uint8_t *)bytes + shown, length - shown, &character));
    }
    char printable[QUOTED_BYTES];
    utf8_copy_printable(printable, sizeof printable, bytes, shown);
    Phrase phrase = {""};
    phrase_add(&phrase, "\"%s%s\"", printable, shown < length ? "..." : "");
    return phrase;
}

Phrase line_content(const Printer *printer)
{
    const Line *line = &printer->line;
    Phrase text = {""};
    for (size_t index = 0; index < min_size(line->items.count, QUOTED_CHARACTERS + 1); index++) {
        const PlatenItem *item = &line->items.entries[index];
        if (item->type == PLATEN_ITEM_TEXT) {
            phrase_add(&text, "%s", item->data);
        }
    }
    phrase_add(&text, "%s", buffer_text(&line->run_text));
    if (text.text[0] != '\0') {
        return quoted(text.text, strlen(text.text));
    }
    return line_has_data(line) ? (Phrase){"an image"} : (Phrase){"a tab or a move"};
}

Phrase listed(const ByteSet *set)
{
    Phrase phrase = {""};
    for (int first = 0; first <= UINT8_MAX; first++) {
        if (!byte_set_has(set, (uint8_t)first)) {
            continue;
        }
        int last = first;
        while (last < UINT8_MAX && byte_set_has(set, (uint8_t)(last + 1))) {
            last++;
        }
        phrase_add(&phrase, "%s%d", phrase.text[0] != '\0' ? ", " : "", first);
        if (last > first + 1) {
            phrase_add(&phrase, " to %d", last);
            first = last;
        }
    }
    return phrase.text[0] != '\0' ? phrase : (Phrase){"no value on this model"};
}

void record_event_at_line(Printer *printer, PlatenEvent event, Span bytes, int line)
{
    Log *log = &printer->log;
    if (!require_item_limit(printer, 1)) {
        return;
    }
    PlatenEvent *events =
        array_grow(log->events, &log->event_capacity, log->event_count + 1, sizeof *events);
    if (events == NULL) {
        require_memory(printer, false);
        return;
    }
    event.offset = bytes.offset;
    event.line = line;
    log->events = events;
    events[log->event_count++] = event;
    if (log->event_observer != NULL) {
        log->event_observer(log->event_context, &event);
    }
}

void record_event(Printer *printer, PlatenEvent event, Span bytes)
{
    record_event_at_line(printer, event, bytes, printer->paper.line);
}

bool has_failed(const Printer *printer)
{
    return printer->log.failure.status != PLATEN_OK;
}

bool require_memory(Printer *printer, bool succeeded)
{
    if (!succeeded && !has_failed(printer)) {
        error_out_of_memory(&printer->log.failure);
    }
    return succeeded;
}

void fail_at_limit(Printer *printer, const char *key, const char *what, ...)
{
    if (has_failed(printer)) {
        return;
    }
    Phrase limit;
    va_list arguments;
    va_start(arguments, what);
    vsnprintf(limit.text, sizeof limit.text, what, arguments);
    va_end(arguments);
    error_format(&printer->log.failure, PLATEN_ERROR_LIMIT,
                 "byte %zu: the job is past the limit of %s. If that is meant, raise it with "
                 "the profile setting %s=N.",
                 printer->decoder.offset - printer->decoder.receipt_offset, limit.text, key);
}

bool charge_work(Printer *printer, size_t units)
{
    Log *log = &printer->log;
    log->work_used += units;
    if (log->work_used >
        log->work_earned + (uint64_t)printer->profile->limits.work_millions * 1000000) {
        fail_at_limit(printer, "limits.work_millions",
                      "work for its size, by macros, overprinting or symbols");
    }
    return !has_failed(printer);
}

size_t work_for_dots(int width, int height)
{
    return 1 + (size_t)max_int(width, 0) * (size_t)max_int(height, 0) / DOTS_PER_WORK_UNIT;
}

bool require_item_limit(Printer *printer, size_t more)
{
    const size_t count = printer->paper.items.count + printer->page.items.count +
                         printer->line.items.count + printer->log.event_count;
    if (count + more > (size_t)printer->profile->limits.items) {
        fail_at_limit(printer, "limits.items", "%d items and events in one receipt",
                      printer->profile->limits.items);
    }
    return !has_failed(printer);
}

bool require_command_limit(Printer *printer, size_t bytes)
{
    const int megabytes = printer->profile->limits.command_megabytes;
    if (bytes > (size_t)megabytes << 20) {
        fail_at_limit(printer, "limits.command_megabytes", "%d MB in one command", megabytes);
    }
    return !has_failed(printer);
}
